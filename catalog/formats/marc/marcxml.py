"""MARCXML and MarcXchange, bare or in an SRU or OAI-PMH envelope.

Each record is cut out and parsed alone. So a malformed one spoils no other, and no parser ever sees a DTD.
"""

import html
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import BinaryIO
from xml.parsers import expat

from django.utils.translation import gettext as _

from catalog.formats.marc.encodings import LATIN_1, UTF_8, Detector, decode, known_encoding
from catalog.formats.marc.pieces import Piece, Pieces
from catalog.formats.marc.record import Field, MarcError, Record, padded_leader
from catalog.formats.marc.streams import (
    DEEPEST_NESTING,
    Unpacked,
    blocks,
    check_size,
    cut_short,
    too_deep,
    wrong_declaration,
)

_LANDMARK = re.compile(rb"<(?:!--|!ENTITY|(/?)(?:[\w.-]{1,40}:)?record(?:\s[^<>]{0,2000})?>)")
_LONGEST_LANDMARK = 2100
_HAS_FIELDS = re.compile(rb"<(?:[\w.-]{1,40}:)?(?:leader|controlfield|datafield)\b")
_OAI_HEADER = re.compile(rb"<(?:[\w.-]{1,40}:)?header\b([^<>]{0,200})>\s*<(?:[\w.-]{1,40}:)?identifier>([^<>]{1,500})<")
_DECLARATION = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_ILLEGAL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class _BareNotice(MarcError):
    """The notice of a deletion that does not say of what. It counts as no record."""


def cut(file: BinaryIO, encoding: str | None) -> Pieces:
    declared = _declared_encoding(next(blocks(file), b""))
    detector = Detector(encoding, lambda: (piece.raw for piece in _elements(file) if isinstance(piece, Piece)))
    pieces = (piece for piece in _elements(file) if not _is_bare_notice(piece, detector, declared))
    return Pieces(pieces, partial(_unpacked, declared=declared), detector)


def _unpacked(piece: Piece, detector: Detector, declared: str) -> Unpacked:
    found = _encoding_of(piece.raw, declared, detector)
    record = _parse(decode(piece.raw, found))
    header = _OAI_HEADER.search(piece.envelope if record else piece.raw)
    address = html.unescape(header[2].decode(errors="replace")).strip() if header else ""
    if record is None:
        if not address:
            raise _BareNotice(_("It holds no MARC fields."))
        return Unpacked(Record(padded_leader("")), address=address, is_deleted=True)
    is_wrong = found != declared and not (detector.named or piece.raw.isascii() or declared.startswith("utf-"))
    remarks = [wrong_declaration(declared, found)] if is_wrong else []
    is_deleted = header is not None and b"deleted" in header[1]
    return Unpacked(record, remarks=remarks, address=address, is_deleted=is_deleted)


def _is_bare_notice(piece: Piece | MarcError, detector: Detector, declared: str) -> bool:
    if isinstance(piece, MarcError) or b"deleted" not in piece.raw:
        return False
    try:
        _unpacked(piece, detector, declared)
    except MarcError as error:
        return isinstance(error, _BareNotice)
    return False


def _declared_encoding(head: bytes) -> str:
    with suppress(MarcError):
        if found := _DECLARATION.match(head):
            return known_encoding(found[1].decode())
    return UTF_8


def _encoding_of(raw: bytes, declared: str, detector: Detector) -> str:
    """Nobody declares a code page by mistake, unless the file has since been saved as UTF-8."""
    if not detector.named and declared not in (UTF_8, LATIN_1, "ascii") and not declared.startswith("utf-"):
        try:
            raw.decode()
        except UnicodeDecodeError:
            return declared
    return detector.encoding_of(raw, lambda: LATIN_1)


def _elements(file: BinaryIO) -> Iterator[Piece | MarcError]:
    """The innermost elements called record. Envelopes use that name too, and their start comes before each."""
    data, position, start, envelope = b"", 0, -1, b""
    for block in blocks(file):
        data += block
        while found := _LANDMARK.search(data, position):
            if found[0] == b"<!--":
                if (end := data.find(b"-->", found.end())) < 0:
                    position = found.start()
                    break
                position = end
                continue
            if found[0] == b"<!ENTITY":
                raise MarcError(_("The file declares XML entities, which are never read. Export it without them."))
            if found[1] and start >= 0:
                yield Piece(data[start : found.end()], envelope)
            elif start >= 0 and _HAS_FIELDS.search(data, start, found.start()):
                yield cut_short()
            envelope = data[start : found.start()] if start >= 0 and not found[1] else b""
            position, start = found.end(), -1 if found[1] or found[0].endswith(b"/>") else found.start()
        else:
            position = max(position, len(data) - _LONGEST_LANDMARK)
        done = position if start < 0 else start
        data, position, start = data[done:], position - done, min(start, 0)
        check_size(len(data))
    if start >= 0:
        yield cut_short()


def _parse(text: str, *, may_be_packed: bool = True) -> Record | None:
    """Nothing for OAI-PMH's notice of a deleted record."""
    builder = _Builder()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.text.append
    try:
        parser.Parse(_ILLEGAL.sub("", text), True)
    except expat.ExpatError as error:
        message = _("Its XML is not well formed: %(fault)s, in line %(line)s of the record.")
        raise MarcError(message % {"fault": expat.ErrorString(error.code), "line": error.lineno}) from None
    if builder.fields:
        return Record(padded_leader(builder.leader), builder.fields)
    if builder.is_deleted:
        return None
    # SRU may pack a record as a string.
    if may_be_packed and (packed := re.search(r"<(?:[\w.-]+:)?record\b.*", builder.other.get("recordData", ""), re.S)):
        return _parse(packed[0], may_be_packed=False)
    if said := builder.other.get("message") or builder.other.get("details"):
        raise MarcError(_("The server sent a message in its place: %(message)s") % {"message": said[:200]})
    raise MarcError(_("It holds no MARC fields."))


class _Builder:
    def __init__(self) -> None:
        self.leader = ""
        self.fields: list[Field] = []
        self.text: list[str] = []
        self.other: dict[str, str] = {}
        self.is_deleted = False
        self._open: list[dict[str, str]] = []
        self._subfields: list[tuple[str, str]] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) >= DEEPEST_NESTING:
            raise too_deep()
        self._open.append(attributes)
        if name.endswith(("field", "leader")):
            self.text.clear()

    def end(self, name: str) -> None:
        name, attributes = name.rpartition(":")[2], self._open.pop()
        if name == "subfield":
            self._subfields.append((attributes.get("code", "")[:1] or "a", "".join(self.text)))
        elif name == "datafield":
            indicators = "".join(attributes.get(which, "")[:1] or " " for which in ("ind1", "ind2"))
            self.fields.append(Field(attributes.get("tag", ""), indicators, self._subfields))
            self._subfields = []
        elif name == "controlfield":
            self.fields.append(Field(attributes.get("tag", ""), data="".join(self.text)))
        elif name == "leader":
            self.leader = "".join(self.text)
        elif len(self._open) > 1 and "code" in self._open[-1]:
            return  # Markup inside a subfield keeps its text.
        else:
            self.other[name] = "".join(self.text).strip()
            self.is_deleted |= attributes.get("status") == "deleted"
        self.text.clear()

"""MARC-in-JSON: one record, an array of them, or one to a line."""

import json
import re
from collections.abc import Iterator
from typing import Any, BinaryIO

from django.utils.translation import gettext as _

from catalog.formats.marc.encodings import LATIN_1, Detector, decode
from catalog.formats.marc.pieces import Piece, Pieces
from catalog.formats.marc.record import Field, MarcError, Record, padded_leader
from catalog.formats.marc.streams import DEEPEST_NESTING, Unpacked, blocks, check_size, cut_short, too_deep

# A string, which may be unfinished at the end of a block, or a bracket.
_TOKEN = re.compile(rb'"(?:[^"\\\n]++|\\.)*+(?:"|\\?\Z)?|[{}\[\]]')
_LINE_STARTS = (b'\n{"leader"', b'\n{"fields"')
# An object around the array of records, such as {"records": [
_WRAPPER = re.compile(rb'\s*\{[^\[{]{0,2000}?"(?!fields")[^"]*"\s*:\s*\[')


def cut(file: BinaryIO, encoding: str | None) -> Pieces:
    detector = Detector(encoding, lambda: (raw for raw in _objects(file) if isinstance(raw, bytes)))
    pieces = (Piece(raw) if isinstance(raw, bytes) else raw for raw in _objects(file))
    return Pieces(pieces, _unpacked, detector)


def _unpacked(piece: Piece, detector: Detector) -> Unpacked:
    encoding = detector.encoding_of(piece.raw, lambda: LATIN_1)
    return Unpacked(parse(decode(piece.raw, encoding)))


def parse(text: str) -> Record:
    try:
        document = json.loads(text, strict=False)
    except ValueError as error:
        raise MarcError(_("Its JSON is not well formed: %(fault)s.") % {"fault": error}) from None
    try:
        fields = [_field(tag, content) for entry in document["fields"] for tag, content in entry.items()]
        return Record(padded_leader(_text(document.get("leader", ""))), fields)
    except AttributeError, KeyError, TypeError:
        raise MarcError(_("It is not MARC-in-JSON, which has a leader and a list of fields.")) from None


def dumped(record: Record) -> bytes:
    fields = [{field.tag: field.data if field.is_control else _content(field)} for field in record.fields]
    return json.dumps({"leader": record.leader, "fields": fields}, ensure_ascii=False, separators=(",", ":")).encode()


def _content(field: Field) -> dict[str, object]:
    subfields = [{code: text} for code, text in field.subfields]
    return {"ind1": field.indicators[0], "ind2": field.indicators[1], "subfields": subfields}


def _field(tag: str, content: Any) -> Field:
    if not isinstance(content, dict):
        return Field(_text(tag), data=_text(content))
    indicators = "".join(_text(content.get(which))[:1] or " " for which in ("ind1", "ind2"))
    pairs = (pair for entry in content["subfields"] for pair in entry.items())
    return Field(_text(tag), indicators, [(_text(code)[:1] or "a", _text(text)) for code, text in pairs])


def _text(value: object) -> str:
    if isinstance(value, dict | list):
        raise TypeError(value)
    # JSON can spell half a surrogate pair, which no encoding can store.
    return "" if value is None else str(value).encode(errors="replace").decode()


def _objects(file: BinaryIO) -> Iterator[bytes | MarcError]:
    """Each outermost object, found by its brackets so that the file is never held whole."""
    wrapper = _WRAPPER.match(next(blocks(file), b""))
    data, position, start, depth, arrays = b"", wrapper.end() if wrapper else 0, 0, 0, 0
    for block in blocks(file):
        data += block
        for token in _TOKEN.finditer(data, position):
            sign = token[0]
            if sign[:1] == b'"' and token.end() == len(data):
                break
            position = token.end()
            if sign == b"{":
                if depth and data.startswith(_LINE_STARTS, token.start() - 1):
                    yield cut_short()
                    depth = 0
                start, depth = start if depth else token.start(), depth + 1
            elif sign == b"}" and depth:
                depth -= 1
                if not depth:
                    yield data[start:position]
            elif sign in (b"[", b"]") and depth:
                depth = max(1, depth + (1 if sign == b"[" else -1))
            elif sign in (b"[", b"]"):
                arrays += 1 if sign == b"[" else -1
            if depth + arrays > DEEPEST_NESTING:
                raise too_deep()
        done = start if depth else position
        data, position, start = data[done:], position - done, 0
        check_size(len(data))
    if depth:
        yield cut_short()

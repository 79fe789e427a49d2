"""MarcEdit's text form, .mrk."""

import re
from codecs import BOM_UTF8
from collections.abc import Iterator
from typing import BinaryIO

from django.utils.translation import gettext as _

from catalog.formats.marc.charsets import numbered_characters
from catalog.formats.marc.encodings import LATIN_1, Detector, decode
from catalog.formats.marc.pieces import Piece, Pieces
from catalog.formats.marc.record import Field, MarcError, Record, padded_leader
from catalog.formats.marc.streams import Unpacked, blocks, check_size, split

_LINE = re.compile(r"=(\w{3})(?:[ \xa0]{1,2}|\t|$)(.*)", re.DOTALL)
_LEADERS = (b"=LDR", b"=000")
_SIGNS = {
    **{"dollar": "$", "bsol": "\\", "lcub": "{", "rcub": "}", "amp": "&", "copy": "©", "phono": "℗", "reg": "®"},
    **{"flat": "♭", "sharp": "♯", "deg": "°", "pound": "£", "euro": "€", "plusmin": "±", "middot": "·"},
    **{"iexcl": "¡", "iquest": "¿", "softsign": "ʹ", "hardsign": "ʺ", "mlrhring": "ʼ", "mllhring": "ʻ"},
    **{"AElig": "Æ", "aelig": "æ", "OElig": "Œ", "oelig": "œ", "Ostrok": "Ø", "ostrok": "ø", "szlig": "ß"},
    **{"Lstrok": "Ł", "lstrok": "ł", "Dstrok": "Đ", "dstrok": "đ", "THORN": "Þ", "thorn": "þ", "eth": "ð"},
    **{"inodot": "ı", "Ohorn": "Ơ", "ohorn": "ơ", "Uhorn": "Ư", "uhorn": "ư", "rlig": "", "rdbltil": ""},
}
# As in MARC-8, these stand before their letter.
_ACCENTS = {
    **{"grave": "\u0300", "acute": "\u0301", "circ": "\u0302", "tilde": "\u0303", "macr": "\u0304"},
    **{"breve": "\u0306", "dot": "\u0307", "uml": "\u0308", "diaer": "\u0308", "ring": "\u030a"},
    **{"dblac": "\u030b", "caron": "\u030c", "cedil": "\u0327", "ogon": "\u0328", "dotb": "\u0323"},
    **{"under": "\u0332", "commab": "\u0326", "hooka": "\u0309", "llig": "\u0361", "ldbltil": "\u0360"},
}
_ACCENTED = re.compile(rf"((?:\{{(?:{'|'.join(_ACCENTS)})\}}){{1,4}})(\{{\w+\}}|.)")
_MNEMONIC = re.compile(r"\{(\w+)\}")
# {eacute} and its like are a letter and an accent in one.
_MEANINGS = (
    _ACCENTS
    | {letter + name: letter + accent for letter in "acegilnorstuyzACEGILNORSTUYZ" for name, accent in _ACCENTS.items()}
    | _SIGNS
)


def cut(file: BinaryIO, encoding: str | None) -> Pieces:
    detector = Detector(encoding, lambda: _paragraphs(file))
    return Pieces(map(Piece, _paragraphs(file)), _unpacked, detector)


def _unpacked(piece: Piece, detector: Detector) -> Unpacked:
    encoding = detector.encoding_of(piece.raw, lambda: LATIN_1)
    return Unpacked(_parse(decode(piece.raw, encoding)))


def _paragraphs(file: BinaryIO) -> Iterator[bytes]:
    lines: list[bytes] = []
    size, after_blank = 0, False
    for line in split(file, b"\n" if b"\n" in next(blocks(file), b"") else b"\r"):
        line = line.removeprefix(BOM_UTF8)
        if lines and (line.startswith(_LEADERS) or (after_blank and line.startswith(b"=001") and len(lines) > 1)):
            yield b"\n".join(lines)
            lines, size = [], 0
        after_blank = not line.strip(b" \t\r\x1a")
        if not after_blank:
            lines.append(line.rstrip(b"\r"))
            check_size(size := size + len(line))
    if lines:
        yield b"\n".join(lines)


def _parse(text: str) -> Record:
    record = Record(padded_leader(""))
    # A line that does not start with = was wrapped by an editor.
    for line in re.split(r"\n(?==)", text):
        if not (found := _LINE.fullmatch(line.replace("\n", " "))):
            raise MarcError(_("This line does not start with = and a tag: %(line)s") % {"line": line[:40]})
        tag, content = found.groups()
        if tag in ("LDR", "000"):
            record.leader = padded_leader(content)
        elif "$" not in content[:3] and (tag < "010" or not tag.isdigit()):
            record.fields.append(Field(tag, data=_spelled_out(content.replace("\\", " "))))
        else:
            lead, *pieces = content.split("$")
            pieces = [f"a{lead[2:]}", *pieces] if lead[2:].strip() else pieces
            subfields = [(piece[0], _spelled_out(piece[1:])) for piece in pieces if piece]
            record.fields.append(Field(tag, lead[:2].replace("\\", " ").ljust(2), subfields))
    return record


def _spelled_out(text: str) -> str:
    if "{" in text:
        text = _MNEMONIC.sub(lambda found: _MEANINGS.get(found[1], found[0]), _ACCENTED.sub(r"\2\1", text))
    return numbered_characters(text)

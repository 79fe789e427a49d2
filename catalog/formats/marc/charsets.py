"""MARC-8 and ISO 5426, which Python has no codecs for. Both put an accent before its letter."""

import re
from codecs import charmap_decode
from functools import cache

lazy from pymarc.marc8_mapping import CODESETS

from catalog.formats.marc.record import NON_FILING_END, NON_FILING_START

UNDEFINED = "\ufffd"
_ACCENTS_FIRST = re.compile("([\u0300-\u036f]+)([^\x1d-\x1f])")
_NUMBERED_CHARACTER = re.compile(r"&#x([0-9A-Fa-f]{4,5});")
_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
_ESCAPE = re.compile(rb"\x1b(?:([gbps])|(\$?[(,]|\$(?![)-]))!?(.)|\$?[)-]!?(.))", re.DOTALL)
# MARC-8 writes a double accent in two halves; Unicode has one mark, after the first letter.
_HALVES = {0xFE20: "\u0361", 0xFE21: "", 0xFE22: "\u0360", 0xFE23: ""}
# Latin-1 has no flat or sharp, so a conversion from ISO 5426 leaves their bytes behind after the name of a note.
_UNCONVERTED_ACCIDENTAL = re.compile(
    r"((?:(?<![^\W\d])(?<!¬)|(?<=\x1f.))(?:[A-H]|(?i:d[oó]|ut|r[eé]|mi|f[aá]|sol|l[aá]|si)) ?)(?<!\x1f.)([¬¼])(?![\w])"
)
# From 0xA0 to 0xFF, sixteen to a line. A space is a byte without a meaning.
_ISO_5426 = (
    " ¡„£$¥†§′‘“«♭©℗®"
    "ʻʼ‚   ‡·″’”»♯ʹʺ¿"
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c"
    "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d \u0360  "
    " ÆĐ   Ĳ ŁØŒ Þ   "
    " æđð ıĳ łøœßþ   "
)
_NON_FILING = {0x88: NON_FILING_START, 0x89: NON_FILING_END, 0x98: NON_FILING_START, 0x9C: NON_FILING_END}
_ISO_5426_TABLE = (
    {byte: chr(byte) if byte < 0x80 else UNDEFINED for byte in range(0x100)}
    | {byte: letter for byte, letter in enumerate(_ISO_5426, 0xA0) if letter != " "}
    | _NON_FILING
)
# Latin-1 as it is really written: with Windows' quotation marks, and with MARC's non-filing marks.
_LATIN_1_TABLE = {byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x100)} | {
    byte: _NON_FILING[byte] for byte in (0x88, 0x89)
}


def decode_latin_1(data: bytes) -> str:
    text = _by_table(data, _LATIN_1_TABLE)
    if "¬" in text or "¼" in text:
        text = _UNCONVERTED_ACCIDENTAL.sub(lambda found: found[1] + _ISO_5426_TABLE[ord(found[2])], text)
    return re.sub("˜([^\x1e\x1f]{1,20}?)œ", rf"{NON_FILING_START}\1{NON_FILING_END}", text)


def decode_iso_5426(data: bytes) -> str:
    return accents_last(_by_table(data, _ISO_5426_TABLE))


def decode_marc_8(data: bytes) -> str:
    if b"\x1b" not in data:
        return numbered_characters(accents_last(_by_table(data, _default_table())))
    # Each subfield starts again in the default sets.
    pieces = re.split(rb"(\x1e|\x1f.)", data)
    return numbered_characters("".join(map(_with_escapes, pieces)))


def accents_last(text: str) -> str:
    return _ACCENTS_FIRST.sub(r"\2\1", text)


def numbered_characters(text: str) -> str:
    """What MARC-8 lacks is written as &#x266E;."""
    if "&#x" not in text:
        return text
    return _NUMBERED_CHARACTER.sub(lambda found: _character(int(found[1], 16)) or found[0], text)


def _character(number: int) -> str:
    return "" if number < 0x20 or 0xD800 <= number <= 0xDFFF else chr(number)


def _by_table(data: bytes, table: dict[int, str]) -> str:
    return charmap_decode(data, "strict", table)[0]


def _with_escapes(data: bytes) -> str:
    low, high, position = _ASCII, _ANSEL, 0
    letters: list[str] = []
    accents: list[str] = []
    while position < len(data):
        if escape := _ESCAPE.match(data, position):
            if escape[4]:
                high = escape[4][0]
            else:
                low = _ASCII if escape[1] == b"s" else (escape[1] or escape[3])[0]
            position = escape.end()
            continue
        code = data[position]
        charset = low if code < 0x80 else high
        width = 3 if charset == _EAST_ASIAN and code & 0x7F > 0x20 else 1
        if width == 3:
            code = int.from_bytes(data[position : position + 3]) & 0x7F7F7F
        letter, is_accent = _look_up(charset, code)
        position += width
        if is_accent:
            accents.append(letter)
        else:
            letters += (letter, *accents)
            accents.clear()
    return "".join(letters + accents)


def _look_up(charset: int, code: int) -> tuple[str, bool]:
    if code <= 0x20:
        return chr(code), False
    if 0x80 <= code < 0xA0:
        charset = _ANSEL
    table = _code_sets().get(charset, {})
    # A set may be called into either half of the bytes.
    number, is_accent = table.get(code) or table.get(code ^ 0x80) or (ord(UNDEFINED), 0)
    return _HALVES.get(number, chr(number)), bool(is_accent)


@cache
def _code_sets() -> dict[int, dict[int, tuple[int, int]]]:
    return CODESETS


@cache
def _default_table() -> dict[int, str]:
    return {byte: chr(byte) if byte < 0x80 else _look_up(_ANSEL, byte)[0] for byte in range(0x100)}

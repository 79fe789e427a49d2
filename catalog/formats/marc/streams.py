"""What every container needs: a file in blocks, its limits, and one form for a record that was read."""

import codecs
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import BinaryIO

from django.utils.translation import gettext as _

from catalog.formats.marc.record import MarcError, Record

# ISO 2709 allows 99,999 bytes. The same record as indented XML, with thousands of copies, is far longer.
LARGEST_RECORD = 10_000_000
MOST_FIELDS = 10_000
# Copies, from 800 on, may be more.
MOST_OF_ONE_TAG = 2_000
MOST_SUBFIELDS = 100_000
DEEPEST_NESTING = 50
_BLOCK = 1 << 18
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(slots=True)
class Unpacked:
    record: Record
    # Its own bytes, where a record can stand alone in them, and their encoding.
    raw: bytes = b""
    encoding: str = ""
    remarks: list[str] = field(default_factory=list)
    # What the header of an OAI-PMH response says of it.
    address: str = ""
    is_deleted: bool = False


def wide_encoding(head: bytes) -> str:
    """UTF-16 or UTF-32, as Windows editors save text; otherwise nothing."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    if len(head) >= 4 and head[1:4:2] == b"\0\0" and all(head[0:4:2]):
        return "utf-16-le"
    return "utf-16-be" if len(head) >= 4 and head[0:4:2] == b"\0\0" and all(head[1:4:2]) else ""


def blocks(file: BinaryIO) -> Iterator[bytes]:
    """From the start, with UTF-16 as UTF-8. It keeps its own place, so that two can read one file."""
    file.seek(0)
    wide = wide_encoding(head := file.read(4))
    decoder = codecs.getincrementaldecoder(wide)("replace") if wide else None
    position = len(codecs.BOM_UTF8) if head.startswith(codecs.BOM_UTF8) else 0
    while True:
        file.seek(position)
        if not (block := file.read(_BLOCK)):
            return
        position += len(block)
        yield decoder.decode(block).encode() if decoder else block


def split(file: BinaryIO, separator: bytes) -> Iterator[bytes]:
    rest = b""
    for block in blocks(file):
        *pieces, rest = (rest + block).split(separator)
        yield from pieces
        check_size(len(rest))
    yield rest


def check_size(size: int) -> None:
    if size > LARGEST_RECORD:
        message = _("A record runs past the limit of %(limit)s MB, so the file was read no further.")
        raise MarcError(message % {"limit": LARGEST_RECORD // 1_000_000})


def too_deep() -> MarcError:
    return MarcError(_("It is nested more than %(limit)s levels deep.") % {"limit": DEEPEST_NESTING})


def cut_short() -> MarcError:
    return MarcError(_("The record is cut short."))


def wrong_declaration(declared: str, found: str) -> str:
    message = _("The record declares %(declared)s, but its bytes are %(found)s, and were read as that.")
    return message % {"declared": declared, "found": found}

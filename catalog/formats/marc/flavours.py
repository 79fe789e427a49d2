"""Tells MARC 21 from UNIMARC by what a record holds, and reads what each says of itself."""

import re

from catalog.formats.marc.encodings import ISO_5426, MARC_8, UTF_8
from catalog.formats.marc.record import Record

MARC_21, UNIMARC = "marc21", "unimarc"
# UNIMARC's field 100 starts with a date; MARC 21's is a name.
_PROCESSING_DATA = re.compile(r"[\d |#-]{8}.{10}")
_SIGNS = {"008": 2, "245": 3, "040": 1, "260": 1, "264": 1, "004": 1, "200": -3, "801": -2, "101": -1, "215": -1}


def flavour_of(record: Record) -> str:
    telling = _SIGNS.keys() & [field.tag for field in record.fields]
    score = sum([_SIGNS[tag] for tag in telling])
    if general := record.first("100"):
        score += -3 if _PROCESSING_DATA.match(general.first("a")) else 1
    if score == 0:
        return UNIMARC if record.leader[20:24] == "450 " else MARC_21
    return MARC_21 if score > 0 else UNIMARC


def is_authority(record: Record, flavour: str) -> bool:
    return record.leader[6] in ("z" if flavour == MARC_21 else "xyz")


def is_holdings(record: Record, flavour: str) -> bool:
    return flavour == MARC_21 and record.leader[6] in "uvxy" and not record.first("245")


def declared_encoding(record: Record) -> str:
    """Nothing, if the record names none that we know."""
    if flavour_of(record) == MARC_21:
        return UTF_8 if record.leader[9] == "a" else MARC_8
    general = record.first("100")
    start = 13 if is_authority(record, UNIMARC) else 26
    sets = general.first("a")[start : start + 4] if general else ""
    return UTF_8 if sets.startswith("50") else ISO_5426 if "03" in (sets[:2], sets[2:]) else ""

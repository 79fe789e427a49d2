"""BibTeX in UTF-8. A score is a @book, which every bibliography style knows."""

import re

from anyascii import anyascii

from catalog.formats.citing.remarks import remarks
from catalog.formats.elements import Credit, Elements
from catalog.formats.outgoing import Outgoing

# BibTeX counts braces even after a backslash, so they are given by name.
_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "#$%&_"}
    | {"{": r"\textbraceleft{}", "}": r"\textbraceright{}", "\\": r"\textbackslash{}"}
    | {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "♯": r"$\sharp$", "♭": r"$\flat$"}
)


def bibtex(outgoing: Outgoing, base_url: str) -> str:
    record = Elements(outgoing)
    place, publisher, _date = record.imprint
    series = record.rows("series")[:1]
    notes = [", ".join(record.texts("music_format", "term")), *remarks(record)]
    notes += [f"Arranged by {one.in_direct_order}" for one in record.credited(["arr", "trc"])]
    notes += [f"Plate number {number}" for number in record.texts("plate_number")]
    texts = {
        "edition": ", ".join(record.printed("edition_statement")),
        "series": "".join(record.printed("series")[:1]),
        "number": "".join(row.text("number") for row in series),
        "address": place,
        "publisher": publisher,
        "year": record.year,
        "isbn": ", ".join(record.valid_numbers("isbn")),
        "ismn": ", ".join(record.valid_numbers("ismn")),
        "note": ". ".join(filter(None, notes)),
    }
    fields = {
        "author": " and ".join(map(_name, record.creators)),
        "editor": " and ".join(map(_name, record.credited(["edt", "edc", "com"]))),
        # The inner braces keep its capitals, which tell a major key from a minor one.
        "title": record.full_title and f"{{{_escaped(record.full_title)}}}",
        **{name: _escaped(text) for name, text in texts.items()},
        "url": base_url + record.own.path,
    }
    lines = [f"  {name} = {{{value}}}," for name, value in fields.items() if value]
    return "\n".join([f"@book{{{_key(record)},", *lines, "}\n"])


def _key(record: Elements) -> str:
    """The record's identifier makes it unique."""
    surname = "".join(one.surname for one in record.creators[:1])
    stem = re.sub("[^a-z]", "", anyascii(surname).lower())[:30] + record.year
    return "-".join(filter(None, [stem, record.own.path.rpartition("/")[2]]))


def _name(credit: Credit) -> str:
    """Braces keep a name whole that BibTeX would take apart."""
    is_whole = not credit.is_person or "and" in credit.name.lower().split()
    if is_whole or (" " in credit.name and not credit.forenames):
        return f"{{{_escaped(credit.name)}}}"
    return _escaped(", ".join(filter(None, (credit.surname, credit.suffix, credit.forenames))))


def _escaped(text: str) -> str:
    return " ".join(text.split()).translate(_ESCAPES)

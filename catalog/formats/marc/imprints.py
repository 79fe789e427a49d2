"""Places, publishers and dates, as printed and as coded."""

import re

from catalog.formats.marc.draft import Draft
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import transcribed
from catalog.schema.description import Ref, Row
from catalog.schema.imprints import span_of

IMPRINTS = "instance.publication instance.provider"
PRODUCTION = "Production"
_YEAR = re.compile("[0-9]{4}")
_UNKNOWN_DIGITS = str.maketrans(dict.fromkeys("u .?X", "-"))


def usual_activity(draft: Draft) -> str | None:
    """A manuscript was made, not published."""
    return PRODUCTION if Row(text="Manuscript") in draft.rows.get("work.material", ()) else None


def add_imprints(draft: Draft, field: Field, codes: str, activity: str | None = None) -> None:
    """`codes` are those of the place, the name and the date. A name goes with the places before it."""
    rows: list[Row] = []
    for code, text in field.subfields:
        if code not in codes:
            continue
        text = transcribed(text)
        if activity == "":
            text = _unbracketed(text)
        if not text:
            continue
        part = ("place_text", "text", "date")[codes.index(code)]
        if not rows or (part == "place_text" and rows[-1].keys() - {part}):
            rows.append(Row())
        elif part == "text" and part in rows[-1]:
            rows.append(Row({key: value for key, value in rows[-1].items() if key == "place_text"}))
        last = rows[-1]
        last[part] = f"{last[part]}{', ' if part == 'date' else ' ; '}{text}" if part in last else text
    for row in rows:
        if "date" in rows[-1]:
            row.setdefault("date", rows[-1]["date"])
        if activity:
            row["activity"] = activity
        draft.add("instance.publication" if activity is None else "instance.provider", row)


def _unbracketed(text: str) -> str:
    """One pair of round brackets encloses a printer's place, name and date."""
    text = text.removeprefix("(")
    return text.removesuffix(")") if text.count(")") > text.count("(") else text


def complete_imprint(draft: Draft, part: str, value: str | Ref | None) -> None:
    """A coded date or country goes to the first imprint, unless that has its own."""
    if not value:
        return
    if imprints := _imprints(draft):
        target, row = imprints[0]
        if row.setdefault(part, value) is value:
            draft.made.append((target, row))
    elif activity := usual_activity(draft):
        draft.add("instance.provider", Row({part: value, "activity": activity}))
    else:
        draft.add("instance.publication", Row({part: value}))


def add_coded_date(draft: Draft, years: str) -> None:
    """It stands in for a missing date, and beside one that cannot be read or names no year."""
    dated = [(target, row) for target, row in _imprints(draft) if "date" in row]
    if not dated:
        complete_imprint(draft, "date", years)
        return
    target, row = dated[0]
    if not years or any(_names_a_year(other.text("date")) for _target, other in dated):
        return
    printed, coded = span_of(row), span_of(Row(row, coded_date=years))
    if coded is None or coded == printed:
        return
    # Some code a century as one of its years, which would claim more than the words do.
    is_read = printed is not None and bool(printed.edtf)
    if is_read and coded.earliest == coded.latest:
        return
    if printed and (coded.earliest, coded.latest) == (printed.earliest, printed.latest):
        return
    row["coded_date"] = years
    draft.made.append((target, row))


def _names_a_year(printed: str) -> bool:
    return bool(_YEAR.search(printed) and span_of(Row(date=printed)))


def _imprints(draft: Draft) -> list[tuple[str, Row]]:
    return [(target, row) for target in IMPRINTS.split() for row in draft.rows.get(target, ())]


def coded_years(first: str, last: str, *, is_range: bool, is_uncertain: bool) -> str:
    first, last = _coded_year(first), _coded_year(last)
    if not first or first == "0000" or len(first) < 4:
        return ""
    if is_uncertain and first.isdigit() and last.isdigit() and first < last < "9999":
        return f"[between {first} and {last}]"
    if is_range and first.isdigit() and last.isdigit() and first < last:
        return f"{first}-{last.replace('9999', '')}"
    return first


def _coded_year(code: str) -> str:
    return code.translate(_UNKNOWN_DIGITS) if code[:2].isdigit() else ""

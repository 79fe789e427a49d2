"""Where and when an edition was published, or a manuscript made."""

from dataclasses import replace
from functools import lru_cache

from catalog.music.dates import DateSpan, parse_date
from catalog.schema.description import Description, Row


def imprints_of(edition: Description) -> list[Row]:
    """Its statements of publication, or else of production."""
    if published := edition.rows("publication"):
        return published
    return [row for row in edition.rows("provider") if row.text("activity") == "Production"]


def span_of(imprint: Row) -> DateSpan | None:
    return _span(imprint.text("date"), imprint.text("coded_date"))


def has_unread_words(imprint: Row) -> bool:
    """Whether its coded year only repeats one that stands among words which may mean before it, or after."""
    return _repeats_unread(imprint.text("date"), imprint.text("coded_date"))


def _repeats_unread(printed: str, coded: str) -> bool:
    return len(coded) == 4 and coded.isdigit() and coded in printed and parse_date(printed) is None


@lru_cache(maxsize=5000)
def _span(printed: str, coded: str) -> DateSpan | None:
    """The source's coded years stand, unless the printed date is closer or has been changed to another time."""
    read = parse_date(printed) if printed else None
    years = parse_date(coded) if coded else None
    if not (years and years.edtf):
        return read
    if _repeats_unread(printed, coded):
        return replace(years, edtf=f"{coded}~")
    if not (read and read.edtf):
        return years
    if read.earliest is None or read.latest is None or years.earliest is None or years.latest is None:
        return read
    is_closer = read.latest - read.earliest < years.latest - years.earliest
    is_apart = read.latest < years.earliest or years.latest < read.earliest
    return read if is_closer or is_apart else years

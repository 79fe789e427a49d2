"""The period that a record's dates suggest, where it names none."""

from collections.abc import Sequence
from functools import cache, lru_cache

from catalog.music.dates import parse_date
from catalog.music.periods import Years, propose_period, year_in_title
from catalog.schema.credits import doubt_of
from catalog.schema.description import Description, Level, Row
from catalog.schema.headings import shipped_ref
from catalog.schema.music_rows import composers_of
from vocab_cache.shipped import shipped_terms


def likely_period(record: Sequence[Description]) -> list[Row]:
    """From a Work, and any of its editions that follow it. Few imported records name a period."""
    work = record[0]
    if work.level != Level.WORK:
        return []
    origin = work.first("origin_date") or year_in_title(work.first("preferred_title"))
    published = []
    for description in record:
        published += description.texts("publication", "date") + description.texts("provider", "date")
    period = _period_for(origin, _only_composer(work), _first_year(tuple(published)))
    if not period:
        return []
    return [Row(term=shipped_ref("period", period), derived="yes")]


def _only_composer(work: Description) -> str:
    """Where nobody is called the composer, the first name is taken for that, unless it is in doubt."""
    composers = composers_of(work)
    if composers:
        return composers[0] if len(composers) == 1 else ""
    names = work.rows("contribution")
    if names and not doubt_of(names[0]):
        return names[0].text("agent")
    return ""


@lru_cache(maxsize=5000)
def _first_year(dates: tuple[str, ...]) -> int | None:
    return min((span.latest for span in map(parse_date, dates) if span and span.latest), default=None)


@lru_cache(maxsize=20_000)
def _period_for(origin: str, composer: str, published: int | None) -> str | None:
    return propose_period(_periods(), parse_date(origin) if origin else None, composer, published)


@cache
def _periods() -> dict[str, Years]:
    # The chant repertories are told by more than their years.
    ours = (term for term in shipped_terms("period") if term.uri.startswith("terms/") and "chant" not in term.label)
    return {term.label: (term.start, term.end) for term in ours if term.start}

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
    composers = composers_of(work) or [row.text("agent") for row in work.rows("contribution")[:1] if not doubt_of(row)]
    origin = work.first("origin_date") or year_in_title(work.first("preferred_title"))
    published = tuple(date for one in record for key in ("publication", "provider") for date in one.texts(key, "date"))
    period = _period_for(origin, composers[0] if len(composers) == 1 else "", _first_year(published))
    return [Row(term=shipped_ref("period", period), derived="yes")] if period else []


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

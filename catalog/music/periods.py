"""Which period a piece belongs to, going by years alone."""

import re
from collections.abc import Mapping

from catalog.music.dates import DateSpan, parse_date

Years = tuple[int | None, int | None]  # first and last; None for an open end

_LIFE = re.compile(r"([0-9]{3,4})\??(?: or [0-9]+)? ?[-–] ?(?:(?:approximately|ca\.?) )?([0-9]{3,4})?")
_ONE_YEAR = re.compile(r"(?:[-–] ?|\bd\. |(?P<born>\bb\. ))(?:(?:approximately|ca\.?) )?([0-9]{3,4})")
_ACTIVE = re.compile(r"\b(?:active|fl\.?) ([^(),]+)")
_YEAR_IN_TITLE = re.compile(r"\((1[0-9]{3}|20[0-9]{2})\)")
_AGE_AT_FIRST_WORK = 20
_WORKING_YEARS = 45
_FAR_FUTURE = 2100
_ENOUGH = 0.6  # of the years must fall within the period
_ENOUGH_OF_A_LIFE = 0.7  # where nothing says when in it the piece was written
_CLEAR_LEAD = 0.1  # over the share of any other


def propose_period[Period](
    periods: Mapping[Period, Years], origin: DateSpan | None = None, composer: str = "", published: int | None = None
) -> Period | None:
    """The period that holds most of the origin date, or else of the composer's working years until it was published.

    A much shorter period is preferred to a long one that takes it in. Where two overlap and both hold the date, the
    composer's years decide. None if nothing does.
    """
    candidates = list(periods)
    dated = (origin.earliest, origin.latest) if origin and origin.earliest and origin.latest else None
    working = working_years(composer)
    if working and published and working[0] <= published < working[1]:
        working = working[0], published
    for years, enough in ((dated, _ENOUGH), (working, _ENOUGH if dated else _ENOUGH_OF_A_LIFE)):
        if not years:
            continue
        shares = {period: _share(years, periods[period]) for period in candidates}
        lengths = {period: _length(periods[period]) for period in candidates if shares[period] >= enough}
        narrow = [period for period in lengths if lengths[period] <= 2 * min(lengths.values())]
        best = max((shares[period] for period in narrow), default=0)
        rivals = [period for period in candidates if period not in lengths]
        candidates = [period for period in narrow + rivals if best and best - shares[period] < _CLEAR_LEAD]
        if len(candidates) == 1:
            return candidates[0]
    return None


def year_in_title(title: str) -> str:
    """A preferred title may give the year in brackets, as in "Songs (1597)"."""
    found = _YEAR_IN_TITLE.search(title)
    return found[1] if found else ""


def working_years(heading: str) -> tuple[int, int] | None:
    """From a heading such as "Bach, Johann Sebastian, 1685-1750"."""
    heading = heading[:300]
    if active := _ACTIVE.search(heading):
        span = parse_date(active[1])
        return (span.earliest, span.latest) if span and span.earliest and span.latest else None
    if life := _LIFE.search(heading):
        first = int(life[1]) + _AGE_AT_FIRST_WORK
        last = int(life[2]) if life[2] else first + _WORKING_YEARS
        return min(first, last), last
    if one := _ONE_YEAR.search(heading):
        first = int(one[2]) + _AGE_AT_FIRST_WORK if one["born"] else int(one[2]) - _WORKING_YEARS
        return first, first + _WORKING_YEARS
    return None


def _length(period: Years) -> int:
    return (period[1] or _FAR_FUTURE) - (period[0] or 0)


def _share(years: tuple[int, int], period: Years) -> float:
    first, last = years
    start, end = first if period[0] is None else period[0], last if period[1] is None else period[1]
    return max(min(last, end) - max(first, start) + 1, 0) / (last - first + 1)

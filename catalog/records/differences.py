"""Which lines of a field stayed, went and came. Fields have thousands, so difflib's quadratic time will not do."""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

# Of a longer run of unchanged lines, a page shows only this many at each end.
_CONTEXT = 3


@dataclass(frozen=True)
class Run:
    """Neighbouring lines with one fate. Those that are folded have stayed too."""

    fate: Literal["kept", "folded", "removed", "added"]
    lines: Sequence[str]


def differences(before: Sequence[str], after: Sequence[str]) -> list[Run]:
    """Without the added runs they read as `before`, and without the removed ones as `after`."""
    runs: list[Run] = []
    kept: list[str] = []
    old_start = new_start = 0
    for old, new in [*_kept_places(before, after), (len(before), len(after))]:
        if old > old_start or new > new_start:
            runs += [*_folded(kept), Run("removed", before[old_start:old]), Run("added", after[new_start:new])]
            kept = []
        kept += after[new : new + 1]
        old_start, new_start = old + 1, new + 1
    return [run for run in [*runs, *_folded(kept)] if run.lines]


def _folded(kept: list[str]) -> list[Run]:
    if len(kept) <= 4 * _CONTEXT:
        return [Run("kept", kept)]
    return [Run("kept", kept[:_CONTEXT]), Run("folded", kept[_CONTEXT:-_CONTEXT]), Run("kept", kept[-_CONTEXT:])]


def _kept_places(before: Sequence[str], after: Sequence[str]) -> list[tuple[int, int]]:
    """The place in each of the lines that stay. Between the common ends, a line's repeats are paired in turn."""
    shorter = min(len(before), len(after))
    head = tail = 0
    while head < shorter and before[head] == after[head]:
        head += 1
    while head + tail < shorter and before[-1 - tail] == after[-1 - tail]:
        tail += 1
    places: dict[str, deque[int]] = defaultdict(deque)
    for old in range(head, len(before) - tail):
        places[before[old]].append(old)
    pairs = [(place, place) for place in range(head)]
    for new in range(head, len(after) - tail):
        if places[after[new]]:
            pairs.append((places[after[new]].popleft(), new))
    pairs += [(len(before) - back, len(after) - back) for back in range(tail, 0, -1)]
    return _longest_rise(pairs)


def _longest_rise(pairs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """The most pairs, in their order, whose first numbers rise too. This is patience sorting."""
    tops: list[tuple[int, int]] = []
    previous: dict[tuple[int, int], tuple[int, int] | None] = {}
    for pair in pairs:
        pile = bisect_left(tops, pair)
        previous[pair] = tops[pile - 1] if pile else None
        tops[pile : pile + 1] = [pair]
    rise = []
    last = tops[-1] if tops else None
    while last:
        rise.append(last)
        last = previous[last]
    return rise[::-1]

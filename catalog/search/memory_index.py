"""The index in memory, as a bitmap of entries for each heading. Counting in SQL would take ten times as long.

It holds nothing that the database does not, and catches up with any process's writes before each search.
"""

import threading
from bisect import insort
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import compress, islice
from operator import ne
from typing import Any

from pyroaring import BitMap

from catalog.database.plain_sql import in_chunks
from catalog.database.read_snapshot import read_snapshot
from catalog.search.facet_bitmaps import FEW, FacetBitmaps
from catalog.search.fulltext import entries_matching
from catalog.search.models import Entry, IndexChange
from catalog.search.phrase import Groups, Phrase
from catalog.search.withheld import withheld_entries

_COLUMNS = ("pk", "main_resource", "work", "for_public", "for_staff", "title_key", "year", "changed")
# What replaced entries may leave behind, beyond the size of the catalogue, before all is loaded afresh.
_LEFTOVERS = 10_000
# How many searches for words are remembered, and how many newer entries are looked through to bring one up to date.
_REMEMBERED, _NEWER = 500, 500


class MemoryIndex:
    """Replaced entries leave only `public` and `staff`, so every set must be cut down to one of those."""

    def __init__(self) -> None:
        self.public, self.staff, self.editions, self.dated = BitMap(), BitMap(), BitMap(), BitMap()
        self.facets = FacetBitmaps()
        self.main_resource_of: dict[int, int] = {}
        self.work_of: dict[int, int] = {}
        self._of_work: dict[int, tuple[int, ...]] = {}
        self._with_siblings = BitMap()
        self._titles: dict[int, str] = {}
        self._years: dict[int, int] = {}
        self._times: dict[int, int] = {}
        self._orders: dict[str, list[int]] = {}
        self._matches: dict[Groups, tuple[int, BitMap]] = {}
        self._last_entry = 0
        self._last_change: tuple[int, str] | None = None

    def having(self, facet: str, values: Iterable[str]) -> BitMap:
        known = self.facets[facet]
        return BitMap.union(BitMap(), *(known[value] for value in values if value in known))

    def matching(self, groups: tuple[tuple[Phrase, ...], ...]) -> BitMap:
        """Each further page, order and facet asks for the same words again, and an entry's text never changes."""
        seen, found = self._matches.pop(groups, (0, BitMap()))
        if not seen or self._last_entry - seen > _NEWER:
            found = entries_matching(groups)
        elif seen < self._last_entry:
            found = found | entries_matching(groups, after=seen)
        self._matches[groups] = self._last_entry, found
        if len(self._matches) > _REMEMBERED:
            del self._matches[next(iter(self._matches))]
        return found

    def entries_of(self, work: int) -> BitMap:
        return BitMap(self._of_work.get(work, ()))

    def works_in(self, entries: BitMap) -> set[int]:
        return set(map(self.work_of.__getitem__, entries))

    def count_works(self, entries: BitMap) -> int:
        return len(entries - self._with_siblings) + len(self.works_in(entries & self._with_siblings))

    def in_order(self, entries: BitMap, by: str, *, descending: bool = False) -> Iterator[int]:
        """`by` is title, date or changed. Those without a date come last either way."""
        keys: dict[int, Any] = self._titles if by == "title" else self._years if by == "date" else self._times
        if by == "date" and (undated := entries - self.dated):
            yield from self.in_order(entries & self.dated, by, descending=descending)
            yield from self.in_order(undated, "title")
        elif len(entries) < len(keys) // 50:
            yield from sorted(entries, key=keys.__getitem__)[:: -1 if descending else 1]
        elif entries:
            order = self._order(by, keys)
            yield from filter(entries.__contains__, reversed(order) if descending else order)

    def _order(self, by: str, keys: dict[int, Any]) -> list[int]:
        order = self._orders.setdefault(by, [])
        if len(keys) - len(order) > FEW:
            order[:] = sorted(keys, key=keys.__getitem__)
        for entry in list(islice(reversed(keys), len(keys) - len(order)))[::-1]:
            insort(order, entry, key=keys.__getitem__)
        return order

    def catch_up(self) -> bool:
        """False if it cannot, because the database is not one that grew from what it saw."""
        changes = IndexChange.objects.order_by("pk").values_list("pk", "nonce", "removed")
        if self._last_change is None:
            if self._last_entry:
                return False
            since = list(changes.reverse()[:1])
        else:
            since = list(changes.filter(pk__gte=self._last_change[0]))
            if not since or since[0][:2] != self._last_change:
                return False
            if len(since) == 1:
                return True
        removed = BitMap(number for _number, _nonce, numbers in since for number in numbers)
        self.public -= removed
        self.staff -= removed
        self._load()
        self._last_change = since[-1][:2] if since else None
        return len(self.work_of) <= 2 * len(self.public | self.staff) + _LEFTOVERS

    def _load(self) -> None:
        self.facets.catch_up()
        for some in in_chunks(Entry.objects.filter(pk__gt=self._last_entry).order_by("pk").values_list(*_COLUMNS)):
            self._add_entries(*zip(*some, strict=True))

    def _add_entries(self, entries: Sequence[int], *columns: Sequence[Any]) -> None:
        """A column at a time, which is quicker, since the first search after a start waits for it."""
        main_resources, works, for_public, for_staff, titles, years, times = columns
        self._last_entry = entries[-1]
        self.main_resource_of.update(zip(entries, main_resources, strict=True))
        self.work_of.update(zip(entries, works, strict=True))
        self._titles.update(zip(entries, titles, strict=True))
        self._times.update(zip(entries, times, strict=True))
        dated = {entry: year for entry, year in zip(entries, years, strict=True) if year is not None}
        self._years.update(dated)
        self.dated.update(dated)
        self.public.update(compress(entries, for_public))
        self.staff.update(compress(entries, for_staff))
        self.editions.update(compress(entries, map(ne, main_resources, works)))
        siblings: list[int] = []
        for entry, work in zip(entries, works, strict=True):
            if earlier := self._of_work.get(work, ()):
                siblings += earlier[-1], entry
            self._of_work[work] = (*earlier, entry)
        self._with_siblings.update(siblings)


_lock = threading.Lock()
_kept: list[MemoryIndex] = []


@contextmanager
def current_index() -> Iterator[MemoryIndex]:
    """Inside it, the database too stands as it did when the snapshot caught up. Do not nest it."""
    with _lock, read_snapshot():
        # Taken out meanwhile, so that one which fails halfway is not used again.
        snapshot = _kept.pop() if _kept else MemoryIndex()
        if not snapshot.catch_up():
            snapshot = MemoryIndex()
            snapshot.catch_up()
        _kept.append(snapshot)
        snapshot.public -= withheld_entries()
        yield snapshot

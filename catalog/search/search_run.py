"""Runs a search against the index: which entries it finds, in what order, and how many have each facet's values."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from django.db.models import Q
from pyroaring import BitMap, FrozenBitMap

from catalog.records import identifiers
from catalog.records.models import Reference
from catalog.review.models import Submission
from catalog.review.status import Status
from catalog.search import advanced, playing
from catalog.search.conditions import All, Between, Condition
from catalog.search.facet_bitmaps import headings_of
from catalog.search.facet_values import credit
from catalog.search.facets import FACETS
from catalog.search.memory_index import MemoryIndex, current_index
from catalog.search.models import Entry
from catalog.search.query import Search
from catalog.search.query_parser import Reading, read_plainly, read_query

# For so few results, reading their own values is quicker than trying each of so many names or subjects.
_FEW, _MANY_VALUES = 400, 2000


class SearchRun:
    """Use it within the `current_index` that gave its snapshot."""

    def __init__(self, search: Search, index: MemoryIndex) -> None:
        self.search, self.index = search, index
        self.reading: Reading | None = None
        conditions: list[Condition] = [Between(search.first_year, search.last_year), advanced.condition_of(search.rows)]
        if search.text:
            self.reading = (read_plainly if search.plain else read_query)(search.text)
            conditions.append(self.reading.condition)
        if search.group:
            conditions.append(playing.condition_of(search.group, search.match))
        self._matching = All(*conditions).among(index.public | index.staff if search.is_staff else index.public, index)
        self._filters = {name: self._filter(name) for name in {name for name, _value in search.chosen}}
        self._headings: dict[FrozenBitMap, set[int]] = {}
        self.entries = self._narrowed(drafts=search.shows_drafts)

    def in_order(self) -> Iterator[int]:
        by, descending = self.search.sort.lstrip("-"), self.search.sort.startswith("-")
        if by != "relevance":
            return self.index.in_order(self.entries, by, descending=descending)
        preferences = list(self.reading.preferences) if self.reading else []
        if self.search.group and self.search.match != "exactly":
            preferences.append(playing.condition_of(self.search.group, "exactly"))
        return self._ranked(self.entries, preferences, descending)

    def counts(self, name: str, most: int | None = None) -> dict[str, int]:
        """The commonest first. Each is how many results the value has, were it the facet's only choice.

        In a facet whose values narrow one another, the other choices count too.
        """
        facet = FACETS[name]
        entries = self._narrowed(facet.for_staff or self.search.shows_drafts, "" if facet.narrows else name)
        if live := self._live_facet(name):
            counts = {value: members.intersection_cardinality(entries) for value, members in live.items()}
            return {value: count for value, count in counts.items() if count}
        best: list[tuple[int, int, str]] = []
        least, members, is_paired = 0, self.index.facets[name], bool(self._partners(name))
        for place, (size, value) in enumerate(self._candidates(name, entries)):
            if size <= least:
                break
            if (count := members[value].intersection_cardinality(entries)) > least and is_paired:
                count = self._members(name, value).intersection_cardinality(entries)
            if count > least:
                (heapq.heappushpop if len(best) == most else heapq.heappush)(best, (count, -place, value))
                least = best[0][0] if len(best) == most else 0
        return {value: count for count, _place, value in sorted(best, reverse=True)}

    def count(self, name: str, value: str) -> int:
        """For a value that is chosen."""
        return self._members(name, value).intersection_cardinality(self.entries)

    def is_known(self, name: str, value: str) -> bool:
        """Whether this reader may learn the value's label."""
        members = self.index.having(name, [value])
        return members.intersect(self.index.public) or (self.search.is_staff and members.intersect(self.index.staff))

    def statuses_of(self, entry: int) -> list[Status]:
        return [Status(value) for value, members in self._statuses.items() if entry in members]

    def _candidates(self, name: str, entries: BitMap) -> Iterable[tuple[int, str]]:
        if not entries:
            return ()
        if len(entries) > _FEW or len(self.index.facets[name]) < _MANY_VALUES:
            return self.index.facets.commonest(name)
        if (key := FrozenBitMap(entries)) not in self._headings:
            self._headings[key] = headings_of(entries)
        return self.index.facets.commonest_among(name, self._headings[key])

    def _ranked(self, entries: BitMap, preferences: Sequence[Condition], descending: bool) -> Iterator[int]:
        preferred: dict[int, BitMap] = {}

        def ranked(some: BitMap, level: int) -> Iterator[int]:
            if level > len(preferences) or len(some) < 2:
                yield from self.index.in_order(some, "title", descending=descending)
                return
            if level not in preferred:
                is_last = level == len(preferences)
                preferred[level] = self.index.editions if is_last else preferences[level].among(entries, self.index)
            for part in (some & preferred[level], some - preferred[level])[:: -1 if descending else 1]:
                yield from ranked(part, level + 1)

        return ranked(entries, 0)

    def _narrowed(self, drafts: bool, without: str = "") -> BitMap:
        visible = self.index.staff if drafts else self.index.public
        others = (entries for name, entries in self._filters.items() if name != without)
        return BitMap.intersection(self._matching, visible, *others)

    def _filter(self, name: str) -> BitMap:
        each = [self._members(name, value) for value in self.search.values_in(name)]
        return BitMap.intersection(*each) if FACETS[name].narrows else BitMap.union(*each)

    def _members(self, name: str, value: str) -> BitMap:
        if live := self._live_facet(name):
            return live.get(value, BitMap())
        if partners := self._partners(name):
            pairs = ((value, other) if name == "contributor" else (other, value) for other in partners)
            return self.index.having("credit", (credit(*pair) for pair in pairs))
        return self.index.having(name, [value])

    def _partners(self, name: str) -> list[str]:
        return self.search.values_in({"contributor": "role", "role": "contributor"}.get(name, ""))

    def _live_facet(self, name: str) -> dict[str, BitMap]:
        """Those that also depend on something other than the record itself."""
        return self._statuses if name == "status" else self._versions if name == "version" else {}

    @cached_property
    def _versions(self) -> dict[str, BitMap]:
        """The link that makes a Work an arrangement may have been typed at the original's end."""
        public = not self.search.shows_drafts
        sources = Q(source__deleted_at=None) & (Q(source__withdrawn=False) if public else Q())
        # A range, because only the URIs are indexed.
        links = Reference.objects.filter(sources, uri__range=("works/", "works/x"), published=public)
        targets = links.filter(key="original_version_of").values_list("uri", flat=True)
        linked = BitMap.union(BitMap(), *(self.index.entries_of(identifiers.parse(uri)[1]) for uri in targets))
        original, arranged = (self.index.having("version", [value]) for value in ("original", "arrangement"))
        return {"original": original - linked, "arrangement": arranged | linked}

    @cached_property
    def _statuses(self) -> dict[str, BitMap]:
        """Submissions are few and change by themselves, so they are not indexed."""
        waiting, returned = (
            BitMap(
                Entry.objects.filter(main_resource__in=submissions.values("main_resource")).values_list("pk", flat=True)
            )
            for submissions in (Submission.objects.waiting(), Submission.objects.returned())
        )
        found = {status: self.index.having("status", [status]) for status in Status.values}
        return found | {"draft": found["draft"] - waiting - returned, "submitted": waiting, "returned": returned}


def editions_found(search: Search) -> list[int]:
    """The numbers of all its editions, in its order."""
    with current_index() as index:
        return [
            index.main_resource_of[entry] for entry in SearchRun(search, index).in_order() if entry in index.editions
        ]

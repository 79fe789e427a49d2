"""Which entries have each value of each facet. Working that out takes seconds, so it is stored now and then.

What is stored never becomes wrong, since an entry never changes and its number is never used again.
"""

import json
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator
from sys import intern
from typing import NamedTuple

from django.db import transaction
from django.db.models import Max
from pyroaring import BitMap

from catalog.database.locks import is_free
from catalog.database.plain_sql import in_chunks, listed
from catalog.database.read_snapshot import read_snapshot
from catalog.importing.models import IMPORT_LOCK
from catalog.search.models import Entry, Heading, StoredFacet

# Up to so many additions are put in their places one by one, which is quicker than sorting afresh.
FEW = 2000
# Up to so many newer entries add only a tenth of a second to a start.
_MOST_UNSTORED = 5000


class _PackedValue(NamedTuple):
    size: int  # in entries
    value: str
    heading: int
    bitmap: bytes


class FacetBitmaps:
    """Replaced entries stay among them. A stored facet is read when first asked for, since the largest seldom are."""

    def __init__(self) -> None:
        self._facets: dict[str, dict[str, BitMap]] = defaultdict(dict)
        self._by_number: dict[int, tuple[str, str]] = {}
        self._commonest: dict[str, list[tuple[int, str]]] = {}
        self._unread: set[str] = set()
        # The newer entries of the headings in unread facets.
        self._waiting: dict[int, list[int]] = defaultdict(list)
        self._last_entry = self._last_heading = 0

    def __getitem__(self, facet: str) -> dict[str, BitMap]:
        if facet in self._unread:
            self._read(StoredFacet.objects.get(name=facet))
        return self._facets[facet]

    def commonest(self, facet: str) -> Iterator[tuple[int, str]]:
        """Each value after a number that none of its counts can pass, the highest first."""
        if facet not in self._commonest:
            counted = [(len(entries), value) for value, entries in self[facet].items()]
            self._commonest[facet] = sorted(counted)
        return reversed(self._commonest[facet])

    def commonest_among(self, facet: str, headings: Iterable[int]) -> list[tuple[int, str]]:
        """As `commonest`, of only the headings with these numbers."""
        bitmaps = self[facet]
        counted = []
        for number in headings:
            its_facet, value = self._by_number.get(number, ("", ""))
            if its_facet == facet:
                counted.append((len(bitmaps[value]), value))
        return sorted(counted, reverse=True)

    def catch_up(self) -> None:
        """Takes in the headings and entries that were added since it last looked."""
        if not self._last_heading:
            self._start_from_stored()
        self._add_newer_headings()
        added = self._newer_entries()
        if len(added) > FEW:
            self._commonest.clear()
        for number, entries in added.items():
            if number in self._by_number:
                facet, value = self._by_number[number]
                self._add(facet, value, entries)
            else:
                self._waiting[number] += entries

    def packed(self, present: BitMap) -> list[StoredFacet]:
        """Without the replaced entries, and in the order of `commonest`, which then has little to sort."""
        for stored in StoredFacet.objects.filter(name__in=list(self._unread)):
            self._read(stored)
        by_facet = defaultdict(list)
        for number, (facet, value) in self._by_number.items():
            entries = self._facets[facet][value] & present
            by_facet[facet].append(_PackedValue(len(entries), value, number, entries.serialize()))
        return [self._stored_facet(facet, sorted(values)) for facet, values in by_facet.items()]

    def _stored_facet(self, facet: str, values: list[_PackedValue]) -> StoredFacet:
        return StoredFacet(
            name=facet,
            last_entry=self._last_entry,
            last_heading=self._last_heading,
            values=[one.value for one in values],
            headings=[one.heading for one in values],
            sizes=[len(one.bitmap) for one in values],
            bitmaps=b"".join(one.bitmap for one in values),
        )

    def _start_from_stored(self) -> None:
        for name, last_entry, last_heading in StoredFacet.objects.values_list("name", "last_entry", "last_heading"):
            self._unread.add(name)
            self._last_entry = last_entry
            self._last_heading = last_heading

    def _add_newer_headings(self) -> None:
        newer = Heading.objects.filter(pk__gt=self._last_heading).order_by("pk").values_list("pk", "facet", "value")
        for some in in_chunks(newer):
            for number, facet, value in some:
                self._facets[facet][value] = BitMap()
                self._by_number[number] = (intern(facet), value)
                self._last_heading = number

    def _newer_entries(self) -> dict[int, list[int]]:
        """By the number of each heading that they have."""
        added = defaultdict(list)
        newer = Entry.objects.filter(pk__gt=self._last_entry).order_by("pk").values_list("pk", "headings")
        for some in in_chunks(newer):
            entries, headings = zip(*some, strict=True)
            # Each is numbers with spaces between them, which nothing reads as fast as the JSON parser.
            as_json = "[[" + "],[".join(headings).replace(" ", ",") + "]]"
            parsed = json.loads(as_json)
            for entry, numbers in zip(entries, parsed, strict=True):
                for number in numbers:
                    added[number].append(entry)
            self._last_entry = entries[-1]
        return added

    def _add(self, facet: str, value: str, entries: list[int]) -> None:
        bitmap = self._facets[facet][value]
        bitmap.update(entries)
        ranking = self._commonest.get(facet)
        if ranking is None:
            return
        before = (len(bitmap) - len(entries), value)
        place = bisect_left(ranking, before)
        if place < len(ranking) and ranking[place] == before:
            del ranking[place]
        insort(ranking, (len(bitmap), value))

    def _read(self, stored: StoredFacet) -> None:
        """It may have been stored again since the start, and then has some of the newer entries already."""
        facet, data = stored.name, bytes(stored.bitmaps)
        end = 0
        for number, value, size in zip(stored.headings, stored.values, stored.sizes, strict=True):
            start, end = end, end + size
            if number in self._by_number:
                continue
            bitmap = BitMap.deserialize(data[start:end])
            if number in self._waiting:
                bitmap.update(self._waiting.pop(number))
            self._facets[facet][value] = bitmap
            self._by_number[number] = (facet, value)
        self._unread.remove(facet)


def headings_of(entries: BitMap) -> set[int]:
    """The numbers of all the headings that those entries have."""
    stored = Entry.objects.filter(pk__in=listed(entries)).values_list("headings", flat=True)
    distinct = set(" ".join(stored).split())
    return {int(number) for number in distinct}


def storing_is_due() -> bool:
    """Not during an import, which would soon make it due again."""
    unstored = Entry.objects.filter(pk__gt=_stored_to()).order_by("pk")
    return unstored[_MOST_UNSTORED:].exists() and is_free(IMPORT_LOCK)


def store_bitmaps_if_due() -> None:
    if not storing_is_due():
        return
    with read_snapshot():
        stored_to = _stored_to()
        bitmaps = FacetBitmaps()
        bitmaps.catch_up()
        rows = bitmaps.packed(BitMap(Entry.objects.values_list("pk", flat=True)))
    with transaction.atomic():
        # Another process may have been quicker, and what is stored must never go back.
        if _stored_to() <= stored_to:
            StoredFacet.objects.all().delete()
            StoredFacet.objects.bulk_create(rows)


def _stored_to() -> int:
    return int(StoredFacet.objects.aggregate(last=Max("last_entry", default=0))["last"])

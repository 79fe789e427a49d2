"""Which entries have each value of each facet. Working that out takes seconds, so it is stored now and then.

What is stored never becomes wrong, since an entry never changes and its number is never used again.
"""

import json
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, pairwise
from sys import intern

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
            values = self[facet]
            self._commonest[facet] = sorted(zip(map(len, values.values()), values, strict=True))
        return reversed(self._commonest[facet])

    def commonest_among(self, facet: str, headings: Iterable[int]) -> list[tuple[int, str]]:
        values, known = self[facet], filter(None, map(self._by_number.get, headings))
        return sorted(((len(values[value]), value) for its_facet, value in known if its_facet == facet), reverse=True)

    def catch_up(self) -> None:
        if not self._last_heading:
            for name, *reach in StoredFacet.objects.values_list("name", "last_entry", "last_heading"):
                self._unread.add(name)
                self._last_entry, self._last_heading = reach
        new = Heading.objects.filter(pk__gt=self._last_heading).order_by("pk").values_list("pk", "facet", "value")
        for self._last_heading, facet, value in chain.from_iterable(in_chunks(new)):
            self._facets[facet][value], self._by_number[self._last_heading] = BitMap(), (intern(facet), value)
        added = self._newer_entries()
        if len(added) > FEW:
            self._commonest.clear()
        for number, entries in added.items():
            if number in self._by_number:
                self._add(*self._by_number[number], entries)
            else:
                self._waiting[number] += entries

    def packed(self, present: BitMap) -> list[StoredFacet]:
        """Without the replaced entries, and in the order of `commonest`, which then has little to sort."""
        for stored in StoredFacet.objects.filter(name__in=list(self._unread)):
            self._read(stored)
        headings = defaultdict(list)
        for number, (facet, value) in self._by_number.items():
            entries = self._facets[facet][value] & present
            headings[facet].append((len(entries), value, number, entries.serialize()))
        rows = []
        for facet, each in headings.items():
            _counts, values, numbers, bitmaps = zip(*sorted(each), strict=True)
            content = {"values": values, "headings": numbers, "sizes": list(map(len, bitmaps))}
            rows.append(StoredFacet(facet, self._last_entry, self._last_heading, **content, bitmaps=b"".join(bitmaps)))
        return rows

    def _newer_entries(self) -> dict[int, list[int]]:
        """By the number of each heading that they have."""
        added = defaultdict(list)
        newer = Entry.objects.filter(pk__gt=self._last_entry).order_by("pk").values_list("pk", "headings")
        for some in in_chunks(newer):
            entries, headings = zip(*some, strict=True)
            # Nothing reads them as fast as the JSON parser.
            parsed = json.loads(f"[[{'],['.join(headings)}]]".replace(" ", ","))
            for entry, numbers in zip(entries, parsed, strict=True):
                for number in numbers:
                    added[number].append(entry)
            self._last_entry = entries[-1]
        return added

    def _add(self, facet: str, value: str, entries: list[int]) -> None:
        members = self._facets[facet][value]
        members.update(entries)
        if (ranking := self._commonest.get(facet)) is not None:
            before = len(members) - len(entries), value
            if (place := bisect_left(ranking, before)) < len(ranking) and ranking[place] == before:
                del ranking[place]
            insort(ranking, (len(members), value))

    def _read(self, stored: StoredFacet) -> None:
        """It may have been stored again since the start, and then has some of the newer entries already."""
        facet, data, spans = stored.name, bytes(stored.bitmaps), pairwise(accumulate(stored.sizes, initial=0))
        for number, value, (start, end) in zip(stored.headings, stored.values, spans, strict=True):
            if number not in self._by_number:
                members = self._facets[facet][value] = BitMap.deserialize(data[start:end])
                self._by_number[number] = facet, value
                if number in self._waiting:
                    members.update(self._waiting.pop(number))
        self._unread.remove(facet)


def headings_of(entries: BitMap) -> set[int]:
    stored = Entry.objects.filter(pk__in=listed(entries)).values_list("headings", flat=True)
    return set(map(int, set(" ".join(stored).split())))


def storing_is_due() -> bool:
    """Not during an import, which would soon make it due again."""
    return Entry.objects.filter(pk__gt=_stored_to()).order_by("pk")[_MOST_UNSTORED:].exists() and is_free(IMPORT_LOCK)


def store_bitmaps_if_due() -> None:
    if storing_is_due():
        with read_snapshot():
            members, stored_to = FacetBitmaps(), _stored_to()
            members.catch_up()
            rows = members.packed(BitMap(Entry.objects.values_list("pk", flat=True)))
        with transaction.atomic():
            # Another process may have been quicker, and what is stored must never go back.
            if _stored_to() <= stored_to:
                StoredFacet.objects.all().delete()
                StoredFacet.objects.bulk_create(rows)


def _stored_to() -> int:
    return int(StoredFacet.objects.aggregate(last=Max("last_entry", default=0))["last"])

"""Makes a newer view of the index from an older one and the database. Call these inside a `read_snapshot`."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from django.db.models.functions import Coalesce

from catalog.database.plain_sql import in_chunks, listed
from catalog.search.columns import Numbers, as_bitmap
from catalog.search.facet_index import Credits
from catalog.search.facet_values import credit_readings
from catalog.search.index_log import LogPlace, latest_change
from catalog.search.index_view import LARGE_FACETS, IndexView
from catalog.search.models import Entry, Heading, IndexChange
from catalog.search.title_order import title_order

_AT_ONCE = 10_000
_UNDATED = -(2**31)
# Pairs take several times the memory of bitmaps, so a long load packs them after each so many entries.
_MOST_UNPACKED = 50_000


def from_entries() -> IndexView:
    """Reads every entry, which takes seconds in a large catalogue."""
    return _with_newer_entries(IndexView(change=latest_change())).packed()


def caught_up(index: IndexView) -> IndexView | None:
    """None if the log does not lead on from it: it is too old, or the database is not the one that it saw."""
    log = IndexChange.objects.filter(pk__gte=index.change.number).order_by("pk")
    changes = list(log.values_list("pk", "nonce", "removed"))
    if not changes or changes[0][:2] != index.change:
        return None
    if len(changes) == 1:
        return index
    numbers = []
    for _number, _nonce, removed in changes[1:]:
        numbers += removed
    gone = index.rows_of(numbers)
    index = replace(index, change=LogPlace(*changes[-1][:2]), public=index.public - gone, staff=index.staff - gone)
    return _with_newer_entries(index)


def _with_newer_entries(index: IndexView) -> IndexView:
    """Entries become visible in the order of their numbers, since only one process writes them."""
    older = index
    packed_size = index.size
    while entries := _next_entries(index.last_entry):
        *columns, headings = zip(*entries, strict=True)
        index = _with_columns(_with_headings(index, headings), *np.array(columns, np.int64))
        if index.size - packed_size >= _MOST_UNPACKED:
            index, packed_size = index.packed(), index.size
        if len(entries) < _AT_ONCE:
            break
    if index is older:
        return index
    return replace(index, by_title=title_order(older.by_title, index.numbers.values, older.size))


def _next_entries(last: int) -> list[tuple[Any, ...]]:
    newer = Entry.objects.filter(pk__gt=last).order_by("pk")
    columns = ("pk", "main_resource", "work", "for_public", "for_staff", Coalesce("year", _UNDATED), "changed")
    entries = []
    for some in in_chunks(newer.values_list(*columns, "headings")[:_AT_ONCE]):
        entries += some
    return entries


def _with_columns(index: IndexView, *columns: Numbers) -> IndexView:
    numbers, main_resources, works, for_public, for_staff, years, times = columns
    rows = np.arange(index.size, index.size + len(numbers))
    return replace(
        index,
        numbers=index.numbers.extended(numbers),
        main_resources=index.main_resources.extended(main_resources),
        works=index.works.extended(works),
        years=index.years.extended(years),
        times=index.times.extended(times),
        public=index.public | as_bitmap(rows[for_public == 1]),
        staff=index.staff | as_bitmap(rows[for_staff == 1]),
        editions=index.editions | as_bitmap(rows[main_resources != works]),
        dated=index.dated | as_bitmap(rows[years != _UNDATED]),
    )


def _with_headings(index: IndexView, texts: Sequence[str]) -> IndexView:
    """`texts` are the `headings` of the entries that are to take the next rows."""
    headings = np.fromstring(" ".join(filter(None, texts)), np.uint32, sep=" ")
    lengths = [text.count(" ") + 1 if text else 0 for text in texts]
    rows = np.arange(index.size, index.size + len(texts)).repeat(lengths)

    values: dict[str, dict[int, str]] = defaultdict(dict)
    for some in in_chunks(
        Heading.objects.filter(pk__in=listed(as_bitmap(headings))).values_list("pk", "facet", "value")
    ):
        for number, facet, value in some:
            values[facet][number] = value
    # For each heading's number, its facet's place in `values`, from 1.
    facet_of = np.zeros(int(headings.max(initial=0)) + 1, np.uint8)
    for place, its_values in enumerate(values.values(), 1):
        facet_of[list(its_values)] = place
    places = facet_of[headings]

    facets, credits = dict(index.facets), index.credits
    for place, name in enumerate(values, 1):
        is_its = places == place
        if name == "credit":
            credits = _with_credits(credits, headings[is_its], rows[is_its], values)
            continue
        facets[name] = index.facet(name).with_pairs(headings[is_its], rows[is_its])
        if name not in LARGE_FACETS:
            facets[name] = facets[name].with_values(values[name])
    return replace(index, facets=facets, credits=credits)


def _with_credits(credits: Credits, headings: Numbers, rows: Numbers, values: dict[str, dict[int, str]]) -> Credits:
    """An entry with a credit also has its contributor and its role, so those are among the `values`."""
    contributors = {value: number for number, value in values.get("contributor", {}).items()}
    roles = {value: number for number, value in values.get("role", {}).items()}
    halves = {}
    for number, value in values["credit"].items():
        for contributor, role in credit_readings(value):
            if contributor in contributors and role in roles:
                halves[number] = contributors[contributor], roles[role]
    # A name or role of mere punctuation has no heading.
    triples = []
    for heading, row in zip(headings.tolist(), rows.tolist(), strict=True):
        if heading in halves:
            triples.append((*halves[heading], row))
    return credits.extended(*np.array(triples, np.uint32).reshape(-1, 3).T)

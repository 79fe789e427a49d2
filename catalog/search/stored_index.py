"""The index in memory, stored now and then, so that a start need read only that and what has changed since.

Storing also drops the replaced entries and the old part of the log, and each process then loads it anew.
"""

import json
from collections.abc import Iterator
from dataclasses import replace
from io import BytesIO
from typing import Any

import numpy as np
from django.db import transaction
from pyroaring import BitMap

from catalog.database.locks import lock_until_commit
from catalog.database.read_snapshot import read_snapshot
from catalog.search.columns import Column, as_array, as_bitmap
from catalog.search.common_words import common_matches
from catalog.search.facet_index import Credits, FacetIndex
from catalog.search.index_log import LogPlace, stored_change, storing_is_due
from catalog.search.index_updates import caught_up, from_entries
from catalog.search.index_view import BITMAPS, COLUMNS, IndexView
from catalog.search.models import IndexChange, IndexPart, StoredIndex
from catalog.search.stored_matches import PREFIX, Group, part_name

_FACET = "facet "


def load_index() -> IndexView:
    """The quickest way that there is. Call it inside a `read_snapshot`."""
    change = stored_change()
    if change.number and (index := caught_up(_read(change))):
        return index
    return replace(from_entries(), stored=change)


def store_index_if_due() -> None:
    if storing_is_due():
        store_index()


def store_index(*, afresh: bool = False) -> None:
    """With `afresh`, it takes nothing from what is stored already."""
    with read_snapshot():
        index = from_entries() if afresh else load_index()
        matches = common_matches(index)
    parts = [IndexPart(name=name, arrays=arrays) for name, arrays in _parts(index, matches)]
    with transaction.atomic():
        lock_until_commit("stored search index")
        # Another process may have been quicker, and the log no longer goes back before what that one stored.
        if stored_change().number > index.change.number:
            return
        IndexPart.objects.all().delete()
        IndexPart.objects.bulk_create(parts, batch_size=1)
        StoredIndex.objects.all().delete()
        StoredIndex.objects.create(
            change=index.change.number,
            nonce=index.change.nonce,
            last_entry=index.last_entry,
            size=len(index.public | index.staff),
        )
        IndexChange.objects.filter(pk__lt=index.change.number).delete()


def _parts(index: IndexView, matches: dict[Group, BitMap]) -> Iterator[tuple[str, bytes]]:
    """Without the replaced entries, whose rows the others close up over."""
    present = index.public | index.staff
    kept = index.select(present).mask
    new_rows = kept.cumsum(dtype=np.uint32) - 1
    for name in COLUMNS:
        yield name, _saved(values=getattr(index, name).values[kept])
    yield "by_title", _saved(values=new_rows[index.in_order(present, "title")])
    bitmaps = {name: getattr(index, name) for name in BITMAPS}
    bitmaps |= {part_name(group, index.change): rows for group, rows in matches.items()}
    for name, rows in bitmaps.items():
        yield name, as_bitmap(new_rows[as_array(rows & present)]).serialize()
    credits = index.credits.renumbered(kept, new_rows)
    yield (
        "credits",
        _saved(contributors=credits.contributors.values, roles=credits.roles.values, rows=credits.rows.values),
    )
    for name, facet in index.facets.items():
        yield _FACET + name, _saved_facet(facet.renumbered(kept, new_rows).packed(len(present)))


def _read(change: LogPlace) -> IndexView:
    fields: dict[str, Any] = {}
    facets = {}
    # One at a time, so that little is in memory twice.
    for name in IndexPart.objects.exclude(name__startswith=PREFIX).values_list("name", flat=True):
        data = bytes(IndexPart.objects.values_list("arrays", flat=True).get(name=name))
        if name in BITMAPS:
            fields[name] = BitMap.deserialize(data)
            continue
        arrays = np.load(BytesIO(data))
        if name in COLUMNS:
            fields[name] = Column.with_room(arrays["values"])
        elif name == "by_title":
            fields[name] = arrays["values"]
        elif name == "credits":
            fields[name] = Credits(*(Column.with_room(arrays[key]) for key in ("contributors", "roles", "rows")))
        else:
            facets[name.removeprefix(_FACET)] = _read_facet(arrays)
    index = IndexView(change=change, stored=change, facets=facets, **fields)
    return replace(index, last_stored_entry=index.last_entry)


def _saved_facet(facet: FacetIndex) -> bytes:
    bitmaps = [bitmap.serialize() for bitmap in facet.bitmaps.values()]
    return _saved(
        headings=facet.headings.values,
        rows=facet.rows.values,
        common=np.fromiter(facet.bitmaps, np.uint32),
        sizes=np.fromiter(map(len, bitmaps), np.uint32),
        bitmaps=np.frombuffer(b"".join(bitmaps), np.uint8),
        values=np.frombuffer(json.dumps(list(facet.values.items())).encode(), np.uint8),
    )


def _read_facet(arrays: Any) -> FacetIndex:
    serialised, bitmaps = BytesIO(arrays["bitmaps"]), {}
    for heading, size in zip(arrays["common"].tolist(), arrays["sizes"].tolist(), strict=True):
        bitmaps[heading] = BitMap.deserialize(serialised.read(size))
    facet = FacetIndex(bitmaps, Column.with_room(arrays["headings"]), Column.with_room(arrays["rows"]))
    return facet.with_values(dict(json.loads(arrays["values"].tobytes())))


def _saved(**arrays: Any) -> bytes:
    file = BytesIO()
    np.savez(file, **arrays)
    return file.getvalue()

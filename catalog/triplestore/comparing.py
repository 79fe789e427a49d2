"""Finds the graphs that a store has wrong, and marks them as due. It never speaks to the store."""

import secrets
from collections.abc import Callable, Collection
from functools import partial

from django.db import transaction
from django.utils import timezone

from catalog import __version__
from catalog.batching import batches
from catalog.database.locks import lock_until_commit
from catalog.database.plain_sql import listed
from catalog.records.file_access import FILE_FIELDS
from catalog.records.followers import Follower, Write
from catalog.records.models import Reference, Resource
from catalog.records.pending import PUBLIC_KINDS, Kind
from catalog.schema.models import Library
from catalog.triplestore.contents import MERGED_NAMES, contents_of
from catalog.triplestore.models import Graph, Store

BATCH = 200
# Marking and sending both change many rows, each in an order of its own.
GRAPHS_LOCK = "graphs"


def circumstances() -> str:
    library = Library.current()
    return f"{__version__} {library.profile_cache_key} {library.base_url}"


def compare_everything(store: Store, on_batch: Callable[[], None] = lambda: None) -> None:
    under, started = circumstances(), timezone.now()
    numbers = {*Resource.objects.public().values_list("pk", flat=True), *store.graphs.values_list("number", flat=True)}
    for batch in batches(sorted(numbers | {MERGED_NAMES}), BATCH):
        _mark(_differences(store, batch)[0])
        on_batch()
    store.note(compared_under=under, compared_at=started)


def _graphs_affected_by(changed: Collection[int]) -> list[int]:
    """A change to one resource also shows in the graphs of those that it links to, or did, and that link to it."""
    store = Store.objects.filter(is_followed=True).first()
    if store is None:
        return []
    differing, neighbours = _differences(store, {*changed, *_copies_with_files_below(changed), MERGED_NAMES})
    numbers = [graph.number for graph in differing]
    paths = [one.path for one in Resource.objects.filter(pk__in=listed(numbers))]
    neighbours.update(Reference.objects.filter(uri__in=paths, published=True).values_list("source", flat=True))
    return list(dict.fromkeys([*numbers, *sorted(neighbours)]))


def _copies_with_files_below(numbers: Collection[int]) -> set[int]:
    """A condition of use on a Work or an edition can close a copy's files."""
    below = Resource.objects.filter(published__parent__in=listed(numbers)).values_list("pk", flat=True)
    files = Reference.objects.filter(source__parent__in=listed([*numbers, *below]), key__in=FILE_FIELDS, published=True)
    return set(files.values_list("source", flat=True))


def _prepare(numbers: list[int], _kind: Kind) -> Write:
    store = Store.objects.filter(is_followed=True).first()
    return partial(_mark, _differences(store, numbers)[0] if store else [])


GRAPHS = Follower("triple store", PUBLIC_KINDS, _prepare, _graphs_affected_by)


def _differences(store: Store, numbers: Collection[int]) -> tuple[list[Graph], set[int]]:
    """The graphs that are missing, outdated or left over, and the resources that they mention, then or now."""
    known = {graph.name: graph for graph in store.graphs.filter(number__in=numbers)}
    differing = []
    for number, content in contents_of(numbers).items():
        graph = known.pop(content.name, None) or Graph(store=store, name=content.name, number=number)
        # One that is due may be on its way, as it read before this change.
        if graph.digest != content.digest or graph.due_since:
            graph.mentions = sorted({*graph.mentions, *content.mentions})
            differing.append(graph)
    differing += known.values()
    return differing, set[int]().union(*(graph.mentions for graph in differing))


def _mark(graphs: list[Graph]) -> None:
    """A push may have added or removed any of their rows since they were read."""
    if not graphs:
        return
    now, nonce = timezone.now(), secrets.token_hex(16)
    for graph in graphs:
        graph.pk, graph.nonce, graph.due_since = None, nonce, graph.due_since or now
    with transaction.atomic():
        lock_until_commit(GRAPHS_LOCK)
        Graph.objects.bulk_create(
            graphs,
            update_conflicts=True,
            unique_fields=["store", "number", "name"],
            update_fields=["mentions", "due_since", "nonce"],
        )

"""Finds the graphs that a store has wrong, and marks them as due. It never speaks to the store."""

from collections.abc import Collection

from django.db import transaction
from django.utils import timezone

from catalog import __version__
from catalog.batching import batches
from catalog.records.models import Reference, Resource
from catalog.schema.models import Library
from catalog.triplestore.contents import MERGED_NAMES, contents_of
from catalog.triplestore.models import Change, Graph, Store

BATCH = 200


def circumstances() -> str:
    library = Library.current()
    return f"{__version__} {library.profile_cache_key} {library.base_url}"


def compare_everything(store: Store) -> None:
    under, started = circumstances(), timezone.now()
    numbers = {*Resource.objects.public().values_list("pk", flat=True), *store.graphs.values_list("number", flat=True)}
    for batch in batches(sorted(numbers | {MERGED_NAMES}), BATCH):
        _mark(store, _differences(store, batch)[0])
    store.note(compared_under=under, compared_at=started)


def compare_changes(store: Store) -> None:
    """A change to one resource also shows in the graphs of those that it links to, or did, and that link to it."""
    while changes := dict(Change.objects.order_by("pk").values_list("pk", "number")[:BATCH]):
        numbers = {*changes.values(), MERGED_NAMES}
        differing, neighbours = _differences(store, numbers)
        paths = [one.path for one in Resource.objects.filter(pk__in=[graph.number for graph in differing])]
        neighbours |= set(Reference.objects.filter(uri__in=paths, published=True).values_list("source", flat=True))
        for batch in batches(sorted(neighbours - numbers), BATCH):
            _mark(store, _differences(store, batch)[0])
        with transaction.atomic():
            _mark(store, differing)
            Change.objects.filter(pk__in=changes).delete()


def _differences(store: Store, numbers: Collection[int]) -> tuple[list[Graph], set[int]]:
    """The graphs that are missing, outdated or left over, and the resources that they mention, then or now."""
    known = {graph.name: graph for graph in store.graphs.filter(number__in=numbers)}
    differing, mentioned = [], set()
    for number, content in contents_of(numbers).items():
        graph = known.pop(content.name, None) or Graph(store=store, name=content.name, number=number)
        if graph.digest != content.digest:
            differing.append(graph)
            mentioned.update(content.mentions)
    differing += known.values()
    return differing, mentioned.union(*(graph.mentions for graph in differing))


def _mark(store: Store, graphs: list[Graph]) -> None:
    if graphs:
        now, new = timezone.now(), [graph for graph in graphs if not graph.pk]
        store.graphs.filter(pk__in=[graph.pk for graph in graphs if graph.pk], due_since=None).update(due_since=now)
        for graph in new:
            graph.due_since = now
        Graph.objects.bulk_create(new)

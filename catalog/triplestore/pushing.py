"""Sends a store the graphs that are due. Whatever stops it, the next push carries on."""

from collections.abc import Callable
from dataclasses import dataclass

from django.db import transaction
from django.utils import timezone

from catalog.database.locks import exclusively, lock_until_commit
from catalog.triplestore.client import Client, StoreError
from catalog.triplestore.comparing import GRAPHS_LOCK, compare_everything
from catalog.triplestore.contents import contents_of
from catalog.triplestore.models import Graph, Store

BATCH = 100
LOCK = "push"
# Is told the share of the work that is done, from 0 to 1.
Progress = Callable[[float], None]


@dataclass
class Pushed:
    sent: int = 0
    removed: int = 0


def push(url: str, *, everything: bool = False, tell: Progress = lambda share: None) -> Pushed:
    client = Client(url)
    with exclusively(LOCK):
        store = Store.objects.get_or_create(url=url)[0]
        compare_everything(store)
        if everything:
            _distrust(store)
        return send_due(store, client, verify=True, tell=tell)


def send_due(store: Store, client: Client, *, verify: bool, tell: Progress = lambda share: None) -> Pushed:
    """With `verify`, a store that has lost the first graph that we sent it gets them all again. Hold the lock."""
    pushed = Pushed()
    try:
        oldest = store.graphs.filter(due_since=None).order_by("pk").first() if verify else None
        if oldest and client.lacks(oldest.name):
            _distrust(store)
        total = store.graphs.due().count()
        # What falls due meanwhile may be left for the next push, so that a small push stays small.
        for _batch in range(0, total, BATCH):
            _send(list(store.graphs.due().order_by("pk")[:BATCH]), client, pushed)
            tell(min((pushed.sent + pushed.removed) / total, 1))
    except StoreError as error:
        store.note(failure=str(error))
        raise
    if total or store.failure:
        store.note(failure="", sent_at=timezone.now())
    return pushed


def _distrust(store: Store) -> None:
    store.graphs.filter(due_since=None).update(due_since=timezone.now())


def _send(graphs: list[Graph], client: Client, pushed: Pushed) -> None:
    contents = {content.name: content for content in contents_of([graph.number for graph in graphs]).values()}
    sent, removed = [], []
    try:
        for graph in graphs:
            if content := contents.get(graph.name):
                client.put(graph.name, content.turtle)
                sent.append((graph, content))
            else:
                client.delete(graph.name)
                removed.append(graph)
    finally:
        pushed.sent, pushed.removed = pushed.sent + len(sent), pushed.removed + len(removed)
        with transaction.atomic():
            lock_until_commit(GRAPHS_LOCK)
            # One that has changed again since it was read stays due.
            for graph in removed:
                Graph.objects.filter(pk=graph.pk, nonce=graph.nonce).delete()
            for graph, content in sent:
                unchanged = Graph.objects.filter(pk=graph.pk, nonce=graph.nonce)
                unchanged.update(digest=content.digest, mentions=content.mentions, due_since=None)

"""Keeping the configured store up to date while a worker runs."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Count, Min
from django.utils import timezone

from catalog.records.models import PendingChange
from catalog.records.pending import PUBLIC_KINDS
from catalog.triplestore.client import Client
from catalog.triplestore.comparing import GRAPHS, circumstances, compare_everything
from catalog.triplestore.models import Store
from catalog.triplestore.pushing import Progress, send_due

# A vocabulary's download can link local terms to outside ones, which changes graphs but no record.
FULL_COMPARISON_EVERY = timedelta(days=1)


@transaction.atomic
def follow(url: str) -> None:
    """Makes it the one store for which changes are noted. With no URL, there is none."""
    Store.objects.exclude(url=url).filter(is_followed=True).update(is_followed=False)
    if not url:
        return
    Client(url)
    store = Store.objects.get_or_create(url=url)[0]
    if not store.is_followed:
        store.note(is_followed=True, compared_under="")


def followed_store() -> Store | None:
    if not settings.STORE_URL:
        return None
    return Store.objects.filter(url=settings.STORE_URL, is_followed=True).first()


def catch_up(tell: Progress = lambda share: None) -> None:
    """Hold the lock of pushes. Raises StoreError while the store fails."""
    store = followed_store()
    if store is None:
        return
    in_full = needs_full_comparison(store)
    if in_full:
        compare_everything(store, lambda: tell(0))
    if in_full or is_behind(store):
        send_due(store, Client(store.url), verify=True, tell=tell)


def needs_full_comparison(store: Store) -> bool:
    is_old = store.compared_at is None or store.compared_at < timezone.now() - FULL_COMPARISON_EVERY
    return is_old or store.compared_under != circumstances()


def is_behind(store: Store) -> bool:
    return bool(store.failure) or store.graphs.due().exists()


@dataclass(frozen=True)
class Lag:
    store: Store
    waiting: int
    since: datetime | None


def lag_of_each() -> list[Lag]:
    """The followed store first."""
    lags = []
    for store in Store.objects.order_by("-is_followed", "url"):
        due = store.graphs.due().aggregate(waiting=Count("pk"), since=Min("due_since"))
        if store.is_followed and not due["waiting"]:
            changes = PendingChange.objects.due().filter(kind__in=PUBLIC_KINDS, follower__in=["", GRAPHS.name])
            due = changes.aggregate(waiting=Count("number", distinct=True), since=Min("noted_at"))
        lags.append(Lag(store, **due))
    return lags

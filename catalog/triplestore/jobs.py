from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.jobs.kinds import Postponed, RecurringKind
from catalog.triplestore.client import StoreError
from catalog.triplestore.following import catch_up, followed_store, is_behind, needs_full_comparison
from catalog.triplestore.pushing import LOCK

# Sending so many graphs takes about as long as starting a process.
FEW_GRAPHS = 200


class Push(RecurringKind):
    name = "push"
    lane = LOCK
    check_seconds = 1
    # A withdrawal must reach the store, however long that is away.
    most_postponements = None

    @classmethod
    def is_due(cls) -> bool:
        store = followed_store()
        return store is not None and (is_behind(store) or needs_full_comparison(store))

    @property
    def title(self) -> str:
        return _("Push to the triple store")

    @property
    def address(self) -> str:
        return reverse("triplestore:status")

    @property
    def is_heavy(self) -> bool:
        store = followed_store()
        return store is not None and (needs_full_comparison(store) or store.graphs.due()[FEW_GRAPHS:].exists())

    def run(self) -> None:
        try:
            catch_up(self.tell)
        except StoreError as error:
            raise Postponed(str(error)) from error

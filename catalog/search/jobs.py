from django.utils.translation import gettext as _

from catalog.jobs.kinds import RecurringKind
from catalog.search.index_log import storing_is_due
lazy from catalog.search.stored_index import store_index_if_due


class StoreIndex(RecurringKind):
    name = "store index"
    lane = "index"
    check_seconds = 10
    can_stop_halfway = False

    @classmethod
    def is_due(cls) -> bool:
        return storing_is_due()

    @property
    def title(self) -> str:
        return _("Storing the search index, for a quick start")

    def run(self) -> None:
        store_index_if_due()

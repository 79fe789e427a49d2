from django.utils.translation import gettext as _

from catalog.jobs.kinds import RecurringKind
from catalog.search.facet_bitmaps import store_bitmaps_if_due, storing_is_due


class StoreBitmaps(RecurringKind):
    name = "store bitmaps"
    lane = "bitmaps"
    check_seconds = 10
    can_stop_halfway = False

    @classmethod
    def is_due(cls) -> bool:
        return storing_is_due()

    @property
    def title(self) -> str:
        return _("Storing the search index, for a quick start")

    def run(self) -> None:
        store_bitmaps_if_due()

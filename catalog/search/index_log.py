"""How far the index has come, and how far the stored one goes."""

from typing import NamedTuple

from django.db.models import Max

from catalog.search.models import Entry, IndexChange, StoredIndex

# Storing is due once there are so many newer entries or changes, and one for every so many stored entries.
_MOST_UNSTORED, _UNSTORED_SHARE = 5000, 20


class LogPlace(NamedTuple):
    """An IndexChange."""

    number: int = 0
    nonce: str = ""


def latest_change() -> LogPlace:
    latest = IndexChange.objects.order_by("-pk").values_list("pk", "nonce").first()
    return LogPlace(*latest) if latest else LogPlace()


def stored_change() -> LogPlace:
    stored = StoredIndex.objects.values_list("change", "nonce").first()
    return LogPlace(*stored) if stored else LogPlace()


def storing_is_due() -> bool:
    stored = StoredIndex.objects.first() or StoredIndex(change=0, last_entry=0, size=0)
    entries: int = Entry.objects.aggregate(last=Max("pk", default=0))["last"] - stored.last_entry
    changes = latest_change().number - stored.change
    return max(entries, changes) > max(_MOST_UNSTORED, stored.size // _UNSTORED_SHARE)

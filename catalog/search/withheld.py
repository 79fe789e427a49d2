"""The index lags behind the records, but must not tell readers what they may no longer know."""

from django.db.models import QuerySet
from pyroaring import BitMap

from catalog.database.plain_sql import INDEXED_TRUE
from catalog.records.models import PendingChange
from catalog.search.models import Entry, Title


def withheld_records() -> QuerySet[PendingChange, int]:
    """The main resources of those withdrawn, binned or made staff-only in part since they were indexed."""
    return PendingChange.objects.filter(withheld=INDEXED_TRUE).values_list("number", flat=True)


def public_titles() -> QuerySet[Title]:
    return Title.objects.filter(entry__for_public=True).exclude(entry__main_resource__in=withheld_records())


def withheld_entries() -> BitMap:
    entries = Entry.objects.filter(main_resource__in=withheld_records(), for_public=True)
    return BitMap(entries.values_list("pk", flat=True))

"""A condition of use on a Work or an edition can close a copy's files, and so change the copy's graph in a store."""

from collections.abc import Collection

from catalog.database.plain_sql import listed
from catalog.records.file_access import FILE_FIELDS
from catalog.records.models import Reference, Resource
from catalog.triplestore.models import Store, note_changes


def note_copies_below(numbers: Collection[int], **_signal: object) -> None:
    if not Store.objects.filter(is_followed=True).exists():
        return
    below = Resource.objects.filter(published__parent__in=listed(numbers)).values_list("pk", flat=True)
    files = Reference.objects.filter(source__parent__in=listed([*numbers, *below]), key__in=FILE_FIELDS, published=True)
    note_changes(set(files.values_list("source", flat=True)))

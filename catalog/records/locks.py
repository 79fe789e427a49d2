"""Who waits for whom on PostgreSQL. SQLite has one writer at a time, so there these lock nothing.

A change locks first, and reads afterwards. A save locks its one resource. Whatever changes a record's state or shape
locks the whole record, Work included. Where there is no row to lock, there is a named lock. The order is:

1. NAMES, to make or change a name. Local terms, accounts and a form's token have a lock of that kind each.
2. Resources, by number. The lock leaves the key free, so that a row which only points to one never waits.
3. LINKS, to add a link that could close a circle.
4. The profile and each URI, shared by all who begin to use them. A change to one has it alone, and so finds every use.
5. Submissions, by number.
"""

from collections.abc import Callable, Collection

from django.db import connection

from catalog.database.plain_sql import listed
from catalog.records import identifiers
from catalog.records.models import Reference, Resource
from catalog.schema.description import Level

NAMES, LINKS = "names", "links"


def locked(resource: Resource) -> Resource:
    """The resource as it is now, and as it stays until the transaction ends."""
    # Without a join: a row that was waited for would come with the revisions that it had before, or with none.
    current = Resource.objects.select_for_update(no_key=True).get(pk=resource.pk)
    for name in ("working", "published"):
        field = Resource._meta.get_field(name)
        revision = resource._state.fields_cache.get(name)
        if revision and revision.pk == field.value_from_object(current):  # type: ignore[union-attr]
            setattr(current, name, revision)
    return current


def lock_resources(numbers: Collection[int]) -> None:
    if connection.features.has_select_for_update:
        rows = Resource.objects.filter(pk__in=listed(numbers)).order_by("pk")
        list(rows.select_for_update(no_key=True).values_list("pk"))


def lock_records(numbers: Collection[int]) -> None:
    """These resources, what they stand under, and the copies of those. Not a Work's editions."""
    _lock_found(lambda: _records_of(numbers))


def lock_for_merge(kept: int, other: int) -> None:
    """Both records, and all that stands under the other or links to it."""
    _lock_found(lambda: _records_of([kept, other]) | _relying_on(other))


def _lock_found(find: Callable[[], set[int]]) -> None:
    """Whoever was waited for may have moved an edition or added a copy, so it looks again."""
    held = set[int]()
    while connection.features.has_select_for_update and (wanted := find() - held):
        lock_resources(wanted)
        held |= wanted


def _records_of(numbers: Collection[int]) -> set[int]:
    found, editions, due = set[int](), set[int](), set(numbers)
    while due:
        found |= due
        below_works = Resource.objects.filter(pk__in=listed(due)).exclude(level=Level.WORK)
        due = set()
        for number, level, *parents in below_works.values_list("pk", "level", "parent", "published__parent"):
            due.update(parent for parent in parents if parent and parent not in found)
            if level == Level.INSTANCE:
                editions.add(number)
    return found.union(Resource.objects.filter(parent__in=listed(editions)).values_list("pk", flat=True))


def _relying_on(number: int) -> set[int]:
    paths = [identifiers.path(level, number) for level in Level]
    linking = Reference.objects.filter(uri__in=paths).values_list("source", flat=True)
    return {*linking, *Resource.objects.under([number]).values_list("pk", flat=True)}

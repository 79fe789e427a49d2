"""Many resources at once, stored as `starting.create` and `publishing.publish` would store them."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from django.db import connection
from django.db.models import F, Value
from django.utils import timezone

from catalog.accounts.models import User
from catalog.database.loading import insert_rows
from catalog.database.locks import lock_until_commit
from catalog.database.plain_sql import update
from catalog.records.indexing import begin_to_use, columns_of, references_in
from catalog.records.models import Event, Reference, Resource, Revision
from catalog.records.pending import note_withheld
from catalog.records.revisions import note_event
from catalog.records.signals import announce
from catalog.schema.description import Description, values_to_json
from catalog.schema.models import PROFILE
from catalog.schema.profile import Profile

_REFERENCE_COLUMNS = ("source_id", "published", "key", "relation", "uri")
_UNTOUCHED = {"withdrawn": False, "worksheet": "", "last_writes": "{}"}


@dataclass(eq=False)
class NewResource:
    """All that can be worked out before the write lock is taken. Its names must be the current ones."""

    level: str
    parent: NewResource | int | None
    publish: bool
    # As JSON.
    values: str
    columns: dict[str, str]
    references: list[tuple[str, str, str]]
    number: int = 0
    revision: int = 0

    @classmethod
    def of(cls, one: Description, parent: NewResource | int | None, profile: Profile, publish: bool) -> NewResource:
        references = sorted(references_in(one))
        values = json.dumps(values_to_json(one.values))
        return cls(str(one.level), parent, publish, values, columns_of(one), references)

    @property
    def parent_number(self) -> int | None:
        return self.parent.number if isinstance(self.parent, NewResource) else self.parent


def create_all(new: Sequence[NewResource], importer: User | None) -> None:
    """Call it in a transaction. The revisions have no author, which tells them from a person's."""
    if not new:
        return
    lock_until_commit(PROFILE, shared=True)
    begin_to_use(reference for one in new for reference in one.references)
    at = connection.ops.adapt_datetimefield_value(timezone.now())
    _insert_resources(new, at)
    _insert_revisions(new, at)
    _complete(new)
    insert_rows(
        Reference,
        _REFERENCE_COLUMNS,
        (
            (one.number, published, *reference)
            for one in new
            for published in {False, one.publish}
            for reference in one.references
        ),
    )
    author = importer.pk if importer else None
    imported, published = Event.Action.IMPORTED.value, Event.Action.PUBLISHED.value
    events = [(one.number, imported, author, at) for one in new]
    events += [(one.number, published, author, at) for one in new if one.publish]
    insert_rows(Event, ("resource_id", "action", "author_id", "created_at"), events)
    announce(one.number for one in new)


def publish_all(drafts: Sequence[Resource], author: User | None) -> None:
    """For resources that have never been published, read under their locks."""
    lock_until_commit(PROFILE, shared=True)
    Resource.objects.filter(pk__in=[one.pk for one in drafts]).update(
        published=F("working"), has_draft=False, version=F("version") + 1
    )
    references = Reference.objects.filter(source__in=drafts).values_list(
        "source", Value(True), "key", "relation", "uri"
    )
    insert_rows(Reference, _REFERENCE_COLUMNS, references)
    note_event(drafts, Event.Action.PUBLISHED, author)


def unpublish_all(numbers: Sequence[int]) -> None:
    Resource.objects.filter(pk__in=numbers).update(published=None, has_draft=True, version=F("version") + 1)
    Reference.objects.filter(source__in=numbers, published=True).delete()
    note_withheld(numbers)
    announce(numbers)


def _insert_resources(new: Sequence[NewResource], at: object) -> None:
    rows = []
    for one in new:
        row = {"level": one.level, "version": 1 + one.publish, "has_draft": not one.publish, "modified_at": at}
        rows.append(row | _UNTOUCHED | one.columns)
    numbers = insert_rows(Resource, list(rows[0]), [list(row.values()) for row in rows], return_keys=True)
    for one, number in zip(new, numbers, strict=True):
        one.number = number


def _insert_revisions(new: Sequence[NewResource], at: object) -> None:
    rows = [(one.number, one.parent_number, one.values, at) for one in new]
    numbers = insert_rows(Revision, ("resource_id", "parent_id", "values", "created_at"), rows, return_keys=True)
    for one, number in zip(new, numbers, strict=True):
        one.revision = number


def _complete(new: Sequence[NewResource]) -> None:
    """Sets what had to wait for the numbers."""
    rows = [
        {"id": one.number, "parent_id": one.parent_number, "working_id": one.revision}
        | {"published_id": one.revision if one.publish else None}
        for one in new
    ]
    update(Resource, rows)

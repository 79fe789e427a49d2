"""Saving a draft field by field, so that two people's changes merge and neither overwrites the other."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.errors import PartbookError
from catalog.records.cycles import refuse_circular_links
from catalog.records.models import Event, Resource, Revision
from catalog.records.record import with_revisions
from catalog.records.revisions import note_event, write_revision
from catalog.schema.description import Level, Row, fingerprint, values_from_json


@dataclass(frozen=True)
class Edit:
    key: str
    rows: list[Row]
    # The fingerprint of the field as its author last saw it.
    base: str


@transaction.atomic
def save_edits(resource: Resource, edits: Sequence[Edit], author: User, page: str, sequence: int) -> list[Edit]:
    """Saves what it can, and returns the edits that clash with someone else's.

    `page` names the browser page, and `sequence` counts its requests. A page never clashes with itself, even if
    it missed the answer to its last save, and its late request never undoes its later one.
    """
    resource = _for_change(resource)
    stored = resource.draft.values
    values, clashes = dict(stored), []
    last_writes = dict(resource.last_writes)
    for edit in edits:
        current = stored.get(edit.key, [])
        last = last_writes.get(edit.key, {})
        own = bool(page) and last.get("page") == page
        if own and last["sequence"] > sequence:
            continue
        if not (own or edit.rows == current or edit.base == fingerprint(current)):
            clashes.append(edit)
        elif edit.rows != current:
            values[edit.key] = edit.rows
        elif own or edit.base == fingerprint(current):
            # Typed and typed back: the request that carried the first change may still be on its way.
            last_writes[edit.key] = last | {"page": page, "sequence": sequence}
    if last_writes != resource.last_writes:
        resource.last_writes = last_writes
        resource.save(update_fields=["last_writes"])
    if values != stored:
        refuse_circular_links(resource, values)
        write_revision(resource, values, author, autosave=(page, sequence))
    return clashes


@transaction.atomic
def restore_revision(revision: Revision, author: User) -> None:
    resource = _for_change(revision.resource)
    if revision.parent and revision.parent.deleted_at is None:
        resource.parent = revision.parent
    values = values_from_json(revision.values)
    refuse_circular_links(resource, values)
    write_revision(resource, values, author)
    note_event([resource], Event.Action.REVERTED, author)


@transaction.atomic
def move_edition(instance: Resource, work: Resource, author: User) -> None:
    if (instance.level, work.level) != (Level.INSTANCE, Level.WORK):
        raise PartbookError(_("Only an edition can be moved, and only to a work."))
    instance = _for_change(instance)
    instance.parent = _for_change(work)
    write_revision(instance, instance.draft.values, author)


def refusal_to_change(gone: Resource) -> PartbookError:
    if gone.merged_into:
        message = _("This record has been merged into “%(title)s” (%(id)s). Make your change there.")
        return PartbookError(message % {"title": gone.merged_into, "id": gone.merged_into.identifier})
    return PartbookError(_("This record is in the bin. Take it out to change it."))


def _for_change(resource: Resource) -> Resource:
    current = with_revisions().select_for_update(of=["self"]).get(pk=resource.pk)
    if current.deleted_at:
        raise refusal_to_change(current)
    return current

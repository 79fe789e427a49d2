"""Saving a draft field by field, so that two people's changes merge and neither overwrites the other."""

from collections.abc import Collection, Sequence
from copy import copy
from dataclasses import dataclass

from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.database.deadlocks import atomic_with_retries
from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.records.cycles import circular_links, refuse_circular_links
from catalog.records.locks import lock_records, locked
from catalog.records.models import Event, Resource, Revision
from catalog.records.revisions import note_event, write_revision
from catalog.schema.description import Level, Row, Values, fingerprint, values_from_json
from catalog.schema.models import LOCAL_KEY_PREFIX, PROFILE, current_profile


@dataclass(frozen=True)
class Edit:
    key: str
    rows: list[Row]
    # The fingerprint of the field as its author last saw it.
    base: str


@dataclass(frozen=True)
class SaveResult:
    # The resource as the save found it, and as it left it.
    before: Resource
    after: Resource
    # The edits that clash with someone else's.
    clashes: list[Edit]
    # By field, why it cannot be stored.
    refusals: dict[str, str]


@atomic_with_retries
def save_typing(resource: Resource, edits: Sequence[Edit], author: User, page: str, sequence: int) -> SaveResult:
    """Saves what it can.

    `page` names the browser page, and `sequence` counts its requests. A page never clashes with itself, even if
    it missed the answer to its last save, and its late request never undoes its later one.
    """
    resource = for_change(resource)
    before, stored = copy(resource), resource.draft.values
    changed: Values = {}
    clashes = []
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
            changed[edit.key] = edit.rows
        elif own or edit.base == fingerprint(current):
            # Typed and typed back: the request that carried the first change may still be on its way.
            last_writes[edit.key] = last | {"page": page, "sequence": sequence}
    refusals: dict[str, str] = {}
    # A field that is refused keeps its old links, which may close another circle.
    while reasons := circular_links(resource, stored | changed) or _deleted_fields(changed.keys() - stored.keys()):
        refusals |= reasons
        changed = {key: rows for key, rows in changed.items() if key not in reasons}
    resource.last_writes = last_writes
    if changed:
        write_revision(resource, stored | changed, author, autosave=(page, sequence))
    elif last_writes != before.last_writes:
        resource.save(update_fields=["last_writes"])
    return SaveResult(before, resource, clashes, refusals)


@atomic_with_retries
def save_edits(resource: Resource, edits: Sequence[Edit], author: User, page: str, sequence: int) -> list[Edit]:
    """For a caller with no form to show refusals in: one refusal stops them all. It returns the clashes."""
    result = save_typing(resource, edits, author, page, sequence)
    if result.refusals:
        raise PartbookError(" ".join(result.refusals.values()))
    return result.clashes


@atomic_with_retries
def restore_revision(revision: Revision, author: User) -> None:
    lock_records({revision.resource_id, revision.parent_id or revision.resource_id})
    resource = for_change(revision.resource)
    if parent := Resource.objects.live().filter(pk=revision.parent_id or 0).first():
        resource.parent = parent
    values = values_from_json(revision.values)
    refuse_circular_links(resource, values)
    write_revision(resource, values, author)
    note_event([resource], Event.Action.REVERTED, author)


@atomic_with_retries
def move_edition(instance: Resource, work: Resource, author: User) -> None:
    if (instance.level, work.level) != (Level.INSTANCE, Level.WORK):
        raise PartbookError(_("Only an edition can be moved, and only to a work."))
    lock_records([instance.pk, work.pk])
    instance = for_change(instance)
    instance.parent = for_change(work)
    write_revision(instance, instance.draft.values, author)


def refusal_to_change(gone: Resource) -> PartbookError:
    if gone.merged_into:
        message = _("This record has been merged into “%(title)s” (%(id)s). Make your change there.")
        return PartbookError(message % {"title": gone.merged_into, "id": gone.merged_into.identifier})
    return PartbookError(_("This record is in the bin. Take it out to change it."))


def for_change(resource: Resource) -> Resource:
    """As `locked`, but it refuses one that is gone."""
    current = locked(resource)
    if current.deleted_at:
        raise refusal_to_change(current)
    return current


def _deleted_fields(newly_filled: Collection[str]) -> dict[str, str]:
    """A local field can be deleted until it has its first value."""
    if not (local := [key for key in newly_filled if key.startswith(LOCAL_KEY_PREFIX)]):
        return {}
    lock_until_commit(PROFILE, shared=True)
    fields = current_profile().fields
    return {key: _("This field has just been deleted from the catalogue.") for key in local if key not in fields}

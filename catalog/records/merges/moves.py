"""Thousands of editions may move to another Work with nothing else changed, so those are stored all at once."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import F
from django.utils import timezone

from catalog.accounts.models import User
from catalog.database.locks import lock_until_commit
from catalog.database.plain_sql import listed, update
from catalog.records.models import Resource, Revision
from catalog.records.signals import announce
from catalog.schema.models import PROFILE

_COLUMNS = ("id", "parent_id", "working_id", "published_id", "has_draft")


@dataclass
class Move:
    resource: Resource
    # The parents that its draft and its published revision are to have.
    parent: int | None
    published_parent: int | None


def store_moves(moves: Sequence[Move], author: User) -> None:
    """Call it with the resources locked. Their values stay, and so do their titles and references."""
    if not moves:
        return
    lock_until_commit(PROFILE, shared=True)
    now = timezone.now()
    revised = [_revised(move, author) for move in moves]
    new = []
    for published, working in revised:
        if published and published.pk is None and published is not working:
            new.append(published)
        new.append(working)
    Revision.objects.bulk_create(new)
    rows = []
    for move, (published, working) in zip(moves, revised, strict=True):
        resource = move.resource
        resource.parent_id, resource.working, resource.published = move.parent, working, published
        resource.has_draft, resource.modified_at = not working.same_content(published), now
        resource.version += 1
        rows.append({name: getattr(resource, name) for name in _COLUMNS})
    update(Resource, rows)
    numbers = [move.resource.pk for move in moves]
    Resource.objects.filter(pk__in=listed(numbers)).update(modified_at=now, version=F("version") + 1)
    announce(numbers)


def _revised(move: Move, author: User) -> tuple[Revision | None, Revision]:
    """Its published revision and its draft, which are one and the same if both are new and agree."""
    resource, published = move.resource, move.resource.published
    assert resource.working is not None
    working = Revision(resource=resource, parent_id=move.parent, values=resource.working.values, author=author)
    if published is None or published.parent_id == move.published_parent:
        return published, working
    moved = Revision(resource=resource, parent_id=move.published_parent, values=published.values, author=author)
    if moved.same_content(working):
        return working, working
    return moved, working

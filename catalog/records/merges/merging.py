"""Two Works, or two editions, become one. The other keeps its row and its revisions, and leads to the one kept."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.database.deadlocks import atomic_with_retries
from catalog.errors import PartbookError
from catalog.records import states
from catalog.records.cycles import refuse_circles_through
from catalog.records.links import editions_of
from catalog.records.locks import lock_for_merge
from catalog.records.merges.changes import PUBLISHED, WORKING, Changes
from catalog.records.merges.values import Rows
from catalog.records.models import Agent, Event, MergeOrSplit, Resource
from catalog.records.resolving import link_to
from catalog.records.revisions import note_event, update_if_unchanged
from catalog.records.signals import announcing_once
from catalog.schema.description import Level, Ref
from catalog.schema.models import current_profile

Pair = tuple[Resource, Resource]


@atomic_with_retries
@announcing_once()
def merge(kept: Resource, other: Resource, author: User) -> MergeOrSplit:
    lock_for_merge(kept.pk, other.pk)
    kept, other = (Resource.objects.get(pk=one.pk) for one in (kept, other))
    check_mergeable(kept, other)
    pairs = [(kept, other), *filter(None, [works_to_merge(kept, other)])]
    steps, touched = join(pairs, author)
    merge_or_split = MergeOrSplit.objects.create(kept=kept.path, other=other.path, steps=steps, author=author)
    note_event(touched, Event.Action.MERGED, author, merge_or_split)
    states.follow_parents([one.pk for one in touched], author)
    return merge_or_split


def check_mergeable(kept: Resource, other: Resource) -> None:
    if kept == other or kept.level != other.level or kept.level == Level.ITEM:
        raise PartbookError(_("Choose two different works, two different editions or two different names."))
    check_live(kept, other)
    if not may_replace(kept, other):
        message = _("“%(title)s” (%(id)s) has been public and the other is not, so it must be the one to keep.")
        raise PartbookError(message % {"title": other, "id": other.identifier})


def check_live(*things: Resource | Agent) -> None:
    for one in things:
        blanks = {"title": one, "id": one.identifier, "other": one.merged_into}
        if one.merged_into:
            raise PartbookError(_("“%(title)s” (%(id)s) has been merged into “%(other)s”. Undo that first.") % blanks)
        if isinstance(one, Resource) and one.deleted_at:
            raise PartbookError(_("“%(title)s” (%(id)s) is in the bin. Take it out first.") % blanks)


def may_replace(kept: Resource, other: Resource) -> bool:
    """A URI that the public knows must not come to lead to less than it did."""
    return _exposure(kept) >= _exposure(other)


def works_to_merge(kept: Resource, other: Resource) -> Pair | None:
    """The Work of a merged edition goes along if it has no other, or its values would be left behind."""
    ours, theirs = kept.parent, other.parent
    if not ours or not theirs or ours == theirs or editions_of(theirs).exclude(pk=other.pk).exists():
        return None
    return (ours, theirs) if may_replace(ours, theirs) else None


def join(pairs: list[Pair], author: User) -> tuple[dict[str, Any], list[Resource]]:
    """Returns what undoing it needs, and the resources whose history it belongs in."""
    changes = Changes(Rows(current_profile(), {other.path: kept.path for kept, other in pairs}))
    joined = []
    for kept, other in pairs:
        # The values of what is withdrawn must not return to the public by way of a merge.
        sides = [WORKING, PUBLISHED] if other.is_public else [WORKING]
        for name in sides:
            ours, theirs = (changes.of(one.pk).sides[name] for one in (kept, other))
            ours.swap(changes.rows.gains(ours.values, theirs.values, kept.path))
        changes.move_children(other, kept)
        earlier = list(other.replaces.values_list("pk", flat=True))
        joined.append({"kept": kept.pk, "other": other.pk, "sides": sides, "earlier": earlier})
    for kept, other in pairs:
        changes.retarget([other.path], stored_link_to(changes.of(kept.pk).resource))
    touched = changes.save(author)
    for kept, other in pairs:
        other.replaces.update(merged_into=kept)
        update_if_unchanged(changes.of(other.pk).resource, merged_into=kept, deleted_at=timezone.now())
    for kept, _other in pairs:
        refuse_circles_through(kept)
    touched += [changes.of(one.pk).resource for pair in pairs for one in pair]
    return {"joined": joined, "changes": changes.to_json()}, list(dict.fromkeys(touched))


def stored_link_to(target: Resource) -> Ref:
    """It may go into a published revision, so its label owes nothing to a draft."""
    return link_to(target, public=True)


def _exposure(resource: Resource) -> int:
    return resource.is_public + (resource.published_id is not None)

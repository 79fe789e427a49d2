"""One Work, or one edition, becomes two. Each value stays, goes or is had by both, so none is lost."""

from collections.abc import Collection
from dataclasses import dataclass

from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.database.deadlocks import atomic_with_retries
from catalog.errors import PartbookError
from catalog.records import states
from catalog.records.locks import lock_records
from catalog.records.merges.changes import PUBLISHED, WORKING, Changes, Side
from catalog.records.merges.merging import check_live, stored_link_to
from catalog.records.merges.swaps import RowSwap
from catalog.records.merges.values import Rows
from catalog.records.models import Event, MergeOrSplit, Resource
from catalog.records.revisions import Overtaken, note_event, update_if_unchanged
from catalog.records.signals import announcing_once
from catalog.records.starting import create
from catalog.schema.description import Level, Values
from catalog.schema.models import current_profile

# Some of its rows would describe other music, or leave a heading over the wrong performers.
UNDIVIDED = "performers"


@dataclass(frozen=True)
class Division:
    # The numbers of the editions or copies that go to the new one, and of the records whose links are to follow.
    children: Collection[int] = ()
    linking: Collection[int] = ()
    # Rows of the draft, by field and position. Both get every other row. The performers all follow the first.
    staying: Collection[tuple[str, int]] = ()
    going: Collection[tuple[str, int]] = ()


@atomic_with_retries
@announcing_once()
def split(resource: Resource, division: Division, author: User) -> MergeOrSplit:
    """The division is of the resource as the given object has it."""
    lock_records([resource.pk, *division.children, *division.linking])
    changes = Changes(Rows(current_profile()))
    old = changes.of(resource.pk)
    check_live(old.resource)
    if old.resource.version != resource.version:
        raise Overtaken
    children = Resource.objects.live().filter(parent=resource, pk__in=division.children)
    if resource.level == Level.ITEM or not (children or division.linking or division.going):
        raise PartbookError(_("Choose what goes to the new one."))
    draft = old.sides[WORKING].values
    staying, going = _chosen(draft, division.staying), _chosen(draft, set(division.going) - set(division.staying))
    made = create(
        Level(resource.level), _without(draft, staying, changes.rows), author, old.resource.parent, resource.worksheet
    )
    new = changes.of(made.pk)
    # It is published only to carry what is, and then with published values alone.
    carried = children.filter(published__parent=resource)
    if carried and (published := old.sides.get(PUBLISHED)):
        new.sides[PUBLISHED] = Side(_without(published.values, staying, changes.rows), published.parent)
        update_if_unchanged(new.resource, withdrawn=resource.withdrawn or not carried.public().exists())
    for name in new.sides:
        old.sides[name].values = _without(old.sides[name].values, going, changes.rows)
    changes.move_children(resource, made, [child.pk for child in children])
    changes.retarget([resource.path], stored_link_to(made), division.linking, published_too=bool(carried))
    touched = changes.save(author)
    merge_or_split = MergeOrSplit.objects.create(is_split=True, kept=resource.path, other=made.path, author=author)
    note_event(dict.fromkeys([old.resource, new.resource, *touched]), Event.Action.SPLIT, author, merge_or_split)
    states.follow_parents([resource.pk, made.pk, *(one.pk for one in touched)], author)
    return merge_or_split


def _chosen(values: Values, places: Collection[tuple[str, int]]) -> Values:
    chosen = {key: [row for at, row in enumerate(rows) if (key, at) in places] for key, rows in values.items()}
    chosen[UNDIVIDED] = values.get(UNDIVIDED, []) if (UNDIVIDED, 0) in places else []
    return chosen


def _without(values: Values, leaving: Values, rows: Rows) -> Values:
    for key, chosen in leaving.items():
        if key == UNDIVIDED:
            if rows.are_alike(key, values.get(key, []), chosen):
                values = values | {key: []}
            continue
        for row in chosen:
            if found := rows.find(values, key, row):
                values = RowSwap(key, found, None).applied(values)
    return values

"""Undoing an import. What it made goes to the bin, and what it changed goes back, unless a person built on it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import Exists, F, Max, OuterRef, Q
from django.utils import timezone

from catalog.accounts.models import User
from catalog.batching import batches
from catalog.exchange.importing.naming import state_of
from catalog.exchange.importing.pauses import Pauses
from catalog.exchange.importing.report import MOST_LISTED, Report
from catalog.exchange.importing.running import Progress
from catalog.exchange.models import Change, Import, NameChange
from catalog.records import identifiers
from catalog.records.agents import save_agent
from catalog.records.bulk import unpublish_all
from catalog.records.indexing import index_published, reindex_outdated
from catalog.records.models import Agent, Event, Reference, Resource, Revision
from catalog.records.record import with_revisions
from catalog.records.revisions import note_event, update_if_unchanged, write_revision
from catalog.schema.description import Level

T = TypeVar("T")
_UNDONE = Event.Action.IMPORT_UNDONE


def ask_to_undo(run: Import, user: User | None) -> None:
    if run.can_be_undone:
        run.advance(state=Import.State.UNDOING, undone_at=timezone.now(), undone_by=user, percent=0)


def undo(run: Import, tell: Progress) -> None:
    """Hold the import lock. If it is interrupted, calling it again finishes it."""
    _take_back_publishing(run)
    for changes in _steps(list(run.changes.exclude(before=None).values_list("pk", flat=True)), 10):
        with transaction.atomic():
            for change in Change.objects.filter(pk__in=changes):
                _revert(change, run)
                change.delete()
    made = _Made(run)
    numbers = sorted(made.parents)
    for batch in _steps(numbers, 300):
        with transaction.atomic():
            made.notice_edits()
            going = Resource.objects.live().filter(pk__in=[number for number in batch if number not in made.kept])
            gone = list(going)
            # One time for all, by which the bin knows what belongs together.
            going.update(deleted_at=run.undone_at, version=F("version") + 1)
            note_event(gone, _UNDONE, run.undone_by)
        tell((batch[-1] - numbers[0] + 1) / (numbers[-1] - numbers[0] + 1))
    for changes in _steps(list(run.name_changes.order_by("-pk").values_list("pk", flat=True)), 100):
        _revert_names(NameChange.objects.filter(pk__in=changes).select_related("agent").order_by("-pk"))
    Pauses().repeat(reindex_outdated)
    with transaction.atomic():
        # A record that it only updated is no longer what those sources say.
        run.sources.exclude(resource__in=run.changes.values("resource")).delete()
        report = Report.from_json(run.report)
        kept = Resource.objects.anchors().filter(pk__in=run.changes.values("resource")).order_by("pk")
        report.counts["kept"], report.kept = kept.count(), [one.identifier for one in kept[:MOST_LISTED]]
        run.advance(state=Import.State.UNDONE, percent=100, report=report.to_json())


def _take_back_publishing(run: Import) -> None:
    """What it was the first to publish is a draft again, unless something that stays public stands under it."""
    first = run.changes.filter(published_before=None, resource__published=F("after"))
    staying = Resource.objects.public().exclude(pk__in=first.values("resource"))
    above = staying.values_list("published__parent", "published__parent__published__parent")
    needed = {number for pair in above for number in pair}
    numbers = first.exclude(before=None).order_by("-resource").values_list("resource", flat=True)
    for batch in _steps([number for number in numbers if number not in needed], 300):
        with transaction.atomic():
            going = list(first.filter(resource__in=batch).values_list("resource", flat=True))
            unpublish_all(going)
            only_published = run.changes.filter(resource__in=going, before=F("after"))
            note_event([one.resource for one in only_published.select_related("resource")], _UNDONE, run.undone_by)
            only_published.delete()


class _Made:
    """The live resources that an import made, and those of them that must stay."""

    def __init__(self, run: Import) -> None:
        self._seen = Revision.objects.aggregate(last=Max("pk"))["last"] or 0
        # A Work that an earlier undo had to leave, for the sake of this import's editions, goes with the last of them.
        restored = Event.objects.filter(resource=OuterRef("resource"), action=Event.Action.UNDELETED)
        left = Q(~Exists(restored), run__state=Import.State.UNDONE, resource__level=Level.WORK)
        changes = Change.objects.filter(Q(run=run) | left, before=None, resource__deleted_at=None)
        ours = changes.values("resource")
        self.parents: dict[int, int | None] = dict(changes.values_list("resource", "resource__parent"))
        self.kept: set[int] = set()
        self._children: dict[int | None, list[int]] = defaultdict(list)
        for number, parent in self.parents.items():
            self._children[parent].append(number)
        later = changes.exclude(resource__working=F("after")).select_related("after", "resource__working")
        changed = {one.resource_id for one in later.iterator() if not one.after.same_content(one.resource.working)}
        by_people = Revision.objects.filter(author__isnull=False)
        others = Resource.objects.live().exclude(pk__in=ours)
        is_imported = Exists(Change.objects.filter(resource=OuterRef("pk"), before=None))
        touched = Exists(by_people.filter(resource=OuterRef("pk"))) | ~is_imported
        # Another import's records need only the Work that matching gave them, and not this import's editions.
        matched = others.filter(~touched)
        used = {*matched.filter(parent__in=ours).values_list("parent", flat=True), *_linked_from(matched.values("pk"))}
        needed = {number for number, parent in self.parents.items() if parent is None and number in used}
        edited = set(by_people.filter(resource__in=ours).values_list("resource", flat=True))
        self._keep(changed - (needed - edited))
        self._keep(others.filter(touched, parent__in=ours).values_list("parent", flat=True))
        self._keep(others.filter(touched, published__parent__in=ours).values_list("published__parent", flat=True))
        self._keep(_linked_from(others.filter(touched).values("pk")))
        self._keep(used - needed)
        self._keep_alone(needed)

    def notice_edits(self) -> None:
        """People go on working while an undo runs."""
        for revision, number, parent in Revision.objects.filter(pk__gt=self._seen).values_list(
            "pk", "resource", "parent"
        ):
            self._seen = max(self._seen, revision)
            self._keep([number, parent, *_linked_from([number])])

    def _keep(self, numbers: Iterable[int | None]) -> None:
        """A record stays whole, with what it stands under and what it links to."""
        due = list(numbers)
        while due:
            number = due.pop()
            if number is not None and number in self.parents and number not in self.kept:
                self.kept.add(number)
                # One edition of a shared Work does not keep the others.
                is_shared = self.parents[number] is None and len(self._children[number]) > 1
                due += [self.parents[number], *([] if is_shared else self._children[number]), *_linked_from([number])]

    def _keep_alone(self, works: Iterable[int]) -> None:
        due = list(works)
        while due:
            if (number := due.pop()) in self.parents and number not in self.kept:
                self.kept.add(number)
                due += _linked_from([number])


def _linked_from(sources: Iterable[Any]) -> list[int]:
    links = Reference.objects.filter(source__in=sources, uri__regex=f"^({'|'.join(Level.values)})s/")
    return [identifiers.parse(uri)[1] for uri in links.values_list("uri", flat=True)]


def _revert(change: Change, run: Import) -> None:
    resource = with_revisions().get(pk=change.resource_id)
    before, after, now = (resource.describe(one) for one in (change.before, change.after, resource.working))
    untouched = [key for key in before.values | after.values if now.rows(key) == after.rows(key)]
    values = {key: rows for key, rows in (now.values | {key: before.rows(key) for key in untouched}).items() if rows}
    if values != now.values:
        write_revision(resource, values, None)
    earlier = change.published_before
    if earlier and resource.published_id == change.after_id:
        assert resource.working is not None
        update_if_unchanged(resource, published=earlier, has_draft=not resource.working.same_content(earlier))
        index_published(resource)
    note_event([resource], _UNDONE, run.undone_by)


@transaction.atomic
def _revert_names(changes: Iterable[NameChange]) -> None:
    changes = list(changes)
    uses = Reference.objects.filter(uri__in=[one.agent.path for one in changes], source__deleted_at=None)
    used = set(uses.values_list("uri", flat=True).distinct())
    agents = {one.agent_id: one.agent for one in changes}
    unused = []
    for change in changes:
        agent = agents[change.agent_id]
        if state_of(agent) != change.after:
            continue
        if change.before:
            for name, value in change.before.items():
                setattr(agent, name, value)
            save_agent(agent, one_of_many=True)
        elif agent.path not in used:
            unused.append(agent.pk)
    Agent.objects.filter(pk__in=unused).update(retired=True)


def _steps(things: Sequence[T], size: int) -> Iterator[Sequence[T]]:
    pauses = Pauses()
    for step in batches(things, size):
        yield step
        pauses.make_way()

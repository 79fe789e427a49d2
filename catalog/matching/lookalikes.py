"""What we already have that is like the new Work, edition or names in a cataloguer's record."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.database.deadlocks import atomic_with_retries
from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.matching import deciding
from catalog.matching.apart import Thing, kind_of
from catalog.matching.candidates import similar_editions, similar_names, similar_works
from catalog.matching.models import Kind, Match, Reason
from catalog.matching.verdicts import Relationship
from catalog.records import identifiers
from catalog.records.locks import NAMES, lock_for_merge, lock_records
from catalog.records.merges.changes import Changes
from catalog.records.merges.merging import works_to_merge
from catalog.records.merges.values import Rows
from catalog.records.models import Agent, Reference, Resource
from catalog.records.people import Person, agents_at
from catalog.records.record import Record
from catalog.records.resolving import with_current_names
from catalog.schema.description import Ref
from catalog.schema.models import current_profile

_MOST_OF_EACH, _MOST_NAMES = 3, 12


@dataclass(frozen=True)
class Lookalike:
    new: Thing
    ours: Thing
    reason: Reason
    detail: str = ""

    @property
    def key(self) -> str:
        return f"{self.new.identifier}-{self.ours.identifier}"

    @property
    def kind(self) -> str:
        return kind_of(self.new)

    def is_queued(self) -> bool:
        return Match.objects.between(self.kind, self.new.pk, self.ours.pk).exists()

    def queue(self) -> None:
        Match.objects.propose(self.kind, [(self.new.pk, self.ours.pk, self.reason, self.detail)])


def lookalikes_in(record: Record) -> list[Lookalike]:
    """Only what has never been published is new. An edition comes first, since using ours settles its Work too."""
    return [*_editions(record), *_works(record), *_names(record)]


def lock_for_answer(key: str, main_resource: Resource) -> None:
    """All that an answer about the lookalike with that key may change, in the usual order."""
    numbers = [main_resource.pk]
    for identifier in key.split("-")[:2]:
        kind, number = identifiers.parse(identifier)
        if kind == Kind.AGENT:
            lock_until_commit(NAMES)
        else:
            numbers.append(number)
    lock_records(numbers)


def is_settled(action: str, key: str, record: Record) -> bool:
    """Whether that answer about the lookalike with that key is in force already, as after a double click."""
    first, _dash, second = key.partition("-")
    ours = deciding.thing_named(second)
    kind, number = identifiers.parse(first)
    if ours is None or kind != kind_of(ours):
        return False
    if action == "apart":
        return Match.objects.between(kind, number, ours.pk).apart().exists()
    if action != "use":
        return False
    if isinstance(ours, Resource):
        return ours.replaces.filter(pk=number).exists()
    named = {agent.pk for agent in _agents_in(record)}
    return ours.pk in named and number not in named


@atomic_with_retries
def use_ours(lookalike: Lookalike, record: Record, author: User) -> None:
    """For a cataloguer, it changes drafts alone."""
    new, ours = lookalike.new, lookalike.ours
    if isinstance(new, Resource) and isinstance(ours, Resource):
        lock_for_merge(ours.pk, new.pk)
        new, ours = Resource.objects.get(pk=new.pk), Resource.objects.get(pk=ours.pk)
        going = [new, *(works_to_merge(ours, new) or ())[1:]]
        linked = Reference.objects.filter(uri__in=[one.path for one in going], published=True)
        if not author.is_supervisor and (any(one.published_id for one in going) or linked.exists()):
            raise PartbookError(_("That would change a published record, so ask a supervisor."))
        deciding.merge(ours, new, author)
    elif isinstance(new, Agent) and isinstance(ours, Agent):
        lock_until_commit(NAMES)
        changes, person = Changes(Rows(current_profile())), Person.of(new)
        numbers = [one.pk for one in record.resources]
        changes.retarget(person.uris(), Ref(ours.name, ours.path, ours.type), numbers, published_too=False)
        changes.save(author)
        is_bare = not (new.variants or new.note or person.outside_uris() or person.see_also(public=False))
        if is_bare and not Reference.objects.filter(uri__in=person.uris()).exists():
            Agent.objects.filter(pk=new.pk).update(retired=True)


def _editions(record: Record) -> Iterator[Lookalike]:
    if record.instance and not record.instance.published_id:
        for edition, verdict in similar_editions(record.instance.draft, record.instance.pk, _MOST_OF_EACH):
            yield Lookalike(record.instance, edition, verdict.reason, verdict.detail)


def _works(record: Record) -> Iterator[Lookalike]:
    if not record.work.published_id:
        work, *editions = with_current_names([one.draft for one in record.resources[:2]])
        same = [
            pair for pair in similar_works(work, editions, record.work.pk) if pair[1].relationship == Relationship.SAME
        ]
        yield from (
            Lookalike(record.work, one, verdict.reason, verdict.detail) for one, verdict in same[:_MOST_OF_EACH]
        )


def _agents_in(record: Record) -> list[Agent]:
    named = (row.ref("agent") for one in record.resources for row in one.draft.rows("contribution"))
    local = agents_at(ref.uri for ref in named if ref and ref.is_own)
    return list(dict.fromkeys(local.values()))


def _names(record: Record) -> Iterator[Lookalike]:
    for agent in _agents_in(record)[:_MOST_NAMES]:
        if not Person.of(agent).named_in(public=True).exists():
            for other, _likeness in similar_names(agent.name, agent.type, agent.pk, _MOST_OF_EACH):
                yield Lookalike(agent, other, Reason.NAME)

"""What a supervisor can say of two Works, editions or names."""

from collections.abc import Callable, Collection

from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.database.deadlocks import atomic_with_retries
from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.matching.apart import Thing, decision_between, kept_apart, kind_of, matches_of, refuse_against
from catalog.matching.models import Kind, Match
from catalog.records import identifiers
from catalog.records.locks import NAMES, lock_for_merge, lock_records
from catalog.records.merges import merging, names, splitting, undoing
from catalog.records.models import Agent, MergeOrSplit, Resource, SeeAlso
from catalog.records.people import Person
from catalog.records.record import with_revisions
from catalog.records.revisions import write_revision
from catalog.schema.description import Row

# The links that make two Works one family.
FAMILY_LINKS = ("arrangement_of", "part_of")


def thing_named(identifier: str) -> Thing | None:
    kind, number = identifiers.parse(identifier)
    if kind == Kind.AGENT:
        return Agent.objects.filter(pk=number, retired=False).first()
    return with_revisions().named(identifier).filter(level__in=Kind.values).first()


def merge_of(kept: Thing, other: Thing) -> MergeOrSplit | None:
    """The merge in force that made the two one."""
    return MergeOrSplit.objects.filter(kept=kept.path, other=other.path, is_split=False, undone_at=None).first()


@atomic_with_retries
def merge(kept: Thing, other: Thing, author: User) -> MergeOrSplit:
    """Asked for twice, as by a double click, it is done once."""
    if isinstance(kept, Resource):
        lock_for_merge(kept.pk, other.pk)
    _lock_and_refresh(kept, other)
    if done := merge_of(kept, other):
        return done
    refuse_against(decision_between(kept, other))
    if isinstance(kept, Agent) and isinstance(other, Agent):
        merge_or_split = names.merge_names(kept, other, author)
    else:
        assert isinstance(kept, Resource)
        assert isinstance(other, Resource)
        merge_or_split = merging.merge(kept, other, author)
    for pair in merge_or_split.steps.get("joined", [{"kept": kept.pk, "other": other.pk}]):
        kind = kind_of(kept) if pair["kept"] == kept.pk else Kind.WORK
        _pass_on_questions(kind, pair["kept"], pair["other"])
    return merge_or_split


@atomic_with_retries
def keep_apart(one: Thing, other: Thing, author: User) -> None:
    _lock_and_refresh(one, other)
    merging.check_live(one, other)
    Match.objects.propose(kind_of(one), [(one.pk, other.pk, "", "")])
    undecided = Match.objects.between(kind_of(one), one.pk, other.pk).filter(decided_at=None)
    undecided.update(decided_at=timezone.now(), decided_by=author)


@atomic_with_retries
def ask_again(one: Thing, other: Thing) -> None:
    """A pair that nothing but a person ever put together is simply forgotten."""
    _lock_and_refresh(one, other)
    merging.check_live(one, other)
    decided = matches_of(one, other).apart()
    decided.filter(reason="").delete()
    decided.update(decided_at=None, decided_by=None)


@atomic_with_retries
def relate(one: Thing, other: Thing, key: str, author: User) -> None:
    """They are not the same, but linked: names by a see-also, and a Work, in its draft, by the field `key`."""
    keep_apart(one, other, author)
    if isinstance(one, Agent) and isinstance(other, Agent):
        if Person.of(other) not in Person.of(one).see_also(public=False):
            SeeAlso.objects.create(first=one, second=other)
    elif isinstance(other, Resource) and kind_of(other) == Kind.WORK and key in FAMILY_LINKS:
        work = with_revisions().get(pk=one.pk)
        rows = work.draft.rows(key)
        if not any(ref.uri == other.path for row in rows for ref in row.refs()):
            write_revision(work, work.draft.values | {key: [*rows, Row(target=merging.stored_link_to(other))]}, author)
    else:
        raise PartbookError(_("These two cannot be linked in that way."))


@atomic_with_retries
def split(resource: Resource, division: splitting.Division, author: User) -> MergeOrSplit:
    return _split_off(resource, splitting.split(resource, division, author), author)


@atomic_with_retries
def split_name(
    agent: Agent, name: str, records: Collection[int], variants: Collection[str], author: User
) -> MergeOrSplit:
    return _split_off(agent, names.split_name(agent, name, records, variants, author), author)


@atomic_with_retries
def split_once(thing: Thing, form: str, make_split: Callable[[], MergeOrSplit]) -> MergeOrSplit:
    """`form` is a digest of what was asked for. However often that is sent, it makes one split."""
    _lock(thing)
    last = MergeOrSplit.objects.filter(kept=thing.path, is_split=True, undone_at=None).order_by("pk").last()
    if last and last.steps.get("form") == form:
        return last
    done = make_split()
    done.steps["form"] = form
    done.save(update_fields=["steps"])
    return done


@atomic_with_retries
def undo(merge_or_split: MergeOrSplit, author: User) -> None:
    """What is undone already stays so."""
    undoing.lock_for_undo(merge_or_split)
    if MergeOrSplit.objects.filter(pk=merge_or_split.pk).exclude(undone_at=None).exists():
        return
    if merge_or_split.is_split:
        # It takes back the split's own decision, but none about a third that either has taken in since.
        Match.objects.between(merge_or_split.level, *merge_or_split.numbers).delete()
        [(_done, kept, other)] = MergeOrSplit.with_both([merge_or_split])
        refuse_against(decision_between(kept, other))
    undoing.undo(merge_or_split, author)


def _lock(*things: Thing) -> None:
    if isinstance(things[0], Agent):
        lock_until_commit(NAMES)
    else:
        lock_records([thing.pk for thing in things])


def _lock_and_refresh(*things: Thing) -> None:
    _lock(*things)
    for thing in things:
        thing.refresh_from_db()


def _split_off(old: Thing, merge_or_split: MergeOrSplit, author: User) -> MergeOrSplit:
    new = thing_named(merge_or_split.other)
    assert new is not None
    keep_apart(old, new, author)
    return merge_or_split


def _pass_on_questions(kind: str, kept: int, other: int) -> None:
    """What looked like the one that is gone looks like the one that is kept."""
    open_questions = Match.objects.involving(kind, [other]).filter(decided_at=None)
    thirds = [(match.first + match.second - other, match) for match in open_questions]
    apart = kept_apart(kind).get(kept, set())
    Match.objects.propose(kind, [(kept, third, one.reason, one.detail) for third, one in thirds if third not in apart])
    settled = Match.objects.involving(kind, [kept]).involving(kind, apart)
    settled.filter(decided_at=None).delete()

"""What someone said is not the same. It holds for whatever either has since been merged with."""

from collections import defaultdict

from django.utils.translation import gettext as _

from catalog.errors import PartbookError
from catalog.matching.models import Kind, Match, MatchQuerySet
from catalog.records import identifiers
from catalog.records.models import Agent, Resource

Thing = Resource | Agent


def kind_of(thing: Thing) -> str:
    return identifiers.parse(thing.identifier)[0]


def matches_of(one: Thing, other: Thing) -> MatchQuerySet:
    """Between the two, or anything that has been merged into either."""
    ours, theirs = ([thing.pk, *thing.replaces.values_list("pk", flat=True)] for thing in (one, other))
    return Match.objects.involving(kind_of(one), ours).involving(kind_of(one), theirs)


def decision_between(one: Thing, other: Thing) -> Match | None:
    """The decision that keeps the two apart. Two editions cannot be one if their Works are not."""
    if decision := matches_of(one, other).apart().order_by("decided_at").first():
        return decision
    if isinstance(one, Resource) and isinstance(other, Resource) and one.parent_id != other.parent_id:
        assert one.parent is not None
        assert other.parent is not None
        return decision_between(one.parent, other.parent)
    return None


def refuse_against(decision: Match | None) -> None:
    if decision:
        advice = _("A supervisor can take that back, under Matches → Not the same.")
        raise PartbookError(f"{decision.in_words} {advice}")


def check_move(edition: Resource, work: Resource | None) -> None:
    """A misfiled edition may cross between two Works that are kept apart. The last one would make them one."""
    old = edition.parent
    if not old or not work or old == work or kind_of(old) != Kind.WORK or kind_of(work) != Kind.WORK:
        return
    if not Resource.objects.live().filter(parent=old).exclude(pk=edition.pk).exists():
        refuse_against(decision_between(old, work))


def kept_apart(kind: str) -> dict[int, set[int]]:
    """For the number of each Work, edition or name, those that it must not be joined to or proposed with."""
    decided = Match.objects.apart().filter(kind=kind)
    things = Agent.objects.all() if kind == Kind.AGENT else Resource.objects.all()
    # For IS NOT NULL, SQLite would read the whole table, while a merge holds its write lock.
    merged = things.filter(merged_into__gt=0)
    today = dict(merged.values_list("pk", "merged_into"))
    apart: dict[int, set[int]] = defaultdict(set)
    for pair in decided.values_list("first", "second"):
        one, other = (today.get(number, number) for number in pair)
        if one != other:
            apart[one].add(other)
            apart[other].add(one)
    return dict(apart)

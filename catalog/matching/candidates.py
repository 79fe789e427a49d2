"""What the catalogue already has that looks like a new Work, edition or name.

`exclude` is the number of the record or name itself. What a person has kept apart from it is left out too.
"""

from collections.abc import Iterable

from catalog.matching.apart import kept_apart
from catalog.matching.comparing import compare
from catalog.matching.evidence import evidence_of
from catalog.matching.keys import edition_digests, edition_marks, name_digests, work_digests
from catalog.matching.models import Kind, Reason
from catalog.matching.stored import numbers_with, stored_evidence
from catalog.matching.verdicts import Relationship, Verdict
from catalog.music.names import Likeness, body_key, likeness_to
from catalog.music.transliteration import latin, sound
from catalog.records.models import Agent, Resource
from catalog.records.record import with_revisions
from catalog.records.resolving import with_current_names
from catalog.schema.description import Description, Level

_MOST_READ, _MOST_NAMES = 60, 500
_IN_ANY_IMPRINT = """
    and und chez cie son sons sohn fils freres ltd inc edition editions edizioni ekdoseis verlag musikverlag
    music musique musica musik musicales press publishing publishers publications company publisher not identified"""


def similar_works(
    work: Description, editions: Iterable[Description] = (), exclude: int | None = None, limit: int = 5
) -> list[tuple[Resource, Verdict]]:
    """The same Work first, then others of its family."""
    ours = evidence_of(with_current_names([work])[0], editions)
    found = {}
    for number, each in stored_evidence(_likeliest(Kind.WORK, work_digests(ours), exclude, _MOST_READ)):
        if verdicts := [verdict for theirs in each if (verdict := compare(ours, theirs))]:
            found[number] = min(verdicts, key=_rank)
    best = sorted(found, key=lambda number: _rank(found[number]))[:limit]
    resources = with_revisions().in_bulk(best)
    return [(resources[number], found[number]) for number in best]


def similar_editions(
    edition: Description, exclude: int | None = None, limit: int = 5
) -> list[tuple[Resource, Verdict]]:
    numbers = _likeliest(Kind.INSTANCE, edition_digests(edition), exclude, _MOST_NAMES)
    stored = with_revisions().live().filter(pk__in=numbers, level=Level.INSTANCE).order_by("pk")
    found = [(other, verdict) for other in stored if (verdict := compare_editions(edition, other.draft))]
    return sorted(found, key=lambda pair: _rank(pair[1]))[:limit]


def compare_editions(ours: Description, theirs: Description) -> Verdict | None:
    """A plate number means something only with its publisher, and the volumes of a set may share an ISBN."""
    marks = {(reason, number) for reason, number, _shown in edition_marks(theirs)}
    for reason, number, shown in edition_marks(ours):
        if (reason, number) in marks and (reason != Reason.PLATE or publisher_words(ours) & publisher_words(theirs)):
            return Verdict(Relationship.SAME, reason == Reason.ISMN, reason, shown)
    return None


def similar_names(
    heading: str, agent_type: str, exclude: int | None = None, limit: int = 5
) -> list[tuple[Agent, Likeness]]:
    numbers = _likeliest(Kind.AGENT, name_digests([heading]), exclude, _MOST_NAMES)
    agents = Agent.objects.live().filter(pk__in=numbers)
    found = [(agent, likeness) for agent in agents if (likeness := _likeness(heading, agent_type, agent))]
    return sorted(found, key=lambda pair: -pair[1])[:limit]


def _likeness(heading: str, agent_type: str, agent: Agent) -> Likeness:
    forms = [agent.name, *agent.variants]
    if agent_type == agent.type == Agent.Type.PERSON:
        return likeness_to(heading, forms)
    if body_key(heading) not in map(body_key, forms):
        return Likeness.DIFFERENT
    return Likeness.SAME if agent_type == agent.type else Likeness.POSSIBLE


def _likeliest(kind: Kind, digests: set[int], exclude: int | None, most: int) -> list[int]:
    found = numbers_with(digests, most)
    found.pop(exclude or 0, None)
    apart = kept_apart(kind).get(exclude, set()) if exclude and found else set()
    return [number for number, _weight in found.most_common() if number not in apart][:most]


def publisher_words(edition: Description) -> set[str]:
    words = latin(" ".join(edition.texts("publication"))[:300]).split()
    return {sound(word) for word in words if len(word) > 2} - set(map(sound, _IN_ANY_IMPRINT.split()))


def _rank(verdict: Verdict) -> tuple[bool, bool, int]:
    return verdict.relationship != Relationship.SAME, not verdict.sure, list(Reason).index(verdict.reason)

"""Sorts many records into Works and families, in time that grows with their number and no faster."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from catalog.matching.comparing import (
    Numbers,
    bond_between,
    compare,
    conflicts,
    keys_conflict,
    numbers_conflict,
    own_key,
)
from catalog.matching.doubts import may_be_two_versions
from catalog.matching.evidence import Evidence
from catalog.matching.keys import work_keys
from catalog.matching.models import Reason
from catalog.matching.verdicts import Relationship, Verdict
from catalog.music.keys import Key
from catalog.music.names import Likeness, compare_names, group_names

# Among the records that share a key, in an order that brings like to like, each meets this many before it.
_NEIGHBOURS = 5
_MOST_VERSIONS = 8
_STRENGTH = {reason: rank for rank, reason in enumerate(Reason)}
Tie = tuple[int, int, Verdict]


@dataclass
class Clusters:
    """Records are named by their place in the input."""

    # For each record, the first record of its Work.
    works: list[int]
    # For each record, the one that stands for its family: the likeliest to be the whole original.
    families: list[int]
    # The same, by sure ties and the books of a set alone. Only these may be stated as links.
    originals: list[int]
    # Pairs of Works that are probably one, by their first records.
    likely: list[Tie]
    # Records that fit two stored Works which a person has kept apart, each with the numbers of those.
    between: dict[int, tuple[int, int]]


@dataclass(slots=True)
class _Group:
    """All that its members say, so that a conflict is seen through a chain of them too."""

    numbers: Numbers
    key: Key | None
    composer: str
    stored: set[int] = field(default_factory=set)


class _Groups:
    def __init__(self, records: Sequence[Evidence], stored: Mapping[int, int], apart: Mapping[int, set[int]]) -> None:
        self._records, self._stored, self._apart = records, stored, apart
        self._above = list(range(len(records)))
        self._groups: dict[int, _Group] = {}

    def first(self, place: int) -> int:
        above = self._above
        while above[place] != place:
            above[place] = above[above[place]]
            place = above[place]
        return place

    def said_by(self, first: int) -> _Group:
        if first not in self._groups:
            one = self._records[first]
            stored = {self._stored[first]} if first in self._stored else set()
            return _Group(one.numbers, own_key(one), one.composer, stored)
        return self._groups[first]

    def may_join(self, one: int, other: int) -> bool:
        ours, theirs = self.said_by(self.first(one)), self.said_by(self.first(other))
        if numbers_conflict(ours.numbers, theirs.numbers) or keys_conflict(ours.key, theirs.key):
            return False
        composers = {ours.composer, theirs.composer} - {""}
        if len(composers) == 2 and compare_names(*composers) == Likeness.DIFFERENT:
            return False
        fewer, more = sorted((ours.stored, theirs.stored), key=len)
        return all(self._apart.get(number, set()).isdisjoint(more) for number in fewer)

    def join(self, one: int, other: int) -> None:
        first, later = sorted((self.first(one), self.first(other)))
        if first != later:
            ours, theirs = self.said_by(first), self.said_by(later)
            key = theirs.key if ours.key is None or (ours.key.assumed and theirs.key) else ours.key
            fewer, more = sorted((ours.stored, theirs.stored), key=len)
            more |= fewer
            self._groups[first] = _Group(ours.numbers | theirs.numbers, key, ours.composer or theirs.composer, more)
            self._groups.pop(later, None)
            self._above[later] = first


def cluster(
    records: Sequence[Evidence],
    *,
    variants: Mapping[str, Sequence[str]] | None = None,
    stored: Mapping[int, int] | None = None,
    together: Iterable[tuple[int, int]] = (),
    declared: Collection[int] = (),
    apart: Mapping[int, set[int]] | None = None,
) -> Clusters:
    """`variants` is authority data for names, and `together` the pairs that are known to be of one Work.

    `stored` gives the number of the stored Work for those records that have one. Two stored Works are never made
    one, and those that a person has kept `apart` do not meet in a family either. Nor are two made one whose
    file has `declared` them to be two, as BIBFRAME does.
    """
    records, stored = with_usual_composers(records, variants), stored or {}
    works, kin, families = (_Groups(records, stored, apart or {}) for _each in range(3))
    for one, other in together:
        for groups in (works, kin, families):
            groups.join(one, other)
    said = {works.first(place) for place in declared}
    ties = sorted(_ties(records), key=_weakness)
    between = _between(ties, stored, apart or {})
    torn = _torn(records, ties) | between.keys()
    undecided = torn | _between_versions(records, ties)
    likely: list[Tie] = []
    # The fullest statement of each Work's version, since a silent record would be like any other.
    versions: dict[int, list[Evidence]] = {}
    for one, other, verdict in ties:
        if (one in torn or other in torn) and _facts(records[one]) != _facts(records[other]):
            if verdict.relationship == Relationship.SAME:
                likely.append((one, other, verdict))
            continue
        if families.first(one) != families.first(other):
            if not families.may_join(one, other):
                continue
            families.join(one, other)
        if verdict.sure or verdict.relationship == Relationship.SET:
            kin.join(one, other)
        ours, theirs = works.first(one), works.first(other)
        if verdict.relationship != Relationship.SAME or ours == theirs:
            continue
        own, others = (versions.get(first, [records[first]]) for first in (ours, theirs))
        if any(bond_between(a, b) != Relationship.SAME for a in own for b in others):
            continue
        both_stored = works.said_by(ours).stored and works.said_by(theirs).stored
        is_sure = verdict.sure and not any(may_be_two_versions(a, b) for a in own for b in others)
        if is_sure and not both_stored and not said >= {ours, theirs} and undecided.isdisjoint((one, other)):
            works.join(ours, theirs)
            if ours in said or theirs in said:
                said.add(works.first(ours))
            versions[works.first(ours)] = list({_version(each): each for each in own + others}.values())[
                :_MOST_VERSIONS
            ]
        else:
            likely.append((one, other, verdict))
    places = range(len(records))
    ranked = sorted(places, key=lambda place: (_distance(records[place]), place not in stored))
    firsts = [works.first(place) for place in places]
    return Clusters(firsts, _heads(families, ranked), _heads(kin, ranked), _fewest(likely, firsts), between)


def _heads(groups: _Groups, ranked: list[int]) -> list[int]:
    """For each record, the one of its group that ranks first."""
    heads: dict[int, int] = {}
    for place in ranked:
        heads.setdefault(groups.first(place), place)
    return [heads[groups.first(place)] for place in range(len(ranked))]


def with_usual_composers(records: Sequence[Evidence], variants: Mapping[str, Sequence[str]] | None) -> list[Evidence]:
    people = group_names({one.composer for one in records if one.composer}, variants)
    usual = []
    for one in records:
        person, likeness = people.get(one.composer, ("", Likeness.SAME))
        if person != one.composer:
            one = one._replace(composer=person, is_doubtful=one.is_doubtful or likeness != Likeness.SAME)
        usual.append(one)
    return usual


def _ties(records: Sequence[Evidence]) -> Iterator[Tie]:
    first_alike: dict[Evidence, int] = {}
    by_composer: dict[str, list[int]] = defaultdict(list)
    identified: dict[str, int] = {}
    for place, one in enumerate(records):
        twin = first_alike.setdefault(one, place)
        if twin == place:
            by_composer[one.composer].append(place)
            twin = identified.setdefault(one.identifier, place) if one.identifier else place
        if twin != place and (verdict := compare(records[twin], one)):
            yield twin, place, verdict
    del first_alike
    for places in by_composer.values():
        if len(places) > 1:
            for one_place, other_place in _pairs(records, places):
                if verdict := compare(records[one_place], records[other_place]):
                    yield one_place, other_place, verdict


def _pairs(records: Sequence[Evidence], places: list[int]) -> list[tuple[int, int]]:
    """The pairs of one composer's records that are worth comparing."""
    sharing: dict[str, list[int]] = defaultdict(list)
    for place in sorted(places, key=lambda place: _order(records[place])):
        for key in work_keys(records[place]):
            sharing[key].append(place)
    pairs = set()
    for block in sharing.values():
        original = min(block, key=lambda place: _distance(records[place])) if len(block) > _NEIGHBOURS else block[0]
        for position, place in enumerate(block):
            for other in (original, *block[max(position - _NEIGHBOURS, 0) : position]):
                if other != place:
                    pairs.add((min(place, other), max(place, other)))
    return sorted(pairs)


def _order(one: Evidence) -> tuple[object, ...]:
    name = one.names[0].words if one.names else ()
    return name, sorted(one.numbers), one.book, one.is_excerpt, one.is_arranged, sorted(one.medium), one.part, one.forms


def _version(one: Evidence) -> tuple[object, ...]:
    people = one.arrangers, one.translators, one.other_makers
    return one.medium, one.any_scorings, one.voices, one.languages, one.forms, one.book, one.part, people


def _distance(one: Evidence) -> tuple[bool, bool, int, bool, bool]:
    """From the whole, original work."""
    is_piece = bool(one.forms) and one.form not in ("Operas", "Oratorios")
    return one.is_excerpt or one.may_be_piece, one.is_arranged, one.book, one.is_translation, is_piece


def _weakness(tie: Tie) -> tuple[bool, bool, int]:
    return not tie[2].sure, tie[2].relationship != Relationship.SAME, _STRENGTH[tie[2].reason]


def _facts(one: Evidence) -> tuple[Numbers, Key | None]:
    return one.numbers, own_key(one)


def _torn(records: Sequence[Evidence], ties: list[Tie]) -> set[int]:
    """Those that would match two that conflict, as "Ave Maria" is for op. 12 and for op. 52."""
    matched: dict[int, list[int]] = defaultdict(list)
    for one, other, verdict in ties:
        if verdict.reason != Reason.IDENTIFIER and _facts(records[one]) != _facts(records[other]):
            matched[one].append(other)
            matched[other].append(one)
    return {
        place
        for place, others in matched.items()
        if any(conflicts(records[a], records[b]) for at, a in enumerate(others[:12]) for b in others[:at])
    }


def _between_versions(records: Sequence[Evidence], ties: list[Tie]) -> set[int]:
    """Those that say too little to choose, as "Sonata, op. 120" is beside one for clarinet and one for viola."""
    matched: dict[int, dict[object, Evidence]] = defaultdict(dict)
    for one, other, verdict in ties:
        if verdict.sure and verdict.relationship == Relationship.SAME:
            matched[one][_version(records[other])] = records[other]
            matched[other][_version(records[one])] = records[one]
    found = set()
    for place, versions in matched.items():
        pairs = combinations(list(versions.values())[:_MOST_VERSIONS], 2)
        if any(bond_between(one, other) != Relationship.SAME for one, other in pairs):
            found.add(place)
    return found


def _between(ties: list[Tie], stored: Mapping[int, int], apart: Mapping[int, set[int]]) -> dict[int, tuple[int, int]]:
    """Those that are sure to be each of two Works which a person has told apart. Only a person can say which."""
    matched: dict[int, set[int]] = defaultdict(set)
    for one, other, verdict in ties if apart else ():
        if verdict.sure and verdict.relationship == Relationship.SAME and (one in stored) != (other in stored):
            new, known = (other, one) if one in stored else (one, other)
            matched[new].add(stored[known])
    found = {}
    for place, works in matched.items():
        for one, other in combinations(sorted(works), 2):
            if other in apart.get(one, ()):
                found[place] = one, other
    return found


def _fewest(likely: list[Tie], firsts: list[int]) -> list[Tie]:
    """Three Works that are probably one make two questions, not three."""
    above: dict[int, int] = {}

    def first(place: int) -> int:
        while place in above:
            above[place] = above.get(above[place], above[place])
            place = above[place]
        return place

    kept = []
    for one, other, verdict in likely:
        ours, theirs = first(firsts[one]), first(firsts[other])
        if ours != theirs:
            above[max(ours, theirs)] = min(ours, theirs)
            kept.append((firsts[one], firsts[other], verdict))
    return kept

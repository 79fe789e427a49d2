"""The stored keys, by which candidates are found in a large catalogue without reading it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from django.db.models import F, Window
from django.db.models.functions import RowNumber

from catalog.batching import batches
from catalog.database.loading import insert_rows
from catalog.database.plain_sql import listed
from catalog.matching.evidence import FIELDS_BESIDE, FIELDS_READ, Evidence, evidence_of
from catalog.matching.keys import edition_digests, name_digests, work_digests
from catalog.matching.models import Kind, MatchKey
from catalog.records import pending
from catalog.records.followers import Follower, Write
from catalog.records.models import Agent, Resource
from catalog.records.resolving import with_current_names
from catalog.schema.description import Description, Level, values_from_json

# A Work is known by its own description and by the titles of its first few editions.
_EDITIONS_READ = 4
_NUMBERS = ["ismn", "isbn", "plate_number"]
_KEYS_READ = {name.partition(".")[2] for name in FIELDS_READ}.union(_NUMBERS, FIELDS_BESIDE)


def numbers_with(digests: Iterable[int], most_each: int) -> Counter[int]:
    """The Works, editions or names that have any of the keys. Those with more, and rarer ones, count for more."""
    found: Counter[int] = Counter()
    for some in batches(digests):
        sharing: dict[int, list[int]] = defaultdict(list)
        for digest, number in MatchKey.objects.filter(digest__in=some).values_list("digest", "number"):
            sharing[digest].append(number)
        for numbers in sharing.values():
            found.update(dict.fromkeys(sorted(numbers)[:most_each], 1 + 1000 // len(numbers)))
    return found


def stored_evidence(numbers: Iterable[int]) -> Iterator[tuple[int, list[Evidence]]]:
    """For those of the Works that are live, as their drafts have them."""
    for some in batches(numbers):
        found = Resource.objects.live().filter(pk__in=some, level=Level.WORK).order_by("pk")
        works = {pk: _described(Level.WORK, values) for pk, values in found.values_list("pk", "working__values")}
        below = Resource.objects.live().filter(parent__in=list(works))
        first = below.annotate(place=Window(RowNumber(), partition_by=F("parent"), order_by="pk"))
        editions: dict[int, list[Description]] = defaultdict(list)
        for parent, values in first.filter(place__lte=_EDITIONS_READ).values_list("parent", "working__values"):
            editions[parent].append(_described(Level.INSTANCE, values))
        for number, work in zip(works, with_current_names(list(works.values())), strict=True):
            each = [evidence_of(work, [edition]) for edition in editions[number]] or [evidence_of(work)]
            yield number, list(dict.fromkeys(each))


def _prepare(numbers: list[int], _kind: pending.Kind) -> Write:
    changed = list(Resource.objects.filter(pk__in=numbers).exclude(level=Level.ITEM).values_list("pk", "parent"))
    works = {parent or number for number, parent in changed}
    keys = {number: set[int]().union(*map(work_digests, each)) for number, each in stored_evidence(works)}
    editions = [number for number, parent in changed if parent]
    edition_keys = {}
    for number, values in Resource.objects.live().filter(pk__in=editions).values_list("pk", "working__values"):
        if values and values.keys() & _NUMBERS:
            edition_keys[number] = edition_digests(_described(Level.INSTANCE, values))
    write_works = _replacement(Kind.WORK, works, keys)
    write_editions = _replacement(Kind.INSTANCE, editions, edition_keys)

    def write() -> None:
        write_works()
        write_editions()

    return write


MATCH_KEYS = Follower("match keys", set(pending.Kind), _prepare)


def index_agents(agents: Iterable[Agent]) -> None:
    """Saving an Agent calls this. Making many at once does not."""
    for some in batches(agents):
        keys = {agent.pk: name_digests([agent.name, *agent.variants]) for agent in some}
        write = _replacement(Kind.AGENT, list(keys), keys)
        write()


def _described(level: Level, values: dict[str, Any] | None) -> Description:
    return Description(
        level, values_from_json({key: rows for key, rows in (values or {}).items() if key in _KEYS_READ})
    )


def _replacement(kind: Kind, numbers: Collection[int], keys: dict[int, set[int]]) -> Write:
    """Most changes leave the keys as they were, and then nothing is written."""
    wanted = {(number, digest) for number, digests in keys.items() for digest in digests}
    surplus = []
    stored = MatchKey.objects.filter(kind=kind, number__in=numbers)
    for key, number, digest in stored.values_list("pk", "number", "digest"):
        if (number, digest) in wanted:
            wanted.remove((number, digest))
        else:
            surplus.append(key)

    def write() -> None:
        if surplus:
            MatchKey.objects.filter(pk__in=listed(surplus)).delete()
        insert_rows(MatchKey, ("kind", "number", "digest"), ((kind.value, *pair) for pair in sorted(wanted)))

    return write

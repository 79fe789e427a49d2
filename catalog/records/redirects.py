"""Where a merged URI leads."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from catalog.database.plain_sql import listed
from catalog.records import identifiers
from catalog.records.models import Agent, Resource
from catalog.records.people import Person


def replacement_of(path: str, *, public: bool = True) -> str | None:
    """The path of what a Work, edition or name was merged into, however many merges ago.

    The public learns nothing of a record that was never published, as either the one or the other.
    """
    level, number = identifiers.parse(path)
    if level == "agent":
        merged = Agent.objects.filter(pk=number).values_list("merged_into", flat=True).first()
    else:
        found = Resource.objects.named(path)
        if public:
            found = found.filter(published__isnull=False, merged_into__published__isnull=False)
        merged = found.values_list("merged_into", flat=True).first()
    return identifiers.path(level, merged) if merged else None


def replaced_by_each(resources: Sequence[Resource], *, public: bool) -> dict[str, list[str]]:
    """For the path of each that others were merged into, the paths of those."""
    merged = Resource.objects.filter(merged_into__in=listed(one.pk for one in resources)).order_by("pk")
    found = defaultdict(list)
    for level, number, kept in (merged.exclude(published=None) if public else merged).values_list(
        "level", "pk", "merged_into"
    ):
        found[identifiers.path(level, kept)].append(identifiers.path(level, number))
    return dict(found)


def replaced_names(*, public: bool) -> Iterator[tuple[str, str]]:
    """The path of each merged name that the audience can have met, with the URI that exports now give its person."""
    for agent in Agent.objects.exclude(merged_into=None).select_related("merged_into").order_by("pk"):
        person = Person.of(agent)
        if person.agent and person.named_in(public=public).exists():
            yield agent.path, person.agent.same_as or person.uri

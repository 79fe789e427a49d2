"""One person or body, however records name them: by a local name, by one since merged, or by an outside heading."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Q, prefetch_related_objects

from catalog.database.plain_sql import listed
from catalog.records import identifiers
from catalog.records.audience import public_references
from catalog.records.models import Agent, AgentIdentifier, Reference, Resource, ResourceQuerySet, SeeAlso
from catalog.schema.description import Ref


@dataclass(frozen=True)
class Person:
    # The Agent's path, or the outside URI of someone who has none. It is the same for every Ref to them.
    uri: str
    name: str
    type: str
    agent: Agent | None = None

    @classmethod
    def of(cls, agent: Agent) -> Person:
        agent = agent.merged_into or agent
        return cls(agent.path, agent.name, agent.type, agent)

    def uris(self) -> list[str]:
        """Every URI by which a record may name them."""
        if self.agent is None:
            return [self.uri]
        found = Agent.objects.standing_for(self.agent).order_by("pk").values_list("pk", "same_as", "identifiers__uri")
        each = (uri for number, *outside in found for uri in (identifiers.path("agent", number), *outside))
        return list(dict.fromkeys(filter(None, [self.uri, self.agent.same_as, *each])))

    def outside_uris(self) -> list[str]:
        return [uri for uri in self.uris() if ":" in uri]

    def named_in(self, *, public: bool) -> ResourceQuerySet:
        references = public_references() if public else Reference.objects.filter(published=False)
        uses = references.filter(uri__in=self.uris()).values("source")
        return (Resource.objects.public() if public else Resource.objects.live()).filter(pk__in=uses)

    def see_also(self, *, public: bool) -> list[Person]:
        """The public is led only to those whom a published record names."""
        if self.agent is None:
            return []
        members = Agent.objects.standing_for(self.agent)
        links = SeeAlso.objects.filter(Q(first__in=members) | Q(second__in=members)).order_by("pk")
        links = links.select_related("first__merged_into", "second__merged_into")
        others = dict.fromkeys(Person.of(end) for link in links for end in (link.first, link.second))
        return [one for one in others if one.uri != self.uri and (not public or one.named_in(public=True).exists())]


def person_for(ref: Ref) -> Person | None:
    """None for mere words, and for a local URI that is not a name's."""
    return people_for([ref]).get(ref.uri)


def people_for(refs: Iterable[Ref]) -> dict[str, Person]:
    """By the URI of each Ref, in two queries at most."""
    named = {ref.uri: ref for ref in refs if ref.uri}
    outside = {uri: Person(uri, ref.label, ref.type) for uri, ref in named.items() if not ref.is_own}
    return outside | {uri: Person.of(agent) for uri, agent in agents_at(named).items()}


def agents_at(uris: Iterable[str]) -> dict[str, Agent]:
    """The Agent for whom each URI stands today, if there is one."""
    wanted = set(uris)
    numbers = {uri: identifiers.parse(uri)[1] for uri in wanted if uri.startswith("agents/")}
    numbers |= _claimed([uri for uri in wanted if ":" in uri])
    stored = Agent.objects.filter(pk__in=listed(set(numbers.values()))).order_by()
    agents = {agent.pk: agent for agent in stored}
    prefetch_related_objects([agent for agent in agents.values() if agent.merged_into_id], "merged_into")
    found = {uri: agent for uri, number in numbers.items() if (agent := agents.get(number))}
    return {uri: agent.merged_into or agent for uri, agent in found.items() if ":" in uri or uri == agent.path}


def _claimed(outside: list[str]) -> dict[str, int]:
    """The number of the earliest Agent that has each outside URI. With OR, the whole table would be read."""
    if not outside:
        return {}
    main = Agent.objects.exclude(same_as="").filter(same_as__in=outside, retired=False).order_by()
    others = AgentIdentifier.objects.filter(uri__in=outside, agent__retired=False)
    claims = main.values_list("same_as", "pk").union(others.values_list("uri", "agent"), all=True)
    return dict(sorted(claims.order_by(), reverse=True))

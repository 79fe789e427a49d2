"""The library's own published Works, as a source of facts."""

import json
from functools import lru_cache

from django.db.models import TextField
from django.db.models.functions import Cast

from catalog.matching.candidates import similar_names
from catalog.music.names import read_heading
from catalog.music.repertoire.known_work import KnownWork
from catalog.records.models import Agent, Reference, Resource
from catalog.records.people import Person, people_for
from catalog.reference.described import known_work_of
from catalog.schema.credits import doubt_of
from catalog.schema.description import Description, Level, Ref, values_from_json
from catalog.search.filing import filing_key
from catalog.search.models import Heading

SOURCE = "This library"
_MOST_NAMESAKES = 200


def people_like(heading: str) -> list[Person]:
    """Those who may be meant, whether they have a name of the library's own or only an outside heading."""
    people = [Person.of(agent) for agent, _likeness in similar_names(heading, Agent.Type.PERSON, limit=_MOST_NAMESAKES)]
    surname = filing_key(heading.partition(",")[0]) if "," in heading else read_heading(heading).surname
    namesakes = Heading.objects.filter(facet="contributor", key__gte=surname, key__lt=f"{surname}zz", uri__contains=":")
    outside = [Ref(label, uri) for label, uri in namesakes.values_list("label", "uri")[:_MOST_NAMESAKES]]
    people += people_for(outside).values()
    return list({person.uri: person for person in people}.values())


def published_works(person: Person) -> list[KnownWork]:
    uris = tuple(person.uris())
    credits = Reference.objects.filter(published=True, key="contribution", uri__in=uris)
    works = Resource.objects.public().filter(level=Level.WORK, pk__in=credits.values("source")).order_by("pk")
    found = []
    for values in works.values_list(Cast("published__values", TextField()), flat=True):
        if known := _read(values, person.name, uris):
            found.append(known)
    return found


@lru_cache(maxsize=10_000)
def _read(values: str, composer: str, uris: tuple[str, ...]) -> KnownWork | None:
    """It is remembered by all that it depends on, and so is never out of date."""
    work = Description(Level.WORK, values_from_json(json.loads(values)))
    composers = [row for row in work.rows("contribution") if "agent" in row and row.text("role") == "composer"]
    if len(composers) != 1 or doubt_of(composers[0]):
        return None
    agent = composers[0].ref("agent")
    return known_work_of(work, composer, SOURCE) if agent and agent.uri in uris else None

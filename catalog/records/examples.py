"""The worked records of profile/examples.toml."""

from functools import partial
from typing import Any
from uuid import NAMESPACE_URL, uuid5

from catalog.database.deadlocks import atomic_with_retries
from catalog.records.agents import add_agent
from catalog.records.models import Resource
from catalog.records.publishing import publish_unchecked
from catalog.records.record import Record
from catalog.records.starting import create, once
from catalog.schema.description import Level, Ref, Values
from catalog.schema.headings import values_from_headings
from catalog.schema.models import current_profile
from catalog.schema.profile import profile_file
from vocab_cache.local import add_local_term


@atomic_with_retries
def add_examples() -> int:
    """Adds those that were never added before, and says how many they were."""
    before = Resource.objects.main_resources().count()
    for name, example in profile_file("examples")["examples"].items():
        once(uuid5(NAMESPACE_URL, f"partbook:example:{name}"), partial(_add, example))
    return Resource.objects.main_resources().count() - before


def _add(example: dict[str, Any]) -> Resource:
    resource = None
    for level in Level:
        written = profile_file("examples")["every"].get(level, {}) | example[level]
        resource = create(level, _values(written), None, resource, example["worksheet"])
    assert resource is not None
    publish_unchecked(Record.of(resource), None)
    return resource


def _values(written: dict[str, Any]) -> Values:
    """A name or term without a confirmed identifier becomes a local one."""
    profile = current_profile()
    values = values_from_headings(written, profile)
    for key, rows in values.items():
        for part in (part for part in profile[key].parts if part.widget == "lookup"):
            for row in rows:
                if (ref := row.ref(part.name)) and not ref.uri:
                    own = (
                        add_agent(ref.label).path if part.list == "agent" else add_local_term(part.list, ref.label).uri
                    )
                    row[part.name] = Ref(ref.label, own, "Person" if part.list == "agent" else "")
    return values

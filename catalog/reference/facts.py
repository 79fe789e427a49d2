"""A KnownWork as it is stored. What is as usual is left out, and the composer has a row of its own."""

from dataclasses import fields
from typing import Any

from catalog.music.medium import Performer
from catalog.music.repertoire.known_work import KnownWork

type Facts = dict[str, Any]


def to_facts(work: KnownWork) -> Facts:
    facts = _unusual(work)
    del facts["composer"]
    if work.medium:
        facts["medium"] = [_unusual(performer) for performer in work.medium]
    return facts


def from_facts(composer: str, facts: Facts) -> KnownWork:
    values = _with_tuples(facts)
    if "medium" in facts:
        values["medium"] = tuple(Performer(**_with_tuples(one)) for one in facts["medium"])
    return KnownWork(composer, **values)


def _unusual(value: KnownWork | Performer) -> Facts:
    kept = {}
    for field in fields(value):
        if getattr(value, field.name) != field.default:
            kept[field.name] = getattr(value, field.name)
    return kept


def _with_tuples(facts: Facts) -> Facts:
    return {name: tuple(value) if type(value) is list else value for name, value in facts.items()}

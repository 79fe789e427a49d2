"""MARC authority records for musical works: a composer's name with a title."""

from catalog.formats.incoming import IncomingAuthority
from catalog.music.repertoire.known_work import KnownWork
from catalog.reference.described import known_work_of
from catalog.reference.models import Source
from catalog.schema.description import Description, Level


def work_in(authority: IncomingAuthority) -> KnownWork | None:
    """None unless it is for one composer's work in its original form."""
    if authority.work is None or not (composer := authority.work.first("contribution", "agent")):
        return None
    return known_work_of(as_stated(authority.work), composer, Source.AUTHORITIES.value)


def as_stated(work: Description) -> Description:
    """What the reader derives, it takes from the heading's own subfields, and an authority's heading is no guess."""
    values = {key: [row.unmarked() for row in rows] for key, rows in work.values.items()}
    return Description(Level.WORK, values)


def identifier_of(authority: IncomingAuthority) -> str:
    """Nothing for a record that has no number."""
    if authority.heading.uri:
        return authority.heading.uri
    return f"({authority.agency}){authority.control_number}" if authority.control_number else ""

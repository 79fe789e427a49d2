"""A record that was read, as each writer gives it and as it comes back."""

from catalog.formats.bibframe import reading as bibframe
from catalog.formats.bibframe.mapping import Mapping
from catalog.formats.bibframe.serialising import readable_turtle
from catalog.formats.describing import described
from catalog.formats.marc21.writing import lines, write
from catalog.formats.outgoing import Outgoing
from catalog.schema.description import Description, Level
from tests.formats.marc_samples import entries
from tests.formats.samples import BASE, PROFILE, members, read_with


def stored(entry):
    work = Description(Level.WORK, entry.work.values, "works/w1")
    return Outgoing(work, Description(Level.INSTANCE, entry.instance.values, "instances/i2", "works/w1"))


def as_turtle(entry):
    """Sorted, as a triple store may give it back."""
    return readable_turtle([Mapping(PROFILE, BASE).node(one) for one in members(stored(entry))], BASE)


def each_way(entry):
    """The entry, and what comes back from Turtle and from MARC."""
    marc = b"".join(write([stored(entry)], PROFILE, BASE, "marcxml", warn=print))
    return [entry, *read_with(bibframe, as_turtle(entry)), *entries(marc)]


def marc_line(entry, tag):
    return next((line for line in lines(stored(entry), PROFILE, BASE) if line.startswith(tag)), "")


def styled(entry, style):
    return described([stored(entry)], style, BASE)

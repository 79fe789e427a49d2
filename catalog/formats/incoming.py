"""What every reader gives: one source record at a time, as Descriptions, or the reason why not."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum

from catalog.formats.marks import says
from catalog.schema.description import Description, Ref

# Finds the term that a heading, code or URI names in a list. With a catalogue this is its cache;
# `convert` has only the shipped tables.
TermFinder = Callable[[str, str], Ref | None]
_WITHDRAWN = "terms/availability-withdrawn"


class Visibility(StrEnum):
    """What the source's own readers see of a record."""

    SHOWN = "shown"
    HIDDEN = "hidden"
    DELETED = "deleted"


@dataclass(frozen=True, slots=True)
class Source:
    """The record as it came, whole, in a form that its format can read again alone."""

    format: str
    data: bytes


@dataclass(slots=True)
class Incoming:
    """Paths in the descriptions only tie the records of one file together; storing them gives new ones."""

    position: int
    source: Source
    work: Description
    instance: Description | None = None
    items: list[Description] = field(default_factory=list)
    # With the agency that gave it, this recognises the record when it comes again.
    control_number: str = ""
    agency: str = ""
    # The tags, subfields (590, 245$h), columns or properties that were kept but not mapped.
    unmapped: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    visibility: Visibility = Visibility.SHOWN
    # The copies that the source has withdrawn, or hides. They are not among `items`.
    hidden_items: list[Description] = field(default_factory=list)
    # Its identifier in an OAI-PMH harvest, which is all that the notice of its deletion will have.
    address: str = ""

    def set_aside_withdrawn_copies(self) -> None:
        for item in list(self.items):
            if any(_is_gone(ref) for row in item.rows("availability") for ref in row.refs()):
                self.items.remove(item)
                self.hidden_items.append(item)


def _is_gone(status: Ref) -> bool:
    return status.uri == _WITHDRAWN or any(says(mark, status.label) for mark in ("withdrawn", "deleted", "hidden"))


@dataclass(slots=True)
class IncomingAuthority:
    """A name, or a work's title, with its variants."""

    position: int
    source: Source
    heading: Ref
    variants: list[str] = field(default_factory=list)
    work: Description | None = None
    control_number: str = ""
    agency: str = ""


@dataclass(frozen=True, slots=True)
class Damaged:
    position: int
    cause: str


ReadResult = Incoming | IncomingAuthority | Damaged


@dataclass(frozen=True, slots=True)
class Trace:
    """One piece of a source record, and the profile fields that it became. With none, it was only kept."""

    place: str
    text: str
    # Each is a level and a field's key.
    became: tuple[tuple[str, str], ...] = ()

"""What every writer of flat records is given."""

from dataclasses import dataclass, field

from catalog.formats.incoming import Source, Visibility
from catalog.schema.description import Description


@dataclass(slots=True)
class Outgoing:
    """The music, one edition of it and the copies of that, with the records that they were imported from."""

    work: Description
    instance: Description | None = None
    items: list[Description] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    # The paths of the records that were merged into it.
    replaces: list[str] = field(default_factory=list)
    # None for an ordinary draft, which is neither public nor kept back.
    visibility: Visibility | None = None

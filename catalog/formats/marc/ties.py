"""What a record's reading owes to the records before it in the file."""

from dataclasses import replace

from catalog.formats.links import LinkEnds
from catalog.schema.description import Description
from catalog.schema.profile import Profile


def path_by_position(plural: str, position: int) -> str:
    """For a Work or an edition that no link can name."""
    return f"{plural}/p{position}"


class Ties:
    """Show it a file's editions in their order."""

    def __init__(self, profile: Profile) -> None:
        self._link_ends = LinkEnds(profile)
        self._paths: set[str] = set()

    def claim(self, path: str) -> bool:
        """Whether no earlier edition has the path. One that is first, and has no links, needs nothing more."""
        is_first = path not in self._paths
        self._paths.add(path)
        return is_first

    def tied(self, position: int, work: Description, edition: Description) -> tuple[Description, Description]:
        """A link leads to the first edition with its number, and is kept at the end where it is met first."""
        if not self.claim(edition.path):
            edition = replace(edition, path=path_by_position("instances", position))
        if "part_of" in edition.values or "has_part" in edition.values:
            edition = self._link_ends.without_inverses(edition)
        if work.path != path_by_position("works", position):
            work = self._link_ends.without_inverses(work)
        return work, edition

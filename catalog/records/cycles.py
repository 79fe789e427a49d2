"""Links that cannot be true: from a record to itself, or round in a circle, as two arrangements of each other are."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from django.db.models import Q
from django.utils.translation import gettext as _

from catalog.batching import batches
from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.records import identifiers
from catalog.records.locks import LINKS
from catalog.records.models import Reference, Resource
from catalog.schema.description import Ref, Values
from catalog.schema.models import current_profile


class Direction(NamedTuple):
    order: str
    # Towards the original, the whole or the earlier one.
    upward: bool

    @property
    def opposite(self) -> Direction:
        return Direction(self.order, not self.upward)


class Link(NamedTuple):
    key: str
    relation: str
    target: str


# By field and relation. Other links, such as "Other edition", may run both ways.
_DIRECTIONS = {
    ("arrangement_of", ""): Direction("derivation", True),
    ("original_version_of", ""): Direction("derivation", False),
    ("related", "derivativeOf"): Direction("derivation", True),
    ("related", "hasDerivative"): Direction("derivation", False),
    ("part_of", ""): Direction("containment", True),
    ("has_part", ""): Direction("containment", False),
    ("preceded_by", ""): Direction("succession", True),
}


def circular_links(resource: Resource, values: Values, *, published: bool = False) -> dict[str, str]:
    """By field, why a link that `values` add cannot stand among the drafts, or among what is published.

    A link that is stored already is let be, so that an old circle does not keep a record from being mended.
    Call it in the transaction that stores them.
    """
    if not (links := list(_links_in(values))):
        return {}
    stored = set(_links_in(resource.describe(resource.published if published else resource.working).values))
    added = [link for link in links if link not in stored]
    if any(link[:2] in _DIRECTIONS for link in added):
        # Someone else may be adding the other half of a circle, to a record that nothing here has locked.
        lock_until_commit(LINKS)
    graph, reasons = _Graph(resource, links, published), {}
    for link in added:
        if link.target == resource.path:
            reasons[link.key] = _reason(link, [], published)
        elif (direction := _DIRECTIONS.get(link[:2])) and (circle := graph.way_to(link.target, direction.opposite)):
            reasons[link.key] = _reason(link, circle, published)
    return reasons


def refuse_circular_links(resource: Resource, values: Values, *, published: bool = False) -> None:
    """Call it before `values` become the working revision, or with `published` the published one."""
    if reasons := circular_links(resource, values, published=published):
        raise PartbookError(" ".join(reasons.values()))


def refuse_circles_through(kept: Resource) -> None:
    """Call it after a merge, in its transaction. The two ends of a chain of links must not become one."""
    lock_until_commit(LINKS)
    for published in (False, True):
        stored = kept.references.filter(published=published).values_list("key", "relation", "uri")
        graph = _Graph(kept, [Link(*one) for one in stored], published)
        for direction in _DIRECTIONS.values():
            if direction.upward and (circle := graph.way_to(kept.path, direction)[1:]):
                message = _("These cannot be merged: their links would then lead in a circle, through %(records)s.")
                raise PartbookError(message % {"records": _named(circle)})


def _links_in(values: Values) -> Iterator[Link]:
    for key, rows in values.items():
        for row in rows:
            if (target := row.ref("target")) and target.is_record:
                yield Link(key, row.text("relation"), target.uri)


class _Graph:
    """The stored links around one resource, with `own_links` in place of those that it has stored."""

    def __init__(self, resource: Resource, own_links: list[Link], published: bool) -> None:
        self.path, self.own_links = resource.path, own_links
        # What is in the bin counts, since it can come back. What was merged away does not.
        self.references = Reference.objects.filter(published=published, source__merged_into=None)
        self.references = self.references.exclude(source=resource)
        self._walks: dict[Direction, dict[str, str]] = {}

    def way_to(self, path: str, direction: Direction) -> list[str]:
        """The records on the shortest way there, from its far end. Empty if there is none."""
        if direction not in self._walks:
            self._walks[direction] = self._walk(direction)
        came_from, way = self._walks[direction], []
        while path in came_from:
            way.append(path)
            path = came_from[path]
            if path == self.path:
                break
        return way

    def _walk(self, direction: Direction) -> dict[str, str]:
        came_from: dict[str, str] = {}
        frontier = {self.path}
        while frontier:
            reached = set()
            for start, end in self._steps(frontier, direction):
                if start in frontier and end != start and end not in came_from:
                    came_from[end] = start
                    reached.add(end)
            frontier = reached - {self.path}
        return came_from

    def _steps(self, paths: Collection[str], direction: Direction) -> Iterator[tuple[str, str]]:
        """A link may have been typed at either end."""
        links = [(self.path, link) for link in self.own_links]
        keys = {key for key, _relation in _DIRECTIONS}
        for some in batches(sorted(paths)):
            numbers = [identifiers.parse(path)[1] for path in some]
            near = self.references.filter(Q(source__in=numbers) | Q(uri__in=some), key__in=keys).order_by("pk")
            for level, number, *stored in near.values_list("source__level", "source", "key", "relation", "uri"):
                links.append((identifiers.path(level, number), Link(*stored)))
        for source, link in links:
            if not Ref("", link.target).is_record:
                continue
            if _DIRECTIONS.get(link[:2]) == direction:
                yield source, link.target
            elif _DIRECTIONS.get(link[:2]) == direction.opposite:
                yield link.target, source


def _reason(link: Link, circle: list[str], published: bool) -> str:
    blanks = {"field": current_profile()[link.key].name, "records": _named(circle)}
    if not circle:
        return _("“%(field)s” names this very record. Choose another, or clear the box.") % blanks
    if published:
        message = _(
            "“%(field)s” would lead in a circle with the published links of %(records)s. "
            "Remove the link that is wrong, and approve that change first."
        )
    else:
        message = _(
            "“%(field)s” would lead in a circle, through %(records)s and back to this record. "
            "Clear the box, or first remove the link that is wrong."
        )
    return message % blanks


def _named(paths: Iterable[str]) -> str:
    numbers = [identifiers.parse(path)[1] for path in paths]
    found = Resource.objects.in_bulk(numbers)
    return ", ".join(f"“{found[number]}” ({found[number].identifier})" for number in numbers if number in found)

"""What each named graph should hold now. Together they hold what an export does."""

import hashlib
import re
from collections.abc import Collection
from dataclasses import dataclass

from catalog.database.read_snapshot import read_snapshot
from catalog.exporting.export import nodes_of_each, replaced_name_nodes
from catalog.formats.bibframe.nodes import Node
from catalog.formats.bibframe.serialising import serialise
from catalog.records.models import Resource
from catalog.schema.models import Library

# Stands for the one graph that is no resource's: it says what replaced each merged name.
MERGED_NAMES = 0


@dataclass(frozen=True)
class Content:
    name: str
    turtle: bytes
    digest: str
    mentions: list[int]


def contents_of(numbers: Collection[int]) -> dict[int, Content]:
    """What is not public has none."""
    with read_snapshot():
        library = Library.current()
        base = library.base_url
        resources = list(Resource.objects.public().filter(pk__in=numbers).select_related("published"))
        described = zip(resources, nodes_of_each(resources, library), strict=True)
        contents = {one.pk: _content(base + one.path, nodes, base) for one, nodes in described}
        if MERGED_NAMES in numbers and (nodes := replaced_name_nodes(library)):
            contents[MERGED_NAMES] = _content(f"{base}agents/", nodes, base)
    return contents


def _content(name: str, nodes: list[Node], base: str) -> Content:
    turtle = b"".join(serialise([nodes], "turtle", base))
    numbers = re.findall(rf"<{re.escape(base)}(?:works/w|instances/i|items/c)(\d{{1,16}})>".encode(), turtle)
    return Content(name, turtle, hashlib.sha256(turtle).hexdigest()[:32], sorted(set(map(int, numbers))))

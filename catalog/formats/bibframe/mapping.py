from dataclasses import dataclass

from catalog.formats.bibframe.kinds import WRITERS
from catalog.formats.bibframe.nodes import Node
from catalog.formats.bibframe.subject import Subject
from catalog.schema.description import Description, Level
from catalog.schema.profile import Profile
from catalog.schema.titles import numbered_elements

_CLASSES = {level: f"bf:{level.bibframe_name}" for level in Level}
_UPWARD = {Level.INSTANCE: "bf:instanceOf", Level.ITEM: "bf:itemOf"}
_DOWNWARD = {Level.WORK: "bf:hasInstance", Level.INSTANCE: "bf:hasItem"}


@dataclass(frozen=True)
class Mapping:
    """Turns descriptions into BIBFRAME of one version, with one library's URIs."""

    profile: Profile
    base_url: str
    version: int = 3

    def node(self, description: Description) -> Node:
        level = description.level
        node = Node([_CLASSES[level]], self.base_url + description.path)
        above = Node([], self.base_url + description.parent)
        if level == Level.WORK:
            node.classes.append("bf:NotatedMusic")
        elif description.parent:
            node.add(_UPWARD[level], above)
        subject = Subject(description, self.base_url, self.version, node, above if level == Level.INSTANCE else node)
        values = description.values
        if numbered := numbered_elements(description.rows):
            values = values | numbered
        for spec in self.profile.in_order(values):
            if rows := spec.filled(values[spec.key]):
                WRITERS[spec.kind](subject, spec, rows)
        for child in description.children:
            node.add(_DOWNWARD[level], Node([], self.base_url + child))
        return node

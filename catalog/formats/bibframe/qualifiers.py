"""The qualifiers that a field may add to its kind: a derived value, a transposed key, a title in its own script."""

from catalog.formats.bibframe.nodes import NAMESPACES, Node, Text
from catalog.schema.description import Row
from catalog.schema.profile import FieldSpec
from catalog.schema.readers import usual_form

TRUE = Text("true", datatype=NAMESPACES["xsd"] + "boolean")
# Each qualifier's property, and the class of the node that carries its label, if it has one.
PROPERTIES = {
    "derived": ("local:derived", ""),
    "known": ("local:knownFrom", ""),
    "applies_to": ("bf:appliesTo", "bf:AppliesTo"),
    "transposed": ("local:transposed", ""),
    "original_script": ("local:originalScript", ""),
    "creator": ("local:creator", ""),
    "non_filing": ("bflc:nonSortNum", ""),
    "catalogue": ("bf:source", "bf:Source"),
    "assigner": ("bf:assigner", "bf:Agent"),
}
FLAGS = ("derived", "transposed")


def qualify(node: Node, spec: FieldSpec, row: Row) -> Node:
    """For a value that has a node to itself."""
    for name in spec.own_parts:
        if name in row:
            predicate, rdf_class = PROPERTIES[name]
            value = TRUE if name in FLAGS else row.text(name)
            node.add(predicate, Node([rdf_class]).add("rdfs:label", value) if rdf_class else value)
    return node


def qualify_beside(holder: Node, spec: FieldSpec, row: Row) -> None:
    """A literal has no node, and a term's is shared, so a node beside it names the value by its field and text."""
    if spec.own_parts and not row.keys().isdisjoint(spec.own_parts):
        node = Node([]).add("local:field", spec.key)
        node.add("rdfs:label", usual_form(spec.reads, row.text(spec.parts[0].name)))
        holder.add("local:qualifiedValue", qualify(node, spec, row))

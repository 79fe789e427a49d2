"""The qualifiers that a field may add to its kind: a derived value, a transposed key, a title in its own script."""

from catalog.formats.bibframe.nodes import NAMESPACES, Node, Text, integer
from catalog.schema.description import Row
from catalog.schema.profile import FieldSpec
from catalog.schema.readers import usual_form

TRUE = Text("true", datatype=NAMESPACES["xsd"] + "boolean")
# Each qualifier's property, and the class of the node that carries its label, if it has one.
PROPERTIES = {
    "derived": ("local:derived", ""),
    "known": ("local:knownFrom", ""),
    "applies_to": ("bflc:appliesTo", "bflc:AppliesTo"),
    "transposed": ("local:transposed", ""),
    "original_script": ("local:originalScript", ""),
    "creator": ("local:creator", ""),
    "non_filing": ("bflc:nonSortNum", ""),
    "catalogue": ("bf:source", "bf:Source"),
    "assigner": ("bf:assigner", "bf:Agent"),
    "position": ("local:position", ""),
    "attribution": ("local:attribution", ""),
    "coded_date": ("local:codedDate", ""),
}
_STANDARDISED_KINDS = ("text", "date", "duration")
FLAGS = ("derived", "transposed")


def qualify(node: Node, spec: FieldSpec, row: Row) -> Node:
    """For a value that has a node to itself."""
    for name in spec.own_parts:
        if name in row and name in PROPERTIES:
            predicate, rdf_class = PROPERTIES[name]
            value = TRUE if name in FLAGS else row.text(name)
            if name == "position":
                value = integer(int(row.text(name)))
            node.add(predicate, Node([rdf_class]).add("rdfs:label", value) if rdf_class else value)
    return node.add("local:asTyped", _as_typed(spec, row))


def qualify_beside(holder: Node, spec: FieldSpec, row: Row) -> None:
    """A literal has no node, and a term's is shared, so a node beside it names the value by its field and text."""
    if _as_typed(spec, row) or not row.keys().isdisjoint(spec.own_parts):
        node = Node([]).add("local:field", spec.key)
        node.add("rdfs:label", usual_form(spec.parts[0].reads, row.text(spec.parts[0].name)))
        holder.add("local:qualifiedValue", qualify(node, spec, row))


def _as_typed(spec: FieldSpec, row: Row) -> str:
    """The typed words, where the value goes out in a standard form that differs from them."""
    if spec.kind in _STANDARDISED_KINDS and usual_form(spec.parts[0].reads, row.text()) != row.text():
        return row.text()
    return ""

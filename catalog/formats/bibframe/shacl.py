from collections import defaultdict
from functools import lru_cache

from rdflib import RDF, SH, BNode, Graph, Literal, URIRef
from rdflib.collection import Collection
from rdflib.term import Node

from catalog.formats.bibframe.constraints import Constraint, constraints
from catalog.formats.bibframe.nodes import namespaces
from catalog.schema.profile import Profile


@lru_cache(maxsize=1)
def shacl(profile: Profile, base_url: str) -> bytes:
    """The profile as SHACL shapes in Turtle, one for each class."""
    graph = Graph(bind_namespaces="none")
    for prefix, namespace in (
        namespaces(base_url) | {"sh": str(SH), "shape": f"{base_url}profile/shapes.ttl#"}
    ).items():
        graph.bind(prefix, namespace)
    by_property: dict[tuple[str, str], list[Constraint]] = defaultdict(list)
    for constraint in constraints(profile):
        by_property[constraint.on, constraint.property].append(constraint)
    builder = _Builder(graph)
    for (on, name), sharing in by_property.items():
        builder.add(on, name, sharing)
    return graph.serialize(format="turtle", encoding="utf-8")


class _Builder:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.name = graph.namespace_manager.expand_curie
        self.blank_nodes = 0

    def add(self, on: str, name: str, sharing: list[Constraint]) -> None:
        """Several fields can share a property. Its values fit one of them, and each counts only its own class."""
        shape = self.name(f"shape:{on.partition(':')[2]}")
        self.graph.add((shape, RDF.type, SH.NodeShape))
        self.graph.add((shape, SH.targetClass, self.name(on)))
        whole = self._property(shape, name)
        self.graph.add((whole, SH.nodeKind, SH.Literal if sharing[0].literal else SH.BlankNodeOrIRI))
        if all(one.classes for one in sharing):
            self._require_class(whole, list(dict.fromkeys(name for one in sharing for name in one.classes)))
        alone = len({one.classes for one in sharing}) == 1
        for one in sharing:
            own = whole if alone else self._property(shape, name)
            for language, text in one.spec.names.items() if one.spec else ():
                self.graph.add((own, SH.name, Literal(text, lang=language)))
            limits = {"Min": one.mandatory, "Max": not one.repeatable}
            for end in (end for end, applies in limits.items() if applies):
                self.graph.add((own, SH[f"{end.lower()}Count" if alone else f"qualified{end}Count"], Literal(1)))
            if not alone and any(limits.values()):
                self.graph.add((own, SH.qualifiedValueShape, self._require_class(self._blank(), list(one.classes))))

    def _property(self, shape: URIRef, name: str) -> BNode:
        node = self._blank()
        self.graph.add((shape, SH.property, node))
        self.graph.add((node, SH.path, self.name(name)))
        return node

    def _require_class(self, shape: BNode, classes: list[str]) -> BNode:
        if len(classes) == 1:
            self.graph.add((shape, SH["class"], self.name(classes[0])))
        else:
            choices: list[Node] = [self._require_class(self._blank(), [name]) for name in classes]
            self.graph.add((shape, SH["or"], Collection(self.graph, self._blank(), choices).uri))
        return shape

    def _blank(self) -> BNode:
        # rdflib orders blank nodes by name, so these keep the profile's order.
        self.blank_nodes += 1
        return BNode(f"b{self.blank_nodes:05}")

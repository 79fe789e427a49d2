"""RDF as small trees, which keep the profile's order all the way to the bytes."""

from dataclasses import dataclass, field

NAMESPACES = {
    "bf": "http://id.loc.gov/ontologies/bibframe/",
    "bflc": "http://id.loc.gov/ontologies/bflc/",
    "dcterms": "http://purl.org/dc/terms/",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
EDTF = "http://id.loc.gov/datatypes/edtf"
LC_LISTS = "http://id.loc.gov/vocabulary/"


def namespaces(base_url: str) -> dict[str, str]:
    return NAMESPACES | {"local": f"{base_url}ontology/"}


# Not frozen, which would make each of an export's many literals three times as slow to create.
@dataclass(slots=True, unsafe_hash=True)
class Text:
    value: str
    language: str = ""
    datatype: str = ""


@dataclass(slots=True)
class Node:
    """A resource, blank unless it has an IRI. Classes and properties are prefixed names, such as bf:title."""

    classes: list[str]
    iri: str = ""
    statements: list[tuple[str, Node | Text]] = field(default_factory=list)

    def add(self, predicate: str, value: Node | Text | str | None) -> Node:
        """Nothing is said about an empty value."""
        if value:
            self.statements.append((predicate, Text(value) if isinstance(value, str) else value))
        return self


def integer(number: int) -> Text:
    return Text(str(number), datatype=NAMESPACES["xsd"] + "integer")


def lc_term(code: str, rdf_class: str, label: str) -> Node:
    return Node([rdf_class], LC_LISTS + code).add("rdfs:label", label)

"""The RDF that each kind of URI answers with. Each gives None for what the public may not see."""

from catalog.discovery.linked.ontology import OwnTerm, own_terms
from catalog.discovery.pages.other_forms import other_forms
from catalog.discovery.pages.outside import as_published
from catalog.exporting.export import export_resources
from catalog.formats.bibframe.nodes import Node, Text
from catalog.formats.bibframe.serialising import serialise
from catalog.records.models import Agent, Resource
from catalog.records.people import Person
from catalog.records.record import published_resources
from catalog.schema.models import Library
from vocab_cache.lists import term_lists
from vocab_cache.models import Term

_OWL = "http://www.w3.org/2002/07/owl#"


def record_rdf(syntax: str, library: Library, path: str) -> bytes | None:
    resource = Resource.objects.public().select_related("published").named(path).first()
    if resource is None or resource.path != path:
        return None
    return export_resources(published_resources(resource), syntax, for_staff=False)


def agent_rdf(syntax: str, library: Library, number: str) -> bytes | None:
    agent = Agent.objects.filter(pk=number, merged_into=None).first()
    if agent is None or not (person := Person.of(agent)).named_in(public=True).exists():
        return None
    node = Node(["bf:Agent", f"bf:{agent.type}"], library.base_url + agent.path).add("rdfs:label", agent.name)
    for text, tag in other_forms(agent.name, agent, []).items():
        node.add("skos:altLabel", Text(text, tag))
    node.add("rdfs:comment", agent.note)
    for uri in person.outside_uris():
        node.add("skos:exactMatch", Node([], uri))
    for other in person.see_also(public=True):
        node.add("rdfs:seeAlso", Node([], library.base_url + other.uri).add("rdfs:label", other.name))
    return _document([node], syntax, library)


def term_rdf(syntax: str, library: Library, key: str = "") -> bytes | None:
    term = Term.objects.filter(uri=f"terms/{key}").first()
    if term is None or not (term.is_shipped or as_published(term.uri)):
        return None
    listings = list(term.listings.all())
    classes = [term_lists()[one.list_key].rdf_class for one in listings if one.list_key in term_lists()]
    node = Node(["skos:Concept", *filter(None, classes)], library.base_url + term.uri).add("rdfs:label", term.label)
    # A library may word its own term in any language.
    language = "en" if term.is_shipped else ""
    for predicate, usual, translations in (
        ("skos:prefLabel", term.label, term.labels),
        ("skos:note", term.note, term.notes),
    ):
        node.add(predicate, Text(usual, language) if usual else None)
        for code, text in translations.items():
            node.add(predicate, Text(text, code))
    for variant in [*term.variants, *(text for one in listings for text in one.variants)]:
        node.add("skos:altLabel", variant)
    for predicate, uri in (("skos:exactMatch", term.same_as), ("skos:closeMatch", term.close_match)):
        node.add(predicate, Node([], uri) if uri else None)
    return _document([node], syntax, library)


def ontology_rdf(syntax: str, library: Library, key: str = "") -> bytes | None:
    """One class or property, or without a key all of them."""
    terms, namespace = own_terms(library.profile), f"{library.base_url}ontology/"
    if key:
        return _document([_defined(terms[key], namespace)], syntax, library) if key in terms else None
    whole = Node([f"{_OWL}Ontology"], namespace).add("rdfs:label", f"{library}: classes and properties")
    return _document([whole, *(_defined(term, namespace) for term in terms.values())], syntax, library)


def _defined(term: OwnTerm, namespace: str) -> Node:
    node = Node(["rdfs:Class" if term.is_class else "rdf:Property"], namespace + term.key)
    for predicate, texts in (("rdfs:label", term.labels), ("rdfs:comment", term.comments)):
        for language, text in texts.items():
            node.add(predicate, Text(text, language) if text else None)
    node.add("rdfs:subClassOf", Node([], term.superclass) if term.superclass else None)
    return node.add("rdfs:isDefinedBy", Node([], namespace))


def _document(nodes: list[Node], syntax: str, library: Library) -> bytes:
    return b"".join(serialise([nodes], syntax, library.base_url))

"""Finds the terms in a SKOS, SKOS-XL or MADS/RDF graph."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from pyoxigraph import BlankNode, Literal, NamedNode, Quad

from catalog.languages import other_languages
from vocab_cache.concept import Concept
from vocab_cache.rdf_files import is_absolute
from vocab_cache.vocabularies import Vocabulary, vocabulary_for

SKOS = "http://www.w3.org/2004/02/skos/core#"
XL = "http://www.w3.org/2008/05/skos-xl#"
MADS = "http://www.loc.gov/mads/rdf/v1#"
DCTERMS = "http://purl.org/dc/terms/"

_PROPERTIES = {
    "class": ["http://www.w3.org/1999/02/22-rdf-syntax-ns#type"],
    "heading": [SKOS + "prefLabel", XL + "prefLabel", MADS + "authoritativeLabel"],
    "label": [
        "http://www.w3.org/2000/01/rdf-schema#label",
        "http://id.loc.gov/ontologies/bflc/aap",
        "http://purl.org/dc/elements/1.1/title",
        DCTERMS + "title",
    ],
    "form": [XL + "literalForm", MADS + "variantLabel", MADS + "deprecatedLabel"],
    "variant": [SKOS + "altLabel", SKOS + "hiddenLabel", XL + "altLabel", XL + "hiddenLabel", MADS + "hasVariant"],
    "code": [SKOS + "notation", MADS + "code"],
    "definition": [SKOS + "definition", SKOS + "scopeNote", MADS + "definitionNote", MADS + "scopeNote"],
    "note": [SKOS + "note", MADS + "note"],
    "broader": [SKOS + "broader", MADS + "hasBroaderAuthority"],
    "scheme": [SKOS + "inScheme", SKOS + "topConceptOf", MADS + "isMemberOfMADSScheme"],
    "status": ["http://www.w3.org/2002/07/owl#deprecated", "http://metadataregistry.org/uri/profile/regap/status"],
    "replacement": [MADS + "useInstead", DCTERMS + "isReplacedBy"],
}
_ROLES = {uri: role for role, uris in _PROPERTIES.items() for uri in uris}
_NOT_TERMS = {"ConceptScheme", "Collection", "OrderedCollection", "MADSScheme", "MADSCollection", "Ontology"}
# Files from the Open Metadata Registry (IFLA's, RDA's) describe these statuses as concepts of their own.
_STATUSES = "http://metadataregistry.org/uri/RegStatus/"
_DEPRECATED = {"true", "1", _STATUSES + "1008"}
_HEADING_LANGUAGES = ("en", "", "el", "la", "it")
_NOTE_LANGUAGES = ("en", "", "el")
# In place of a literal's language.
_NODE = "@id"


class Scheme:
    def __init__(self, quads: Iterable[Quad]) -> None:
        self._nodes: dict[str, list[tuple[str, str, str]]] = defaultdict(list)
        for quad in quads:
            role, subject, value = _ROLES.get(quad.predicate.value), quad.subject, quad.object
            if role and isinstance(subject, NamedNode | BlankNode):
                if isinstance(value, Literal):
                    self._nodes[subject.value].append((role, value.value, (value.language or "").partition("-")[0]))
                elif isinstance(value, NamedNode | BlankNode):
                    self._nodes[subject.value].append((role, value.value, _NODE))

    def concepts(self) -> list[Concept]:
        """The file's own terms, without those of other vocabularies that it only cites.

        Terms of an undeclared vocabulary are filed under their scheme's URI, or else their namespace.
        """
        declared = {uri: vocabulary_for(uri, self._classes(uri)) for uri in self._nodes if self._is_term(uri)}
        homes = {uri: each.key if each else _namespace(uri) for uri, each in declared.items()}
        if own := {homes[uri] for uri in homes if self._values(uri, "scheme")}:
            declared = {uri: each for uri, each in declared.items() if homes[uri] in own and not self._is_stub(uri)}
        undeclared = [uri for uri, each in declared.items() if each is None]
        schemes = Counter(each for uri in undeclared for each in self._values(uri, "scheme") if is_absolute(each))
        key = schemes.most_common(1)[0][0] if schemes else min(map(_namespace, undeclared), key=len, default="")
        return [self._concept(uri, each, key) for uri, each in declared.items()]

    def concept(self, uri: str) -> Concept | None:
        """The term that a single record describes."""
        declared = vocabulary_for(uri, self._classes(uri))
        return self._concept(uri, declared, "") if declared and self.label(uri) else None

    def label(self, uri: str) -> str:
        headings = self._texts(uri, "heading") or self._texts(uri, "label") or self._texts(uri, "form")
        return _preferred(headings, _HEADING_LANGUAGES) or next((text for text, _language in headings), "")

    def _concept(self, uri: str, declared: Vocabulary | None, undeclared_key: str) -> Concept:
        headings = self._texts(uri, "heading")
        label, classes = self.label(uri), self._classes(uri)
        others = (*headings, *self._texts(uri, "variant"), *self._texts(uri, "code"))
        return Concept(
            uri=uri if not declared or uri.startswith(declared.prefix) else declared.canonical(uri) or uri,
            vocabulary=declared.key if declared else undeclared_key,
            label=label,
            labels={code: _preferred(headings, [code.partition("-")[0]]) for code in other_languages()},
            type=(self._branch(uri, declared) or declared.type_of(classes) or "") if declared else "",
            note=_preferred(self._texts(uri, "definition") + self._texts(uri, "note"), _NOTE_LANGUAGES),
            variants=[text for text in dict.fromkeys(text for text, _language in others) if text != label],
            broader=sorted(set(filter(None, map(self.label, self._values(uri, "broader"))))),
            deprecated="DeprecatedAuthority" in classes or not _DEPRECATED.isdisjoint(self._values(uri, "status")),
            replaced_by=[each for each in self._values(uri, "replacement") if is_absolute(each)],
        )

    def _is_term(self, uri: str) -> bool:
        classes = self._classes(uri)
        described = self._values(uri, "heading") or classes & {"Concept", "Authority", "DeprecatedAuthority"}
        is_term = described and not classes & _NOT_TERMS and not uri.startswith(_STATUSES)
        return bool(is_term and is_absolute(uri) and self.label(uri))

    def _is_stub(self, uri: str) -> bool:
        """A MADS record repeats the labels of its broader and related headings, without their scheme."""
        classes = self._classes(uri)
        return "Authority" in classes and "DeprecatedAuthority" not in classes and not self._values(uri, "scheme")

    def _branch(self, uri: str, declared: Vocabulary) -> str:
        if not declared.branches:
            return ""
        ancestors, frontier = set(), {uri}
        while frontier:
            ancestors |= frontier
            frontier = {parent for each in frontier for parent in self._values(each, "broader")} - ancestors
        return next((type for root, type in declared.branches.items() if declared.uri(root) in ancestors), "")

    def _classes(self, uri: str) -> set[str]:
        return {each.rpartition("#")[2] for each in self._values(uri, "class")}

    def _values(self, uri: str, role: str) -> list[str]:
        return list(dict.fromkeys(value for each, value, _language in self._nodes.get(uri, ()) if each == role))

    def _texts(self, uri: str, role: str) -> list[tuple[str, str]]:
        """Texts with their languages, whether given at once or through a node, as SKOS-XL and MADS do."""
        texts = []
        for each, value, language in self._nodes.get(uri, ()):
            if each == role and language == _NODE:
                texts += [(text, tag) for inner, text, tag in self._nodes.get(value, ()) if inner == "form"]
            elif each == role and value.strip():
                texts.append((value, language))
        return texts


def _preferred(texts: list[tuple[str, str]], languages: Iterable[str]) -> str:
    return next((text for wanted in languages for text, language in texts if language == wanted), "")


def _namespace(uri: str) -> str:
    return uri[: max(uri.rfind(separator) for separator in "/#:") + 1]

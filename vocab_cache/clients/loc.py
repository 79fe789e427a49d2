"""id.loc.gov: suggest2 for searches, and single records for URIs and deprecated headings."""

import json
import re
from collections.abc import Generator
from contextlib import suppress
from io import BytesIO
from itertools import islice
from typing import Any
from urllib.parse import quote

from django.conf import settings

from catalog.music.text import fold
from vocab_cache.clients.base import PAGE, Client, Exchange
from vocab_cache.concept import Concept
from vocab_cache.rdf_files import read_quads
from vocab_cache.skos import Scheme
from vocab_cache.transport import NotFoundError, Request
from vocab_cache.vocabularies import Vocabulary, vocabulary_for

# Where LC keeps its bulk files.
DOWNLOAD_ORIGINS = ("https://lds-downloads.s3.amazonaws.com",)
# Each deprecated heading and each replacement costs a request.
MAX_DEPRECATED = 2
MAX_REPLACEMENTS = 3


class LibraryOfCongress(Client):
    name = "id.loc.gov"

    @property
    def address(self) -> str:
        return settings.LOC_URL

    def search(self, vocabulary: Vocabulary, query: str) -> Exchange:
        """Left-anchored search is alphabetical and takes half a word. Keyword search is ranked, in any word order."""
        search_types = ["left", "keyword"]
        if vocabulary.parameters.get("first") == "keyword":
            search_types.reverse()
        deprecated: list[str] = []
        for search_type in search_types:
            parameters = {"q": query, "count": str(PAGE)}
            if search_type == "keyword":
                parameters["searchtype"] = search_type
            if "rdftype" in vocabulary.parameters:
                parameters["rdftype"] = vocabulary.parameters["rdftype"]
            body = yield Request(f"{vocabulary.parameters['directory']}/suggest2", parameters)
            hits = json.loads(body)["hits"]
            concepts = list(filter(None, (_concept(vocabulary, hit) for hit in hits)))
            yield from concepts
            deprecated += [hit["uri"] for hit in hits if not hit.get("aLabel") and "DEPRECATED" in hit["suggestLabel"]]
            if _is_enough(concepts, query, search_type):
                break
        identifiers = filter(None, map(vocabulary.identifier_in, dict.fromkeys(deprecated)))
        for identifier in islice(identifiers, MAX_DEPRECATED):
            yield from self.describe(vocabulary, identifier)

    def describe(self, vocabulary: Vocabulary, identifier: str) -> Exchange:
        concept = yield from _record(vocabulary, identifier)
        if not concept:
            return
        for uri in concept.replaced_by[:MAX_REPLACEMENTS]:
            other = vocabulary_for(uri, set())
            if other and other.service == vocabulary.service and (replacement := other.identifier_in(uri)):
                yield from _record(other, replacement)


def marc_record(vocabulary: Vocabulary, identifier: str) -> Generator[Request, bytes, bytes]:
    path = f"{vocabulary.parameters['directory']}/{quote(identifier, safe='')}.marcxml.xml"
    return (yield Request(path, accept="application/marc+xml, application/xml"))


def _is_enough(concepts: list[Concept], query: str, search_type: str) -> bool:
    """Whether to spare the request for the other way of searching."""
    if search_type == "keyword":
        # The words are whole ones, then, and a left-anchored search would mostly find the same again.
        return bool(concepts)
    return len(concepts) * 2 >= PAGE or any(fold(each.label) == fold(query) for each in concepts)


def _record(vocabulary: Vocabulary, identifier: str) -> Generator[Request | Concept, bytes, Concept | None]:
    path = f"{vocabulary.parameters['directory']}/{quote(identifier, safe='')}"
    ending = vocabulary.parameters.get("record", ".madsrdf.rdf")
    with suppress(NotFoundError):
        body = yield Request(path + ending, accept="application/rdf+xml, application/json")
        if concept := Scheme(read_quads(BytesIO(body))).concept(f"http://id.loc.gov/{path}"):
            yield concept
            return concept
    return None


def _concept(vocabulary: Vocabulary, hit: dict[str, Any]) -> Concept | None:
    more = hit.get("more") or {}
    uri, label = vocabulary.canonical(hit["uri"]), (hit.get("aLabel") or "").strip()
    classes = set(_texts(more, "rdftypes"))
    type = vocabulary.type_of(classes)
    # A subdivision record has the same label as the heading proper.
    is_subdivision = hit["uri"].endswith("-781") or any(key.startswith("18") for key in _texts(more, "marcKeys"))
    if not uri or not label or is_subdivision or (classes and type is None):
        return None
    variants = _texts(hit, "vLabel", "code") + _texts(more, "variantLabels", "nonlatinLabels", "varianttitles")
    return Concept(
        uri=uri,
        vocabulary=vocabulary.key,
        label=label,
        type=type or "",
        note=_note(label, more),
        variants=variants,
        broader=_texts(more, "broaders"),
    )


def _note(label: str, more: dict[str, Any]) -> str:
    if titles := _texts(more, "varianttitles"):
        return "; ".join(titles[:3])
    facts = []
    years = [_year(more, "birthdates"), _year(more, "deathdates")]
    if any(year not in label for year in years):
        facts.append("–".join(years))
    facts += _texts(more, "occupations", "activityfields")[:3]
    facts += _texts(more, "birthplaces", "locales")[:1]
    if facts:
        return "; ".join(facts)
    if notes := _texts(more, "notes"):
        return notes[0]
    # Failing all else, the work from which a name was first taken tells two namesakes apart.
    sources = _texts(more, "sources")
    if sources and {"Name", "NameTitle"} & set(_texts(more, "rdftypes")):
        return re.sub(r"^found\s*:\s*", "", sources[0])
    return ""


def _year(more: dict[str, Any], key: str) -> str:
    year = re.search(r"\d{4}", " ".join(_texts(more, key)))
    return year[0] if year else ""


def _texts(values: dict[str, Any], *keys: str) -> list[str]:
    """Any key may be missing, or hold a string, a list of strings or a list of objects."""
    found: list[Any] = []
    for key in keys:
        value = values.get(key)
        found += value if isinstance(value, list) else [value]
    return [each.strip() for each in found if isinstance(each, str) and each.strip()]

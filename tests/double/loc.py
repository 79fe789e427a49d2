"""id.loc.gov, as the contract in ../shared/lookups describes it."""

import gzip
import re

from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, Triple, serialize

from tests.double.headings import LC, headings_in, lcsh_containing, words
from tests.double.replies import Reply, as_json, html_page, recording

MADS = "http://www.loc.gov/mads/rdf/v1#"
TYPE = NamedNode("http://www.w3.org/1999/02/22-rdf-syntax-ns#type")
SUGGESTIONS = "application/x-suggestions+json"
SYNTAXES = {"ttl": RdfFormat.TURTLE, "nt": RdfFormat.N_TRIPLES, "rdf": RdfFormat.RDF_XML, "json": RdfFormat.JSON_LD}

# Keyword searches, by directory and query.
RECORDED = {
    ("authorities/names", "valim"): "names-keyword-valim",
    ("authorities/names", "smith"): "names-keyword-smith",
    ("authorities/names", "benjamin franklin"): "names-keyword-franklin",
    ("authorities/names", "m1551ng"): "names-empty",
    ("authorities/subjects", "authority"): "subjects-keyword-authority",
    ("authorities/subjects", "m1551ng"): "subjects-empty",
    ("authorities/genreForms", "folk"): "genreForms-keyword-folk",
    ("authorities/genreForms", "paper"): "genreForms-keyword-paper",
    ("authorities/genreForms", "m1551ng"): "genreForms-empty",
    ("vocabulary/languages", "english"): "languages-keyword-english",
    ("resources/hubs", "melville moby"): "hubs-keyword-melville",
}


class LibraryOfCongress:
    def __init__(self, shared):
        self.shared = shared
        self.added = {}
        self.marc_records = {}

    def answer(self, path, parameters):
        if match := re.fullmatch(r"(.+)/suggest2/?", path):
            return self.suggest(match[1], parameters)
        if match := re.fullmatch(r"download/(\w+/\w+)\.(?:mads|skos)rdf\.(ttl|nt)\.gz", path):
            reply = self.describe(self.headings(match[1]), match[2])
            return (
                Reply(gzip.compress(reply.body, 1), content_type="application/gzip") if reply.status == 200 else reply
            )
        if match := re.fullmatch(r"authorities/names/(\w+)\.marcxml\.xml", path):
            record = self.marc_records.get(match[1])
            return Reply(record, content_type="application/xml") if record else html_page(404)
        if match := re.fullmatch(r"(vocabulary/\w+)\.json", path):
            return self.describe(self.headings(match[1]), "json")
        if match := re.fullmatch(r"(\w+/(\w+))/([\w-]+)\.(?:madsrdf\.|bibframe\.)?(rdf|json|nt)", path):
            return self.record(*match.groups())
        return html_page(403 if path.endswith(".html") else 404)

    def headings(self, directory, containing=""):
        found = headings_in(self.shared, directory)
        if directory == "authorities/subjects" and containing:
            found = lcsh_containing(self.shared, containing) + found
        added = [each for each in self.added.values() if each.uri.startswith(f"{LC}{directory}/")]
        return list({each.uri: each for each in found + added}.values())

    def suggest(self, directory, parameters):
        query, keyword = parameters.get("q", ""), parameters.get("searchtype") == "keyword"
        wanted = words(query)
        if not wanted:
            return Reply(b"Synthetic: no query", 404, "text/plain")
        if keyword and (name := RECORDED.get((directory, query.lower()))):
            return recording(self.shared, f"suggest2-{name}.json", SUGGESTIONS)

        def matches(text):
            return set(wanted) <= set(words(text)) if keyword else " ".join(words(text)).startswith(" ".join(wanted))

        found = [
            each
            for each in self.headings(directory, max(wanted, key=len))
            if any(map(matches, (each.label, each.code, *each.variants)))
            and parameters.get("rdftype", "Authority") in (*each.classes, "Authority")
        ]
        found.sort(key=lambda each: (len(each.label) if keyword else 0, words(each.label)))
        size = int(parameters.get("count", 10))
        reply = {
            "_comment": "synthetic",
            "q": f"{query}*" if keyword else query,
            "count": len(found),
            "pagesize": size,
            "start": 1,
            "sortmethod": "rank" if keyword else "alpha",
            "searchtype": "keyword" if keyword else "left-anchored",
            "directory": f"/{directory}/",
            "hits": [_hit(each) for each in found[:size]],
        }
        return as_json(reply, SUGGESTIONS)

    def record(self, directory, name, identifier, ending):
        if ending == "rdf":
            for path in sorted(self.shared.glob(f"lookups/responses/record-{name}-{identifier}[.-]*rdf")):
                return recording(self.shared, path.name, "application/rdf+xml")
        uri = f"{LC}{directory}/{identifier}"
        return self.describe([each for each in self.headings(directory, f"/{identifier},") if each.uri == uri], ending)

    def describe(self, headings, ending):
        if not headings:
            return html_page(404)
        body = serialize([triple for each in headings for triple in _triples(each)], format=SYNTAXES[ending])
        return Reply(body, content_type=SYNTAXES[ending].media_type)


def _hit(heading):
    deprecated = heading.use_instead is not None
    return {
        "suggestLabel": f"{heading.label} (DEPRECATED)" if deprecated else heading.label,
        "uri": heading.uri,
        "aLabel": "" if deprecated else heading.label,
        "vLabel": "".join(heading.variants[:1]),
        "sLabel": "",
        "code": heading.code,
        "token": heading.uri.rpartition("/")[2],
        "rank": "",
        "more": {
            "rdftypes": [*heading.classes, "Authority"],
            "variantLabels": heading.variants,
            "broaders": [label for _uri, label in heading.broader],
            "notes": [heading.note] if heading.note else [],
        },
    }


def _triples(heading):
    def says(name, value, about=None):
        return Triple(about or node, NamedNode(MADS + name), value)

    node, deprecated = NamedNode(heading.uri), heading.use_instead is not None
    for name in (*heading.classes, "DeprecatedAuthority" if deprecated else "Authority"):
        yield Triple(node, TYPE, NamedNode(MADS + name))
    yield says("variantLabel" if deprecated else "authoritativeLabel", Literal(heading.label, language="en"))
    yield says("isMemberOfMADSScheme", NamedNode(heading.uri.rpartition("/")[0]))
    yield from (says(name, Literal(text)) for name, text in (("code", heading.code), ("note", heading.note)) if text)
    yield from (says("hasBroaderAuthority", NamedNode(uri)) for uri, _label in heading.broader)
    yield from (says("useInstead", NamedNode(uri)) for uri in heading.use_instead or ())
    for text in heading.variants:
        variant = BlankNode()
        yield says("hasVariant", variant)
        yield says("variantLabel", Literal(text, language="en"), about=variant)

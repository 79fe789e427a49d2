"""The headings from which the double builds replies that were never recorded. Each source is read on first use."""

import csv
import gzip
import json
import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from functools import cache

import pyoxigraph

SKOS = "http://www.w3.org/2004/02/skos/core#"
LC = "http://id.loc.gov/"


@dataclass(frozen=True)
class Heading:
    uri: str
    label: str
    classes: tuple[str, ...] = ()
    variants: tuple[str, ...] = ()
    code: str = ""
    note: str = ""
    broader: tuple[tuple[str, str], ...] = ()  # URI and label
    # A deprecated heading has a tuple here, though it may be empty.
    use_instead: tuple[str, ...] | None = None


# The identifiers that the worked examples state, and a few from lists of which there is no copy.
EXAMPLES = [
    Heading(LC + "authorities/names/n79107741", "Beethoven, Ludwig van, 1770-1827", ("PersonalName", "Name")),
    Heading(LC + "authorities/genreForms/gf2014027099", "Sonatas"),
    Heading(LC + "authorities/genreForms/gf2014026808", "Folk dance music"),
    Heading(LC + "authorities/genreForms/gf2014027203", "Arrangements (Music)"),
    Heading(LC + "vocabulary/marcmuscomp/sg", "Songs", code="sg"),
    *(Heading(f"{LC}vocabulary/medcompqual/{code}", code) for code in ("amplified", "obbligato", "optional", "solo")),
    Heading(LC + "vocabulary/geographicAreas/e-aa", "Albania", code="e-aa"),
    Heading(LC + "vocabulary/organizations/iehs", "Evanston Township High School", ("CorporateName",), code="IEHS"),
]


def words(text):
    letters = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return re.findall(r"\w+", letters.casefold())


@cache
def headings_in(shared, directory):
    """All but LCSH, which is searched where it lies."""
    name = directory.rpartition("/")[2]
    found = [each for each in EXAMPLES if each.uri.startswith(f"{LC}{directory}/")]
    if name == "genreForms":
        with (shared / "vocabularies/lc/lcgft-PARTIAL.tsv").open(encoding="utf-8") as file:
            found += [Heading(row["uri"], row["label"]) for row in csv.DictReader(file, delimiter="\t")]
    if (path := shared / f"vocabularies/lc/{name}.ttl").exists():
        found += _from_turtle(path)
    for path in sorted(shared.glob(f"lookups/responses/suggest2-{name}-keyword-*.json")):
        if not path.name.endswith(".headers.json"):
            found += [_from_hit(hit) for hit in json.loads(path.read_bytes())["hits"]]
    return list({each.uri: each for each in reversed(found)}.values())


def lcsh_containing(shared, text):
    table, lowered = _lcsh(shared)
    needle, lines = text.encode().lower(), []
    at = lowered.find(needle)
    while at >= 0:
        end = lowered.index(b"\n", at)
        lines.append(table[lowered.rfind(b"\n", 0, at) + 1 : end].decode())
        at = lowered.find(needle, end)
    return [Heading(uri.replace("https:", "http:"), label, ("Topic",)) for uri, _scheme, label in csv.reader(lines)]


@cache
def _lcsh(shared):
    table = gzip.decompress((shared / "vocabularies/lc/lcsh-all.csv.gz").read_bytes()).partition(b"\n")[2] + b"\n"
    return table, table.lower()


def _from_hit(hit):
    more = hit["more"]
    return Heading(hit["uri"], hit["aLabel"], tuple(more["rdftypes"]), tuple(more.get("variantLabels", ())))


def _from_turtle(path):
    nodes = defaultdict(lambda: defaultdict(list))
    for quad in pyoxigraph.parse(path=path, lenient=True):
        if getattr(quad.object, "language", None) in (None, "en"):
            nodes[quad.subject.value][quad.predicate.value.removeprefix(SKOS)].append(quad.object.value)
    labels = {uri: node["prefLabel"][0] for uri, node in nodes.items() if node["prefLabel"] and node["inScheme"]}
    return [
        Heading(
            uri,
            label,
            variants=tuple(nodes[uri]["altLabel"]),
            code="".join(nodes[uri]["notation"][:1]),
            note="".join((nodes[uri]["definition"] + nodes[uri]["note"])[:1]),
            broader=tuple((parent, labels[parent]) for parent in nodes[uri]["broader"] if parent in labels),
        )
        for uri, label in labels.items()
    ]

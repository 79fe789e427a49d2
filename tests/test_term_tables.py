"""The term tables and the help that Partbook ships. Outside identifiers are held against their publishers' data."""

import csv
import gzip
import json
import re
import tomllib
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

import pytest
from pyoxigraph import RdfFormat, parse

from catalog.languages import other_languages
from catalog.music.text import clean, fold

PROFILE = Path(__file__).resolve().parents[1] / "profile"
LISTS = tomllib.loads((PROFILE / "lists.toml").read_text(encoding="utf-8"))
FIELDS = tomllib.loads((PROFILE / "fields.toml").read_text(encoding="utf-8"))["fields"]
HELP = tomllib.loads((PROFILE / "help.toml").read_text(encoding="utf-8"))
TABLES = sorted(LISTS.keys() - {"agent", "organization", "work", "local"})
OPTIONAL = ["type", "variants", "note", "note_el", "close_match", "close_match_label", "start", "end", "tag", "source"]
GREEK = re.compile("[α-ω]")
HEADING = {"http://www.w3.org/2004/02/skos/core#prefLabel", "http://www.loc.gov/mads/rdf/v1#authoritativeLabel"}
LABEL = "http://www.w3.org/2000/01/rdf-schema#label"
LCGFT = "http://id.loc.gov/authorities/genreForms/"
# Their headings are ours but for case: LC has since put its relators in lower case, and DOREMUS writes "dorian mode".
ANY_CASE = ("http://id.loc.gov/vocabulary/relators/", "http://data.doremus.org/vocabulary/mode/")

each_table = pytest.mark.parametrize("table", TABLES)


@cache
def cells(table):
    lines = (PROFILE / "terms" / f"{table}.tsv").read_text(encoding="utf-8").splitlines()
    return list(csv.reader((line for line in lines if not line.startswith("#")), "excel-tab", quoting=csv.QUOTE_NONE))


def rows(table):
    header, *body = cells(table)
    return [dict.fromkeys(OPTIONAL, "") | dict(zip(header, row, strict=True)) for row in body]


def is_local(row):
    return row["uri"].startswith("terms/")


def names(row):
    return {
        fold(name) for name in (row["label"], *map(row.get, other_languages()), *row["variants"].split("|")) if name
    }


def comparable(uri, label):
    """A heading without the differences that the tables' own comments declare."""
    if uri.startswith("http://iflastandards.info/ns/unimarc/terms/key#"):
        return label.replace("♯", " sharp").replace("♭", " flat")
    if uri.startswith("http://id.loc.gov/vocabulary/medcompqual/"):
        return label.replace(" ", "")
    return label.lower() if uri.startswith(ANY_CASE) else clean(label)


def vocabulary_headings(folder):
    for path in (*folder.glob("lc/*.ttl"), folder / "unimarc/key.ttl", folder / "doremus/mode.ttl"):
        for quad in parse(path=path, format=RdfFormat.TURTLE, lenient=True):
            if quad.predicate.value in HEADING and quad.object.language in (None, "en"):
                yield quad.subject.value, quad.object.value
    with gzip.open(folder / "lc/lcsh-all.csv.gz", "rt", encoding="utf-8", newline="") as file:
        for uri, _scheme, heading in csv.reader(file):
            yield uri.replace("https://", "http://"), heading


def genre_headings(shared):
    """The copy of LCGFT is partial, so LC's own records and a recorded search count too."""
    for line in (shared / "vocabularies/lc/lcgft-PARTIAL.tsv").read_text(encoding="utf-8").splitlines():
        yield tuple(line.split("\t")[:2])
    for path in shared.glob("records/bibframe/*.rdf"):
        for quad in parse(path=path, format=RdfFormat.RDF_XML, lenient=True):
            if quad.predicate.value == LABEL and quad.subject.value.startswith(LCGFT):
                yield quad.subject.value, quad.object.value
    for path in shared.glob("lookups/responses/suggest2-genreForms-keyword-*.json"):
        yield from ((hit["uri"], hit["aLabel"]) for hit in json.loads(path.read_bytes())["hits"])


def qualifier_codes(shared):
    """There is no copy of medcompqual, only a sentence that gives its codes."""
    sources = (shared / "vocabularies/SOURCES.md").read_text(encoding="utf-8")
    codes = re.search(r"`medcompqual` has\s([^.]+)", sources)[1]
    return [(f"http://id.loc.gov/vocabulary/medcompqual/{code}", code) for code in re.split(r", | and ", codes)]


@pytest.fixture(scope="module")
def evidence(shared):
    """The headings that outside data gives to each URI of the tables."""
    used = {row[column] for table in TABLES for row in rows(table) for column in ("uri", "close_match")}
    headings = defaultdict(set)
    for found in (vocabulary_headings(shared / "vocabularies"), genre_headings(shared), qualifier_codes(shared)):
        for uri, heading in found:
            if uri in used:
                headings[uri].add(comparable(uri, heading))
    return headings


@each_table
def test_every_outside_identifier_is_confirmed_with_its_heading_or_cites_a_source(table, evidence):
    claims = [(row["uri"], row["label"], row["source"]) for row in rows(table) if not is_local(row)]
    claims += [
        (row["close_match"], row["close_match_label"], row["source"]) for row in rows(table) if row["close_match"]
    ]
    for uri, label, source in claims:
        if uri in evidence:
            assert comparable(uri, label) in evidence[uri]
        else:
            assert source.startswith(("http://", "https://")), f"Nothing confirms that {uri} is {label}"


def test_a_genre_is_local_only_when_its_identifier_is_unknown(shared):
    known = {heading for _uri, heading in genre_headings(shared)}
    assert [row["label"] for row in rows("genre") if is_local(row) and row["label"] in known] == []


def test_every_table_belongs_to_a_list():
    assert sorted(path.stem for path in (PROFILE / "terms").glob("*.tsv")) == TABLES


@each_table
def test_a_table_has_known_columns_and_clean_cells(table):
    header, *body = cells(table)
    assert header[:3] == ["uri", "label", "el"]
    assert set(header[3:]) <= {*OPTIONAL, *other_languages(), *(f"note_{code}" for code in other_languages())}
    assert body
    assert [cell for row in body for cell in row if cell != clean(cell)] == []


@each_table
def test_a_uri_is_canonical_or_local_to_its_list(table):
    local = "" if LISTS[table].get("closed") else f"|terms/{table}(-[a-z0-9]+)+"
    assert [row["uri"] for row in rows(table) if not re.fullmatch(rf"http://\S+{local}", row["uri"])] == []


@each_table
def test_no_uri_or_name_stands_for_two_terms(table):
    uses = Counter(name for row in rows(table) for name in (row["uri"], *names(row)))
    assert [name for name, count in uses.items() if count > 1] == []


@each_table
def test_every_label_and_note_has_its_greek(table):
    for row in rows(table):
        assert row["label"], row["uri"]
        assert GREEK.search(row["el"]), row["label"]
        assert bool(row["note"]) == bool(GREEK.search(row["note_el"])), row["label"]


@each_table
def test_no_word_mixes_alphabets(table):
    alphabets = ("[a-z]", "[α-ω]", "[а-я]")
    words = {word for row in cells(table) for word in fold(" ".join(row)).split()}
    assert [word for word in words if sum(bool(re.search(letters, word)) for letters in alphabets) > 1] == []


@each_table
def test_a_table_uses_exactly_the_types_of_its_list(table):
    assert {row["type"] for row in rows(table)} == set(LISTS[table].get("types", [""]))


def test_all_thirty_keys_are_there():
    fifths = [letter + sign for sign in ("♭", "", "♯") for letter in "FCGDAEB"]
    # From seven flats to seven sharps: C♭ to C♯ major, and A♭ to A♯ minor.
    expected = {f"{tonic} major" for tonic in fifths[1:16]} | {f"{tonic} minor" for tonic in fifths[4:19]}
    assert len(expected) == 30
    assert {row["label"] for row in rows("key") if row["label"].endswith(("major", "minor"))} == expected


@pytest.mark.parametrize(
    ("table", "label", "typed"),
    [
        ("medium", "cello", ["violoncello", "виолончель", "Vc."]),
        ("medium", "violin", ["Geige", "violons"]),
        ("medium", "guitar", ["κιθάρα"]),
        ("medium", "piano", ["фортепиано", "Klavier"]),
        ("key", "A♭ major", ["Ab", "A-flat major", "As-Dur", "La bémol majeur", "Λα ύφεση μείζονα", "ля-бемоль мажор"]),
        ("key", "B♭ major", ["B-Dur"]),
        ("key", "B minor", ["h-Moll"]),
        ("key", "C♯ minor", ["C# minor", "cis-Moll", "ut dièse mineur"]),
        ("genre", "Symphonies", ["symphony", "Sinfonie"]),
        ("role", "composer", ["cmp"]),
        ("language", "Greek, Modern (1453- )", ["gre", "ell", "el", "Greek"]),
    ],
)
def test_a_term_answers_to_its_other_names(table, label, typed):
    for name in typed:
        assert [row["label"] for row in rows(table) if fold(name) in names(row)] == [label]


def test_every_language_has_a_tag_and_answers_to_its_codes():
    for row in rows("language"):
        assert re.fullmatch("[a-z]{2,3}", row["tag"]), row["label"]
        assert {row["uri"].rpartition("/")[2], row["tag"]} <= names(row)


def test_our_periods_state_their_years_and_a_near_heading():
    for row in filter(is_local, rows("period")):
        assert not row["end"] or int(row["start"]) < int(row["end"])
        assert row["start"].isdigit()
        assert all(row[year] in row[note] for year in ("start", "end") for note in ("note", "note_el"))
        assert row["close_match"]
        # A sync would otherwise put the heading, which has no years, in the period's place.
        assert fold(row["label"]) != fold(row["close_match_label"])


def test_help_is_for_exactly_the_fields_of_the_profile():
    assert HELP.keys() == FIELDS.keys()


def test_every_field_has_full_and_short_help_in_both_languages():
    for field, entry in HELP.items():
        assert entry.keys() == {"what", "where", "example"}, field
        assert all(texts.keys() >= {"en", "el"} and all(texts.values()) for texts in entry.values()), field
        assert all(GREEK.search(entry[part]["el"]) for part in ("what", "where")), field
        assert all(len(entry["what"][language] + entry["where"][language]) <= 200 for language in ("en", "el")), field

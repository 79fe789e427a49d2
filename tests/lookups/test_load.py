import gzip

import pytest
from pyoxigraph import RdfFormat, parse, serialize

from vocab_cache.errors import VocabularyFileError
from vocab_cache.loading import load_file
from vocab_cache.models import Term
from vocab_cache.search import exact_match, search_cached
from vocab_cache.status import vocabulary_status

FORMS = """
<http://example.org/forms> a skos:ConceptScheme; skos:prefLabel "Greek forms" .
:a skos:inScheme <http://example.org/forms>; skos:prefLabel "Dances"@en, "Χοροί"@el .
:b xl:prefLabel [xl:literalForm "Syrtós"@en]; skos:broader :a; skos:notation "syr"; skos:scopeNote "In a line" .
:c mads:authoritativeLabel "Kalamatianos"; mads:hasVariant [mads:variantLabel "Καλαματιανός"] .
"""
XML = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:s="http://www.w3.org/2004/02/skos/core#">
<s:Concept rdf:about="http://example.org/forms/a"><s:prefLabel>%s</s:prefLabel></s:Concept></rdf:RDF>"""


@pytest.mark.parametrize(
    "syntax", [RdfFormat.TURTLE, RdfFormat.RDF_XML, RdfFormat.N_TRIPLES, RdfFormat.JSON_LD], ids=str
)
@pytest.mark.parametrize(("encoding", "pack"), [("utf-8", gzip.compress), ("utf-8-sig", bytes), ("utf-16", bytes)])
def test_any_syntax_encoding_and_file_name_give_the_same_terms(skos, tmp_path, syntax, encoding, pack):
    text = serialize(parse(path=skos(FORMS)), format=syntax).decode()
    (tmp_path / "download").write_bytes(pack(text.encode(encoding)))
    assert [(each.title, each.count) for each in load_file(tmp_path / "download", "genre")] == [("Greek forms", 3)]
    assert exact_match("genre", "Dances", language="el").display == "Χοροί"
    assert exact_match("genre", "syr").detail == "Also: syr · In a line · Broader: Dances"
    assert exact_match("genre", "καλαματιανος").label == "Kalamatianos"
    assert search_cached("subject", "Dances") == []


@pytest.mark.parametrize(
    "content",
    [
        ('<?xml version="1.0" encoding="ISO-8859-7"?>' + XML % "Χοροί").encode("iso-8859-7"),
        ('<!DOCTYPE rdf:RDF [<!ENTITY name "Χοροί">]>' + XML % "&name;").encode(),
    ],
)
def test_xml_may_declare_an_encoding_and_plain_entities(tmp_path, content):
    (tmp_path / "list.rdf").write_bytes(content)
    load_file(tmp_path / "list.rdf", "genre")
    assert Term.objects.get().label == "Χοροί"


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "empty"),
        (b"<!DOCTYPE html><html></html>", "web page"),
        (b"id,label\n1,Dances\n", "not valid Turtle"),
        (b"<http://example.org/a> <http://example.org/b> 1 .", "no SKOS concepts"),
        ((XML % "Dances").removesuffix("</rdf:RDF>").encode(), "not valid"),
        ((XML % "Χοροί").encode("cp1253"), "UTF-8"),
        (gzip.compress((XML % "Dances").encode(), mtime=0)[:-6], "cut short"),
        (('<!DOCTYPE r [<!ENTITY e SYSTEM "other.txt">]>' + XML % "&e;").encode(), "entities"),
        (('<!DOCTYPE r [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>' + XML % "&b;").encode(), "entities"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_its_cause_and_nothing_is_stored(tmp_path, content, reason):
    (tmp_path / "bad").write_bytes(content)
    with pytest.raises(VocabularyFileError, match=f"/bad: .*{reason}"):
        load_file(tmp_path / "bad", "genre")
    assert not Term.objects.exists()


def test_a_remote_context_is_not_fetched(double, tmp_path):
    (tmp_path / "list.json").write_text(f'{{"@context": "{double.url}/context", "@id": "http://example.org/a"}}')
    with pytest.raises(VocabularyFileError, match="context is on the web"):
        load_file(tmp_path / "list.json", "genre")
    assert double.requests == []


def test_an_undeclared_vocabulary_needs_its_list_named_once(skos):
    with pytest.raises(VocabularyFileError, match=r"http://example\.org/forms.*--list"):
        load_file(skos(FORMS))
    load_file(skos(FORMS), "genre")
    assert load_file(skos(FORMS))[0].changes.added == 0
    assert exact_match("genre", "http://example.org/forms/a").label == "Dances"


@pytest.mark.parametrize(
    ("name", "list_key", "text", "identifier"),
    [
        ("vocabularies/doremus/key.ttl", "key", "Ut mineur", "/key/cm"),
        ("vocabularies/unimarc/tos.ttl", "music_format", "Klavierauszug", "tos#c"),
        ("vocabularies/rda/formatNoteMus.rdf", "music_format", "vocal score", "/formatNoteMus/1011"),
        ("vocabularies/lc/languages-2018-original.rdf", "language", "abk", "/languages/abk"),
        ("lookups/responses/record-names-n79043402.rdf", "agent", "Franklin, Benjamin, 1706-1790", "/agents/n79043402"),
    ],
)
def test_published_files_find_their_own_list(shared, name, list_key, text, identifier):
    assert len(load_file(shared / name)) == 1
    assert exact_match(list_key, text).uri.endswith(identifier)


def test_lcmpt_types_come_from_its_hierarchy(shared):
    assert load_file(shared / "vocabularies/lc/performanceMediums.ttl")[0].count == 923
    types = {
        "piano": "instrument",
        "continuo": "instrument",
        "soprano voice": "voice",
        "orchestra": "ensemble",
        "mixed chorus": "chorus",
        "dancer": "",
    }
    assert {label: exact_match("medium", label).type for label in types} == types


def test_a_new_edition_reports_changes_and_a_supplement_withdraws_nothing(skos):
    load_file(skos(FORMS), "genre")
    load_file(skos(FORMS.replace("Dances", "Folk dances").partition(":c ")[0]))
    load_file(skos(':d skos:prefLabel "Tsamikos"; skos:inScheme <http://example.org/forms> .'))
    status = vocabulary_status()
    assert [(term.former_label, term.label) for term in status.changed] == [("Dances", "Folk dances")]
    assert [each.term.label for each in status.withdrawn] == ["Kalamatianos"]
    assert search_cached("genre", "Kalamatianos") == []
    assert exact_match("genre", "Dances").label == "Folk dances"

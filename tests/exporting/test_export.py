import csv
import io
import subprocess
import sys

import pytest
from rdflib import RDF, RDFS, Graph, Literal
from rdflib.compare import isomorphic

from catalog.exporting import export
from catalog.schema.models import Field, Library
from tests.every_field import EVERY_FIELD
from tests.making import BF, LIBRARY, exported, graph, make_record, set_usage

PARSERS = {"turtle": "turtle", "jsonld": "json-ld", "rdfxml": "xml", "ntriples": "nt"}
AWKWARD = ["<b>x</b>", '"""', "back\\slash\\", "=1+1", "]]> & 'a' \"b\"", "Ἔργα 𝄞"]


def parsed(syntax):
    return Graph().parse(data=exported(syntax), format=PARSERS[syntax])


@pytest.mark.parametrize("syntax", PARSERS)
def test_every_syntax_holds_the_same_graph_however_it_is_batched(examples, monkeypatch, syntax):
    whole = graph()
    monkeypatch.setattr(export, "BATCH", 4)
    assert isomorphic(parsed(syntax), whole)
    assert exported(syntax) == exported(syntax)


@pytest.mark.parametrize("syntax", PARSERS)
def test_an_empty_catalogue_is_an_empty_graph(library, syntax):
    assert len(parsed(syntax)) == 0


@pytest.mark.parametrize("syntax", PARSERS)
def test_users_text_stays_text(library, syntax):
    for title in AWKWARD:
        make_record({"preferred_title": title}, {"main_title": title}, published=True)
    assert {str(title) for title in parsed(syntax).objects(None, BF.mainTitle)} == set(AWKWARD)


def test_the_first_bytes_come_before_the_last_record_is_read(examples, monkeypatch, django_assert_max_num_queries):
    monkeypatch.setattr(export, "BATCH", 1)
    chunks = export.export_catalogue("ntriples")
    with django_assert_max_num_queries(15):
        assert examples[0].work.path.encode() in next(filter(None, chunks))
    assert examples[-1].items[0].path.encode() in b"".join(chunks)


@pytest.mark.parametrize("version", [3, 2])
def test_a_record_with_every_field_has_no_fault_against_the_ontology(library, shared, tmp_path, version):
    make_record(**EVERY_FIELD, published=True)
    (tmp_path / "all.ttl").write_text(exported(version=version))
    command = [sys.executable, shared / "tools/check_bibframe.py", tmp_path / "all.ttl", "--bibframe", str(version)]
    checked = subprocess.run(command, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stdout + checked.stderr


def test_version_2_has_the_profiles_own_music_terms(examples):
    old, sonata = graph(version=2), LIBRARY[examples[2].work.path]
    assert old.value(sonata, BF.musicKey) == Literal("C♯ minor")
    assert old.value(sonata, BF.musicOpusNumber) == Literal("op. 27, no. 2")
    assert old.value(sonata, BF.instrument / RDFS.label) == Literal("piano")
    assert (None, BF.keyMode, None) not in old


@pytest.mark.parametrize(
    ("key", "typed", "value", "status"),
    [
        ("isbn", "960–290–401–1", "9602904011", None),
        ("isbn", "ISBN 960-290-401-1", "9602904011", None),
        ("isbn", {"text": "960-290-401-2", "as_printed": "yes"}, "9602904012", "cancinv"),
        ("ismn", "M-003-02786-9", "9790003027869", None),
        ("ismn", "979-0-003-02786-9", "9790003027869", None),
    ],
)
def test_standard_numbers_go_out_in_one_form(library, key, typed, value, status):
    make_record(instance={key: typed}, published=True)
    data = graph()
    number = data.value(None, RDF.type, BF[key.capitalize()])
    assert data.value(number, RDF.value) == Literal(value)
    assert [str(one).rpartition("/")[2] for one in data.objects(number, BF.status)] == ([status] if status else [])


def test_changing_the_base_keeps_each_identifier(examples, client_of):
    before, administrator = exported("ntriples"), client_of("administrator")
    administrator.post("/settings/base/", {"base_url": "https://scores.example/music"})
    assert Library.current().base_url == "https://library.example/", "it takes a confirmation"
    administrator.post("/settings/base/", {"base_url": "https://scores.example/music", "confirmed": "on"})
    assert exported("ntriples") == before.replace("https://library.example/", "https://scores.example/music/")


def test_the_view_gives_what_the_command_gives(examples, client_of):
    answer = client_of("cataloguer").get("/export/catalogue/?format=rdfxml&bibframe=2")
    assert answer["Content-Disposition"] == 'attachment; filename="catalogue.rdf"'
    assert answer.getvalue().decode() == exported("rdfxml", version=2)
    refused = client_of("cataloguer").get("/export/catalogue/?format=pdf")
    assert (refused.status_code, "The format is one of turtle" in refused.text) == (422, True)


def test_dctap_lists_all_72_fields_with_the_librarys_choices_and_no_formula(library, client):
    set_usage("isbn", "required")
    Field(names={"en": "=1+1"}, levels=["item"], kind="text").save()
    rows = list(csv.DictReader(io.StringIO(client.get("/profile/dctap.csv").text)))
    assert {int(row["profileNumber"]) for row in rows if row["profileNumber"]} == set(range(1, 73))
    by_label = {(row["shapeID"], row["propertyLabel"]): row for row in rows}
    assert by_label["bf:Instance", "ISBN"]["mandatory"] == "true"
    assert by_label["bf:Item", "'=1+1"]["propertyID"] == "local:custom_11"

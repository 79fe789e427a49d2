import json
import re

import pytest
from lxml import etree, html
from rdflib import RDF, RDFS, SKOS, Graph, Literal

from catalog.discovery.linked import sitemap
from catalog.discovery.linked.ontology import own_terms
from catalog.records.agents import add_agent, save_agent
from catalog.records.merges.merging import merge
from catalog.records.publishing import withdraw
from catalog.schema.models import Field
from tests.making import BF, LIBRARY, make_record
from tests.merging.helpers import by
from tests.running import CHECKOUT
from vocab_cache.local import add_local_term

SYNTAXES = {"text/turtle": "turtle", "application/ld+json": "json-ld", "application/rdf+xml": "xml"}
SYNTAXES["application/n-triples"] = "nt"
TITLE = '</script><!-- "Airs" & \\'


def with_own_names(name, *, published):
    term = add_local_term("genre", f"{name} dances")
    genre = {"term": {"label": term.label, "uri": term.uri}}
    work = {"preferred_title": TITLE, "contribution": by(name), "genre": genre, "key": "D major"}
    record = make_record(work, {"main_title": TITLE, "ismn": "M-2600-0043-8"}, {"barcode": name}, published=published)
    return record, [*(one.path for one in record.resources), add_agent(name).path, term.uri]


@pytest.fixture
def paths(library):
    return with_own_names("Sor", published=True)[1]


def rdf(client, path, media_type="text/turtle"):
    answer = client.get(f"/{path}", headers={"Accept": media_type})
    assert answer["Content-Type"].startswith(media_type), path
    assert "Accept" in answer["Vary"].split(", ")
    return Graph().parse(data=answer.content, format=SYNTAXES[media_type])


@pytest.mark.parametrize("media_type", SYNTAXES)
def test_every_kind_of_uri_answers_with_rdf_about_itself(paths, client, media_type):
    classes = [BF.Work, BF.Instance, BF.Item, BF.Person, SKOS.Concept, RDF.Property, RDFS.Class]
    for path, rdf_class in zip([*paths, "ontology/vocalRange", "ontology/Incipit"], classes, strict=True):
        assert (LIBRARY[path], RDF.type, rdf_class) in rdf(client, path, media_type)


def test_the_accept_header_is_weighed(paths, client):
    expected = {
        "": "text/html",
        "*/*": "text/html",
        "image/png": "text/html",
        "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8": "text/html",
        "text/turtle, */*": "text/turtle",
        "text/html;q=0.2, Text/Turtle;charset=utf-8;q=0.5": "text/turtle",
        "text/html;q=0, text/*": "text/turtle",
        "text/turtle;q=0": "text/html",
        'application/ld+json;profile="http://www.w3.org/ns/json-ld#expanded"': "application/ld+json",
        "text/turtle;q=0.5, application/rdf+xml": "application/rdf+xml",
        ";;,/,q=x": "text/html",
    }
    answers = {accept: client.get(f"/{paths[3]}", headers={"Accept": accept}) for accept in expected}
    assert {accept: answer["Content-Type"].partition(";")[0] for accept, answer in answers.items()} == expected
    assert all("Accept" in answer["Vary"].split(", ") for answer in answers.values())


def test_what_is_not_public_gives_no_rdf(supervisor, client):
    _draft, hidden = with_own_names("Hidden", published=False)
    kept, merged, gone = (make_record(published=True) for _ in range(3))
    merge(kept.work, merged.work, supervisor)
    withdraw(gone.main_resource, supervisor)
    asked = [*hidden, "ontology/nothing", merged.work.path, gone.main_resource.path]
    statuses = [client.get(f"/{path}", headers={"Accept": "text/turtle"}).status_code for path in asked]
    assert statuses == [*[404] * 6, 301, 410]


def test_every_local_term_that_an_export_can_write_is_defined(library, client):
    files = [*(CHECKOUT / "catalog").rglob("*.py"), CHECKOUT / "profile/fields.toml", CHECKOUT / "profile/lists.toml"]
    used = {name for path in files for name in re.findall(r"""["']local:(\w+)""", path.read_text())}
    assert {"position", "Difficulty", "scan"} <= used == set(own_terms(library.profile))
    whole = rdf(client, "ontology/")
    for name in used:
        for predicate in (RDFS.label, RDFS.comment):
            assert {one.language for one in whole.objects(LIBRARY[f"ontology/{name}"], predicate)} >= {"en", "el"}, name
    assert "/ontology/clef" in client.get("/ontology/").text
    assert "Κλειδί" in client.get("/ontology/clef", headers={"Accept-Language": "el"}).text


def test_a_librarys_own_field_has_its_uri_too(library, client):
    field = Field(names={"en": "Donor <b>"}, levels=["item"], kind="text")
    field.save()
    path = f"ontology/{field.key}"
    assert rdf(client, path).value(LIBRARY[path], RDFS.label) == Literal("Donor <b>", "en")
    assert "Donor &lt;b&gt;" in client.get(f"/{path}").text


def test_pages_carry_schema_org_data_in_which_text_stays_text(paths, client):
    agent = add_agent("Sor")
    agent.variants = ["Sors"]
    save_agent(agent)
    pages = [html.fromstring(client.get(f"/{path}").text) for path in paths]
    things = [json.loads(page.xpath("string(//script[@type='application/ld+json'])")) for page in pages]
    assert [one["@id"] for one in things] == [str(LIBRARY[path]) for path in paths]
    assert [one["@type"] for one in things] == ["MusicComposition", "SheetMusic", "SheetMusic", "Person", "DefinedTerm"]
    assert things[3]["alternateName"] == "Sors"
    work, edition = things[:2]
    assert (work["name"], work["musicalKey"], work["composer"]["@id"]) == (TITLE, "D major", things[3]["@id"])
    assert (edition["exampleOfWork"]["@id"], edition["identifier"]["value"]) == (work["@id"], "9790260000438")


def test_robots_are_led_to_every_public_page_and_no_other(paths, client, supervisor, monkeypatch):
    with_own_names("Hidden", published=False)
    withdraw(with_own_names("Gone", published=True)[0].main_resource, supervisor)
    more = [one.path for one in make_record(published=True).resources]
    monkeypatch.setattr(sitemap, "SPAN", 3)

    def locations(address):
        return [one.text for one in etree.fromstring(client.get(address).content).iter("{*}loc")]

    index = re.search("^Sitemap: (.*)", client.get("/robots.txt").text, re.MULTILINE)[1]
    listed = [page.removeprefix("http://testserver/") for part in locations(index) for page in locations(part)]
    assert sorted(listed) == sorted(["catalogue/", "ontology/", *paths[:2], *paths[3:], *more])
    assert client.get("/sitemap-records-999999.xml").status_code == 404

import re
from html import unescape

import pytest

from catalog.discovery.pages import listings
from catalog.matching import deciding
from catalog.records.agents import add_agent, save_agent
from catalog.records.models import Agent, SeeAlso
from catalog.records.publishing import withdraw
from tests.making import change, make_record
from tests.merging.helpers import LC, by, work
from tests.pages.reading import text_of
from vocab_cache.local import add_local_term
from vocab_cache.models import Term

pytestmark = pytest.mark.usefixtures("library")


def test_a_persons_page_has_their_names_life_links_and_works_by_role(client):
    forms = {"variants": ["Σκαλκώτας, Νίκος", "Skalkotas, N."], "languages": {"Σκαλκώτας, Νίκος": "el"}}
    nikos = save_agent(Agent(name="Skalkottas, Nikos", note="Born in <Chalkis>.", same_as=LC + "n1", **forms))
    nikos.identifiers.create(uri="http://viaf.org/viaf/1")
    for other in ("Teacher", "Unpublished"):
        SeeAlso.objects.create(first=nikos, second=add_agent(other))
    work("The sea", contribution=by(nikos.name))
    work("Concerto", contribution=by("An older heading", LC + "n1"))
    work("Dance", contribution=[by("Teacher"), by(nikos.name, role="arranger")])
    work("A life", subject=nikos.name)
    work("Draft", contribution=[by(nikos.name), by("Unpublished")], public=False)

    page = text_of(client, nikos.path)
    assert "Born in <Chalkis>." in page
    assert "As composer 2 Concerto The sea As arranger 1 Dance Teacher As a subject 1 A life" in page
    assert page.endswith("Greek Σκαλκώτας, Νίκος Also written Skalkotas, N. See also Teacher Elsewhere LCNAF n1 VIAF 1")
    assert "Concerto" not in text_of(client, f"{nikos.path}?as=arranger")
    assert client.get("/agents/", {"uri": LC + "n1"})["Location"] == f"/{nikos.path}"


def test_a_long_list_of_works_goes_page_by_page_with_each_work_once(client, monkeypatch):
    monkeypatch.setattr(listings, "WORKS_TO_A_PAGE", 2)
    records = [work(f"Sonata no. {number}", contribution=by("Clementi")) for number in (10, 2, 1)]
    make_record(under=records[1].work, published=True)
    path = add_agent("Clementi").path
    assert "Sonata no. 1 Sonata no. 2 2 editions Page 1 of 2" in text_of(client, path)
    assert "As composer 3 Sonata no. 10 Previous" in text_of(client, f"{path}?page=2")


def test_every_link_on_a_record_leads_to_a_page_that_lists_the_record(client):
    local = add_local_term("subject", "Rebetika of Piraeus")
    fast = {"label": "Lullabies & such", "uri": "https://example.org/genre?id=1&x=%20"}
    record = work(
        "Nocturne",
        contribution=[by("Local"), by("Outside", LC + "n2"), {"agent": "Mere words"}],
        subject=["Piano music", "Ships & shipping / 100%", {"term": {"label": local.label, "uri": local.uri}}],
        genre=["Sonatas", {"term": fast}],
        performers=["piano", "teapot"],
        key="C♯ minor",
        period="Baroque",
        language="German",
    )
    links = re.findall(r'href="(/(?:agents|terms)/[^"]*)"', client.get(f"/{record.main_resource.path}").text)
    assert len(links) == 13
    assert [link for link in links if "Nocturne" not in text_of(client, unescape(link))] == []


def test_a_terms_page_explains_it_in_the_readers_language(client):
    work("Fugue", period="Baroque")
    assert "Period Baroque About 1600 to 1750." in text_of(client, "terms/period-baroque")
    page = client.get("/terms/period-baroque", headers={"Accept-Language": "el"}).text
    assert all(words in page for words in ("<h1>Μπαρόκ", "Περίπου 1600-1750", "Barock", "subjects/sh85008345"))


@pytest.mark.parametrize("was_public", [False, True])
def test_a_name_or_term_that_no_public_record_has_is_answered_as_one_that_never_was(client, supervisor, was_public):
    local = add_local_term("subject", "Secret subject")
    Term.objects.create(uri="https://example.org/looked-up", label="Looked up")
    subjects = ["Secret words", {"term": {"label": local.label, "uri": local.uri}}]
    people = [by("Secret"), by("Outside", LC + "n3"), {"agent": "Wordy"}]
    record = work("Hidden", subject=subjects, contribution=people, public=was_public)
    if was_public:
        withdraw(record.main_resource, supervisor)
    twin = add_agent("Secret twin")
    deciding.merge(add_agent("Secret"), twin, supervisor)
    paths = [add_agent("Secret").path, twin.path, local.uri, f"agents/?uri={LC}n3", "agents/?label=Wordy"]
    paths += ["terms/?label=Secret words", "terms/?uri=https://example.org/looked-up", "agents/", "terms/?uri=%00"]
    assert {path: client.get(f"/{path}").status_code for path in paths} == dict.fromkeys(paths, 404)


def test_a_drafts_wording_never_heads_a_public_page(client, supervisor):
    record = work("Air", contribution=by("Published form", LC + "n4"))
    change(record.work, supervisor, contribution=by("Draft form", LC + "n4"))
    assert text_of(client, f"agents/?uri={LC}n4").endswith(
        "person Published form As composer 1 Air Names and links Elsewhere LCNAF n4"
    )


def test_a_merged_uri_redirects_until_the_merge_is_undone(client, supervisor):
    kept, other = work("Jupiter").work, work("Symphony no. 41").work
    done = deciding.merge(kept, other, supervisor)
    answer = client.get(f"/{other.path}")
    assert (answer.status_code, answer["Location"], answer["Cache-Control"]) == (301, f"/{kept.path}", "no-cache")
    deciding.undo(done, supervisor)
    assert client.get(f"/{other.path}").status_code == 200


def test_the_link_to_one_role_keeps_an_outside_name(client):
    for title, role in (("Own", "composer"), ("Borrowed", "arranger")):
        work(title, contribution=by("Liszt", LC + "n5", role))
    [query] = re.findall(r'href="([^"]+)">As arranger', client.get("/agents/", {"uri": LC + "n5", "page": 2}).text)
    page = text_of(client, f"agents/{unescape(query)}")
    assert ("Borrowed" in page, "Own" in page) == (True, False)


def test_names_that_are_written_alike_show_their_source_and_lead_to_each_other(client):
    name, rism = "Farrenc, Louise, 1804-1875", "https://rism.online/people/1"
    work("Nonet", contribution=by(name))
    work("Trio", contribution=by(name, rism))
    work("Draft", contribution=by(name, "https://unpublished.example/1"), public=False)
    page = text_of(client, add_agent(name).path)
    assert page.endswith(f"More under this name {name} (rism.online)")
    assert f"More under this name {name} Elsewhere" in text_of(client, f"agents/?uri={rism}")
    assert text_of(client, "catalogue/browse/names/").endswith(f"Ω {name} rism.online 1 {name} 1")

import re
from html import unescape

import pytest
from django.core.management import call_command

from catalog.copies.models import ShelfPlace
from catalog.discovery.pages import browsing
from catalog.discovery.pages.models import SeeReference
from catalog.records.agents import save_agent
from catalog.records.models import Agent
from catalog.records.publishing import withdraw
from tests.making import make_record
from tests.merging.helpers import by, work
from tests.pages.reading import text_of

pytestmark = pytest.mark.usefixtures("library")


def listed(client, name, query=""):
    return text_of(client, f"catalogue/browse/{name}/{query}").partition("Ω ")[2]


def test_names_file_without_accents_and_with_see_references_that_follow_the_name(client):
    agent = save_agent(Agent(name="Tchaikovsky, Peter", variants=["Čajkovskij", "Tchaïkovsky, Peter", "Чайковский"]))
    work("Seasons", contribution=[by(agent.name), by("Dvořák"), by("Bach")])
    see = "see Tchaikovsky, Peter 1"
    assert listed(client, "names") == f"Bach 1 Čajkovskij {see} Dvořák 1 Tchaikovsky, Peter 1 Чайковский {see}"
    agent.variants = ["Tschaikowsky"]
    save_agent(agent)
    assert listed(client, "names", "?from=C") == f"Dvořák 1 Tchaikovsky, Peter 1 Tschaikowsky {see} Previous"


def test_titles_skip_articles_and_lead_to_their_work_or_to_all_that_share_them(client):
    moonlight = {"preferred_title": "Sonatas, no. 14", "variant_title": "Mondschein"}
    make_record(moonlight, {"main_title": "The famous sonata"}, published=True)
    for composer in ("Fauré", "Verdi"):
        make_record(
            {"preferred_title": "Requiem", "contribution": by(composer)}, {"main_title": "Requiem"}, published=True
        )
    assert listed(client, "titles") == "The famous sonata Mondschein see Sonatas, no. 14 Requiem 2 Sonatas, no. 14"
    assert "Works 2 Requiem Fauré Requiem Verdi" in text_of(client, "catalogue/browse/titles/?title=requiem")


def test_a_subject_is_found_under_its_greek_name(client):
    work("Etudes", subject=["Guitar music", "Boats"])
    assert listed(client, "subjects") == "Boats 1 Guitar music 1 Μουσική για κιθάρα see Guitar music 1"


@pytest.mark.parametrize("name", browsing.LISTS)
def test_paging_passes_every_public_heading_once_in_each_direction(client, supervisor, monkeypatch, name):
    monkeypatch.setattr(browsing, "HEADINGS_TO_A_PAGE", 2)
    for number in range(1, 8):
        text = f"Line {number}"
        save_agent(Agent(name=text, variants=["Secret"] if number in (3, 5) else []))
        given = {"preferred_title": text, "subject": text, "contribution": by(text)}
        record = make_record(given, {"main_title": text}, published=number != 3)
        if number == 5:
            withdraw(record.main_resource, supervisor)

    def pages(query, way):
        page = client.get(f"/catalogue/browse/{name}/{query}").text
        assert "Secret" not in page
        onward = re.search(f'rel="{way}" href="([^"]+)"', page)
        return ["".join(re.findall(r">Line (\d)</a", page)), *(pages(unescape(onward[1]), way) if onward else [])]

    assert pages("", "next") == ["12", "46", "7"]
    assert pages("?from=line+7", "prev") == ["7", "46", "12"]
    assert client.get("/catalogue/browse/titles/?title=line+13").status_code == 404


@pytest.mark.parametrize("query", ["from=%00%22", "after=%00", "before=a", "from=" + "ω" * 5000], ids=range(4))
def test_any_starting_point_gets_a_page(client, query):
    assert {client.get(f"/catalogue/browse/{name}/?{query}").status_code for name in browsing.LISTS} == {200}


def test_rebuilding_brings_back_the_see_references_and_the_shelves(examples):
    def derived():
        return set(SeeReference.objects.values_list("value", "text")), set(ShelfPlace.objects.values_list())

    before = derived()
    SeeReference.objects.all().delete()
    ShelfPlace.objects.all().delete()
    call_command("rebuild")
    assert all(before)
    assert derived() == before

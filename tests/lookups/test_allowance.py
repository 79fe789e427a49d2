"""All cataloguers share twenty requests a minute. The clock is a false one."""

import re

import pytest
from django.urls import reverse

from catalog.records.agents import add_agent
from tests.double import Heading
from tests.making import make_record
from vocab_cache.live import search_live, wants_live
from vocab_cache.throttle import take_turn

NAMES = "http://id.loc.gov/authorities/names/"
BEETHOVEN = "Beethoven, Ludwig van, 1770-1827"


@pytest.fixture
def client(client_of):
    return client_of("supervisor")


def box(client, typed, live="yes"):
    return client.get("/lookup/agent/", {"q": typed, "live": live}).text


def wait_in(page):
    """After how many seconds the page asks again by itself."""
    match = re.search(r'load delay:(\d+)s|data-retry-in="(\d+)"', page)
    return int(match[1] or match[2]) if match else 0


def asked_of_lc(double):
    return [(seen.path, seen.parameters.get("searchtype", "left")) for seen in double.requests if seen.service == "loc"]


def spend_allowance():
    while take_turn("loc"):
        pass


def test_two_cataloguers_with_a_new_name_every_15_seconds_get_lcs_hits_for_ten_minutes(
    double, clock, client_of, settings
):
    """Each name is half typed, which costs most: LC finds it only by the second way of searching."""
    settings.GETTY_URL = ""
    desks = [client_of("cataloguer"), client_of("supervisor")]
    while clock.elapsed < 600:
        for number, desk in enumerate(desks):
            typed = f"Composer{clock.elapsed}x{number}"
            double.publish(Heading(NAMES + typed, f"{typed}son, Ann", ("PersonalName", "Name")))
            page = box(desk, typed)
            assert f'data-label="{typed}son, Ann"' in page
            assert not re.search("Unavailable|busy", page)
        clock.sleep(15)
    assert len(asked_of_lc(double)) == 80 * 2


def test_a_name_that_is_found_at_once_costs_one_request(double):
    assert search_live("agent", "Ludwig van Beethoven").hits[0].label == BEETHOVEN
    assert asked_of_lc(double) == [("authorities/names/suggest2", "keyword")]


def test_the_codes_of_organisations_are_searched_for_a_name_only_on_searching_again(double):
    assert search_live("agent", "Evanston Township").hits == []
    assert not wants_live("agent", "Evanston Township")
    assert search_live("agent", "Evanston Township", again=True).hits[0].source == "MARC organizations"


def test_past_the_allowance_the_box_waits_without_blaming_lc_and_then_fills(double, clock, client):
    spend_allowance()
    page = box(client, "Beethoven")
    assert "Waiting for our turn at id.loc.gov" in page
    assert not re.search("Unavailable|No match|Search the outside services again", page)
    assert (wait_in(page), asked_of_lc(double)) == (3, [])
    clock.sleep(3)
    page = box(client, "Beethoven")
    assert (BEETHOVEN in page, wait_in(page)) == (True, 0)


def test_a_half_finished_search_shows_what_it_has_and_never_repeats_a_request(double, clock):
    double.publish(Heading("http://id.loc.gov/authorities/subjects/test1", "Zeibexika"))
    double.publish(Heading("http://id.loc.gov/authorities/subjects/test2", "Slow zeibex songs"))
    spend_allowance()
    clock.sleep(3)
    for _ in range(2):
        answer = search_live("subject", "zeibex")
        assert ([hit.label for hit in answer.hits], answer.awaited) == (["Zeibexika"], ["id.loc.gov"])
        assert wants_live("subject", "zeibex")
    clock.sleep(answer.retry_in)
    answer = search_live("subject", "zeibex")
    assert ([hit.label for hit in answer.hits], answer.retry_in) == (["Zeibexika", "Slow zeibex songs"], 0)
    assert [way for _path, way in asked_of_lc(double)] == ["left", "keyword"]
    assert not wants_live("subject", "zeibex")


def test_a_search_that_failed_halfway_goes_on_from_there(double):
    double.fail("searchtype=keyword", status=500, times=1)
    assert search_live("subject", "zeibex").unavailable == ["id.loc.gov"]
    assert search_live("subject", "zeibex").unavailable == []
    assert [way for _path, way in asked_of_lc(double)] == ["left", "keyword", "keyword"]


def test_searching_again_past_the_allowance_is_carried_out_later(double, clock, client):
    box(client, "Skalkottas")
    double.publish(Heading(NAMES + "test1", "Skalkottas, Nikos", ("PersonalName", "Name")))
    spend_allowance()
    clock.sleep(wait_in(box(client, "Skalkottas", "again")))
    assert "Skalkottas, Nikos" in box(client, "Skalkottas")


def test_after_a_refusal_the_box_asks_again_twice_and_then_leaves_the_service_alone(double, clock, client):
    double.fail("loc", status=429)
    for seconds in (60, 120, 0):
        page = box(client, "Beethoven")
        assert ("Unavailable just now: id.loc.gov" in page, wait_in(page)) == (True, seconds)
        clock.sleep(seconds)
    assert len(asked_of_lc(double)) == 3


def test_finding_a_work_elsewhere_waits_too(double, clock, client):
    spend_allowance()
    page = client.post(f"/records/{make_record().work.identifier}/assist/elsewhere/").text
    assert ("Lookups are busy" in page, "Nothing was found" in page, wait_in(page)) == (True, False, 3)


def test_linking_a_name_waits_too_and_does_not_say_that_lc_lacks_it(double, clock, client):
    address = reverse("administration:link-name", args=[add_agent("Beethoven, Ludwig van", "Person").pk])
    spend_allowance()
    page = client.get(address).text
    assert ("Lookups are busy" in page, "no heading that fits" in page, wait_in(page)) == (True, False, 3)
    clock.sleep(3)
    assert BEETHOVEN in client.get(address).text

import threading
import time
from datetime import timedelta
from email.utils import formatdate

import pytest
from django.db import connection
from django.utils import timezone

from tests.double import Heading, Reply, ServicesDouble
from vocab_cache import asking, models
from vocab_cache.live import search_live, wants_live
from vocab_cache.search import exact_match, search_cached

LC = "http://id.loc.gov/"
BEETHOVEN = LC + "rwo/agents/n79107741"


def first(list_key, query):
    answer = search_live(list_key, query)
    assert answer.unavailable == []
    return answer.hits[0]


def pause(service="loc"):
    return models.Throttle.objects.get(service=service).paused_until - time.time()


def test_a_name_is_stored_as_the_agent_and_found_again_without_asking(double):
    assert wants_live("agent", "Beeth")
    hit = first("agent", "Beeth")
    assert (hit.uri, hit.label, hit.type) == (BEETHOVEN, "Beethoven, Ludwig van, 1770-1827", "Person")
    asked = len(double.requests)
    assert not wants_live("agent", "beeth")
    assert search_live("agent", "beeth").hits == search_cached("agent", "ludwig beethoven") == [hit]
    assert len(double.requests) == asked
    assert all(seen.headers["User-Agent"].startswith("Partbook/") for seen in double.requests)


def test_each_service_is_read_from_its_recorded_replies(double):
    expected = {
        ("agent", "valim"): ("LCNAF", "Valim", ""),
        ("subject", "authority"): ("LCSH", "Authority", ""),
        ("genre", "paper"): ("LCGFT", "Paper dolls", "Broader: Illustrated works"),
        ("language", "english"): ("MARC languages", "English", ""),
        ("work", "melville moby"): ("LC Hubs", "Melville, Herman", ""),
        ("agent", "miles"): ("Wikidata", "Miles", ""),
        ("agent", "stephen benet"): ("VIAF", "Benét, Stephen Vincent", "LC"),
        ("agent", "potter palmer"): ("ULAN", "Palmer, Potter", "American businessman, 1826-1902"),
        ("place", "chicago river"): ("TGN", "Chicago River", "Illinois"),
        ("place", "Kentucky"): ("GeoNames", "Kentucky", "United States"),
    }
    for (list_key, query), (source, label, detail) in expected.items():
        answer = search_live(list_key, query)
        assert answer.unavailable == []
        assert any(hit.source == source and label in hit.label and detail in hit.detail for hit in answer.hits), query


def test_recorded_namesakes_are_told_apart_and_name_titles_are_no_agents(double):
    hits = search_live("agent", "smith", limit=50).hits
    assert len(hits) > 30
    assert all(hit.type and hit.uri.startswith(LC + "rwo/agents/") for hit in hits)
    assert all(hit.detail for hit in hits if not any(map(str.isdigit, hit.label)))


def test_a_name_title_is_a_work(double):
    uri = LC + "authorities/names/test1"
    double.publish(Heading(uri, "Beethoven, Ludwig van, 1770-1827. Fidelio", ("NameTitle",)))
    assert first("work", "beethoven fidelio").uri == uri
    assert [hit.uri for hit in search_live("agent", "beethoven").hits] == [BEETHOVEN]
    assert search_live("agent", uri).hits == []


def test_other_services_follow_lc_and_are_never_chosen_automatically(double):
    for n in range(15):
        double.publish(Heading(f"{LC}authorities/names/test{n}", f"Miles, A. {n}", ("PersonalName", "Name")))
    assert [hit.source for hit in search_live("agent", "miles").hits] == ["LCNAF"] * 7 + ["Wikidata"] * 3
    assert exact_match("agent", "miles") is None
    assert not any(hit.exact for hit in search_cached("agent", "miles"))


def test_a_live_medium_takes_its_type_from_its_broader_term(double, ship):
    ship("medium")
    assert [first("medium", query).type for query in ("piano", "accordion band", "electric violin")] == [
        "instrument",
        "ensemble",
        "instrument",
    ]


@pytest.mark.parametrize("query", ["Breitkopf & Härtel", "Beaux Arts Trio (Musical group)", "50% / 100%", 'a"} #b'])
def test_a_query_is_sent_intact(double, query):
    assert search_live("agent", query).unavailable == []
    sent = {seen.service: seen.parameters for seen in double.requests}
    assert sent["loc"]["q"] == sent["viaf"]["query"] == sent["wikidata"]["search"] == query
    assert sent["getty"]["query"].count('"') == 2


def test_nothing_is_asked_offline_for_short_queries_or_of_unconfigured_services(double, settings):
    assert not any(
        wants_live(*asked) for asked in (("agent", "Be"), ("key", "C minor"), ("agent", "http://x.example/1"))
    )
    settings.OFFLINE = True
    assert not wants_live("agent", "Beethoven")
    assert search_live("agent", BEETHOVEN, again=True).hits == []
    assert double.requests == []
    settings.OFFLINE, settings.GETTY_URL, settings.GEONAMES_USER = False, "", ""
    search_live("place", "Kentucky")
    assert {seen.service for seen in double.requests} == {"loc"}


def test_a_new_heading_is_found_on_searching_again_or_when_the_reply_has_aged(double):
    assert search_live("genre", "zeibekika").hits == []
    double.publish(Heading(LC + "authorities/genreForms/test1", "Zeibekika"))
    assert search_live("genre", "zeibekika").hits == []
    assert len(search_live("genre", "zeibekika", again=True).hits) == 1
    assert not wants_live("genre", "zeibekika")
    models.Reply.objects.update(received_at=timezone.now() - timedelta(days=8))
    assert wants_live("genre", "zeibekika")


@pytest.mark.parametrize(
    "fault",
    [
        *({"status": status} for status in (200, 403, 404, 429, 500, 503)),
        *({"reply": Reply(body)} for body in (b"", b"[]", b'{"hits": ["Sonatas"]}', b'{"hits": [{"uri": 1}]}')),
        {"reply": Reply(b" " * (11 * 2**20))},
        {"truncate": True},
    ],
)
def test_a_fault_is_unavailable_never_no_match_and_cached_hits_remain(double, fault):
    hit = first("genre", "sonatas")
    double.fail(**fault)
    answer = search_live("genre", "sonata")
    assert (answer.hits[0].uri, answer.unavailable) == (hit.uri, ["id.loc.gov"])
    assert wants_live("genre", "sonata")


def test_a_hanging_service_is_left_alone_and_does_not_hide_the_others(double, settings):
    first("agent", "valim")
    settings.LOOKUP_SECONDS = 1
    double.fail("viaf", delay=60)
    answer = search_live("agent", "Beethoven")
    assert (answer.hits[0].uri, answer.unavailable) == (BEETHOVEN, ["VIAF"])
    double.requests.clear()
    assert search_live("agent", "Ludwig").unavailable == ["VIAF"]
    assert "viaf" not in {seen.service for seen in double.requests}


@pytest.mark.django_db(transaction=True)
def test_only_a_few_threads_wait_for_services_and_none_holds_the_write_lock(double):
    def search(query):
        search_live("subject", query)
        connection.close()

    double.fail(delay=60, status=503)
    threads = [threading.Thread(target=search, args=(f"slow {n}",)) for n in range(asking.MAX_WAITING)]
    for thread in threads:
        thread.start()
    while len(double.requests) < len(threads) and all(thread.is_alive() for thread in threads):
        time.sleep(0.01)
    models.Throttle.objects.create(service="a write")
    answer = search_live("subject", "one more")
    assert (answer.unavailable, answer.awaited, answer.retry_in) == ([], ["id.loc.gov"], 1)
    assert len(double.requests) == len(threads)
    assert all(thread.is_alive() for thread in threads)
    double.release()
    for thread in threads:
        thread.join()


@pytest.mark.parametrize("status", [403, 429])
def test_a_refusal_stops_all_requests_for_longer_each_time(double, status):
    double.fail(status=status)
    for seconds in (60, 120):
        search_live("genre", "sonatas")
        assert pause() == pytest.approx(seconds, abs=20)
        double.requests.clear()
        assert search_live("medium", "piano", again=True).unavailable == ["id.loc.gov"]
        assert double.requests == []
        models.Throttle.objects.update(paused_until=0)
    double.recover()
    assert first("genre", "sonatas").label == "Sonatas"
    assert models.Throttle.objects.get().refusals == 0


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_obeyed(double, as_date):
    double.fail(status=429, retry_after=formatdate(time.time() + 900, usegmt=True) if as_date else 900)
    search_live("medium", "piano")
    assert pause() == pytest.approx(900, abs=20)


def test_a_spent_geonames_quota_is_a_refusal_though_its_status_is_200(double):
    double.fail("geonames", reply=Reply(b'{"status": {"value": 19}}'))
    assert search_live("place", "Kentucky").unavailable == ["GeoNames"]
    assert pause("geonames") > 0


def test_all_lists_share_one_rate_limit(double, settings):
    settings.LOOKUPS_PER_MINUTE = 1
    answers = [search_live(*asked) for asked in (("medium", "piano"), ("role", "composer"), ("language", "French"))]
    assert [answer.awaited for answer in answers] == [[], [], ["id.loc.gov"]]
    assert len(double.requests) == 2


def test_a_pasted_uri_is_fetched_from_the_configured_service(double):
    pasted = {
        ("agent", "https://id.loc.gov/authorities/names/n79043402.html"): "Franklin, Benjamin, 1706-1790",
        ("agent", LC + "rwo/agents/no2011087251"): "Valim, Jose",
        ("organization", LC + "vocabulary/organizations/iehs"): "Evanston Township High School",
        ("genre", LC + "authorities/genreForms/gf2014026342"): "Folk literature",
        ("work", LC + "resources/hubs/7229f3f2-7e30-fe0a-793c-ae57f630c00e"): "Melville, Herman, 1819-1891. Moby Dick",
        ("work", "https://www.wikidata.org/wiki/Q253276"): "mile",
        ("place", "https://www.geonames.org/6254925/kentucky.html"): "Kentucky",
    }
    for (list_key, address), label in pasted.items():
        double.requests.clear()
        assert first(list_key, address).label == label
        assert len(double.requests) == 1
        assert not wants_live(list_key, address)
    assert first("agent", LC + "authorities/names/no2011087251").uri == LC + "rwo/agents/no2011087251"


def test_an_unknown_identifier_is_no_match_and_an_unknown_address_is_not_fetched(double):
    answer = search_live("agent", LC + "authorities/names/wrong-id")
    assert (answer.hits, answer.unavailable) == ([], [])
    double.requests.clear()
    for address in (f"{double.url}/loc/authorities/names/n79107741", LC + "authorities/names/../../download"):
        assert search_live("agent", address).hits == []
    assert double.requests == []


def test_a_redirect_is_followed_only_within_the_service(double, shared):
    record = "/loc/authorities/names/n79107741.madsrdf.rdf"
    with ServicesDouble(shared) as elsewhere:
        double.fail(reply=Reply(status=302, headers={"Location": elsewhere.url + record}), times=1)
        assert search_live("agent", BEETHOVEN).unavailable == ["id.loc.gov"]
        assert elsewhere.requests == []
    double.fail(reply=Reply(status=302, headers={"Location": record}), times=1)
    assert first("agent", BEETHOVEN).uri == BEETHOVEN


def test_a_uri_without_a_service_is_labelled_by_its_identifier_even_offline():
    address = "https://catalogue.bnf.fr/ark:/12148/cb13912399j"
    assert wants_live("work", address)
    hit = first("work", address)
    assert (hit.uri, hit.label, hit.source) == ("http://data.bnf.fr/ark:/12148/cb13912399j", "cb13912399j", "BnF")
    assert search_cached("work", address) == [hit]


def test_a_deprecated_heading_offers_its_replacement_from_another_scheme(double):
    hit = first("subject", LC + "authorities/subjects/sh87003768")
    assert hit.uri == LC + "rwo/agents/n2017065815"
    assert hit.detail.startswith("Replaces “Gaṇeśa (Hindu deity)”")


def test_a_deprecated_search_hit_offers_its_replacement(double):
    sonatas = LC + "authorities/genreForms/gf2014027099"
    double.publish(Heading(LC + "authorities/genreForms/test1", "Klangstücke", use_instead=(sonatas,)))
    assert [hit.uri for hit in search_live("genre", "Klangst").hits] == [sonatas]

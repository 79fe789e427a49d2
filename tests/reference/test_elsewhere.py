"""Choosing a work at LC or Wikidata. The identifiers here are made up, and never leave the double."""

import html
import json
import re

import pytest

from tests.double.headings import LC, Heading
from tests.making import make_record, set_usage
from tests.reference.records import BEETHOVEN, SONATA, authority

TITLE = "Sonatas, piano, no. 23, op. 57, F minor"


@pytest.fixture
def offered(client_of, double):
    """For each hit, the rows that it would put into each field."""
    client = client_of("cataloguer")

    def ask(wanted="", **values):
        work = {"preferred_title": TITLE, "contribution": {"agent": BEETHOVEN, "role": "composer"}} | values
        response = client.post(f"/records/{make_record(work).work.identifier}/assist/elsewhere/", {"wanted": wanted})
        hits = [json.loads(html.unescape(one)) for one in re.findall(r'data-fill="([^"]*)"', response.text)]
        return [{fill["key"]: fill["rows"] for fill in fills[1:]} for fills in hits]

    return ask


def at_lc(double, *fields, number="n00000000"):
    double.publish(Heading(f"{LC}authorities/names/{number}", f"{BEETHOVEN}. {TITLE}", ("NameTitle",)))
    double.publish_marc(number, authority(*fields))


def test_an_authority_record_fills_the_empty_fields_and_is_asked_for_once(double, offered):
    at_lc(double, SONATA, "046|k1805")
    [fills] = offered(serial_number="no. 23")
    assert fills.keys() == {"opus_number", "key", "performers", "origin_date"}
    assert fills["opus_number"] == [{"text": "op. 57", "known": "LCNAF"}]
    assert [(row["medium"], row["known"]) for row in fills["performers"]] == [("piano", "LCNAF")]
    set_usage("origin_date", "hidden")
    assert "origin_date" not in offered()[0]
    assert sum("marcxml" in seen.path for seen in double.requests) == 1


def test_an_arrangement_inherits_only_the_numbers(double, offered):
    at_lc(double, SONATA, "046|k1805")
    assert offered(genre="Arrangements (Music)")[0].keys() == {"serial_number", "opus_number"}


def test_the_record_of_an_arrangement_gives_only_the_numbers(double, offered):
    at_lc(double, f"{SONATA};|oarranged", "382|aguitar")
    assert offered()[0].keys() == {"serial_number", "opus_number"}


@pytest.mark.parametrize("status", [200, 404, 500])
def test_without_its_record_a_hit_can_still_be_linked(double, offered, status):
    at_lc(double, SONATA)
    double.fail("marcxml", status=status)
    assert offered() == [{}]


def test_later_hits_are_read_on_request(double, offered):
    for place in range(4):
        at_lc(double, SONATA, number=f"n0000000{place}")
    assert [bool(fills) for fills in offered()] == [True, True, True, False]
    assert all(offered(f"{LC}authorities/names/n00000003"))


def item(label, description="", **claims):
    return {"labels": {"en": {"value": label}}, "descriptions": {"en": {"value": description}}, "claims": claims}


def snak(value):
    return {"snaktype": "value", "datavalue": {"value": value}}


def says(value, rank="normal", **qualifiers):
    return {"mainsnak": snak(value), "rank": rank, "qualifiers": {key: [snak(one)] for key, one in qualifiers.items()}}


def test_a_wikidata_item_gives_what_it_plainly_states(double, offered):
    double.items |= {"Q2": item("C-sharp minor"), "Q3": item("violin"), "Q4": item("cello"), "Q5": item("D major")}
    double.items["Q1"] = item(
        "Evening music",
        "composition by Ludwig van Beethoven",
        P826=[says({"id": "Q2"}), says({"id": "Q5"}, "deprecated")],
        P870=[says({"id": "Q3"}, P1114={"amount": "+2"}), says({"id": "Q4"})],
        P10855=[says("131")],
        P528=[says("WoO 5", P972={"id": "Q6"}), says("12")],
        P571=[says({"time": "+1826-00-00T00:00:00Z", "precision": 9})],
    )
    [fills] = offered(preferred_title="Evening music")
    texts = [[row["text"] for row in fills[key]] for key in ("opus_number", "thematic_number", "origin_date")]
    assert texts == [["op. 131"], ["WoO 5"], ["1826"]]
    assert (fills["key"][0]["term"], fills["key"][0]["known"]) == ("C♯ minor", "Wikidata")
    heading, *performers = fills["performers"]
    assert heading["partial"]
    assert [(row["medium"], row["count"]) for row in performers] == [("violin", "2"), ("cello", "?")]


def test_a_film_of_the_same_name_is_not_offered(double, offered):
    double.items["Q1"] = item("Evening music", "1954 film")
    assert offered(preferred_title="Evening music") == []

"""“What can we play?” and the advanced search."""

import pytest
from rdflib import SKOS, Graph

from catalog.search.labels import FAMILIES
from catalog.search.lineups import Hierarchy, shipped_relations
from vocab_cache.models import Term
from vocab_cache.shipped import shipped_terms

PIANO_AND_MORE = "moonlight moonlight_old scarlatti fifth_for_two two_pianos clarinet viola saxophone"


@pytest.mark.parametrize(
    ("address", "names"),
    [
        ("with=piano", "moonlight moonlight_old scarlatti"),
        ("with=piano&match=least", PIANO_AND_MORE),
        ("with=piano&count=2", "two_pianos"),
        ("with=piano&with=piano", "two_pianos"),
        ("with=piano 4 hands", "fifth_for_two"),
        ("with=guitar&count=2", "easy_duets hard_duets"),
        ("with=guitar&count=2&match=least", "easy_duets hard_duets easy_trios"),
        ("with=guitar&count=4&match=least", ""),
        ("with=violin&count=2&with=viola&with=cello", "quartets"),
        ("with=violin&with=viola&with=cello", ""),
        ("with=viola&with=cello&match=least", "quartets"),
        ("with=viola&with=harp&match=any", "quartets viola flute"),
        # Either of two alternatives, but not both at once.
        ("with=violin&with=piano", "clarinet"),
        ("with=clarinet&with=piano", "clarinet"),
        ("with=clarinet&with=violin&match=least", ""),
        # An optional part may be played or left out.
        ("with=flute", "flute"),
        ("with=flute&with=harp", "flute"),
        ("with=harp", ""),
        # The hierarchy.
        ("with=saxophone&with=piano", "saxophone"),
        ("with=tenor saxophone&with=piano", ""),
        ("with=harpsichord", "scarlatti"),
        ("with=bowed string instrument&count=3&with=violin&count=1", "quartets"),
        ("with=bowed string instrument&count=2&with=violin&count=2", "quartets"),
        ("with=bowed string instrument&with=piano&version=original", "clarinet"),
        ("with=bowed string instrument&with=piano&version=arrangement", "viola"),
    ],
)
def test_what_can_we_play(found, address, names):
    assert set(found(address)) == set(names.split())


def test_the_shipped_hierarchy_is_lcmpts(shared):
    graph = Graph().parse(shared / "vocabularies/lc/performanceMediums.ttl")
    uris = {str(label): uri for uri, label in graph.subject_objects(SKOS.prefLabel)}
    for broader, narrower in shipped_relations():
        assert uris[broader] in graph.transitive_objects(uris[narrower], SKOS.broader), (broader, narrower)
    named = {label for pair in shipped_relations() for label in pair}
    assert named - {term.label for term in shipped_terms("medium")} == set(FAMILIES)


def test_a_downloaded_lcmpt_adds_to_the_hierarchy(shelf):
    Term.objects.create(uri="https://terms.example/1", vocabulary="lcmpt", label="toy piano", broader="piano; toy")
    assert "toy piano" in Hierarchy().within("keyboard instrument")


def rows(*written):
    return "&".join("join={}&field={}&test={}&text={}".format(*row.split(" ", 3)) for row in written)


@pytest.mark.parametrize(
    ("address", "names"),
    [
        (rows("and contributor contains beeth", "not title contains sonata"), "fifth fifth_for_two"),
        (rows("and title is jupiter", "or title is Duets", "and contributor starts Mozart"), "jupiter"),
        (rows("not anywhere contains a", "and title starts Minu"), "easy_trios"),
        (rows("and title starts sonata for"), "two_pianos flute"),
        (rows("and title starts quasi"), ""),
        (rows("and title is moonlight"), ""),
        (rows("and title contains op. 18"), "quartets"),
        (rows("and title contains liszt"), ""),
        (rows("and contributor contains Σκαλκώτας"), "two_pianos"),
        (rows("and date contains 1800-1870"), "moonlight_old fifth_for_two"),
        (rows("and date contains 1950"), "fifth quartets"),
        (rows("and date is 1950"), "quartets"),
        (rows("and subject is Μπαρόκ"), "hard_duets easy_trios"),
        (rows("and identifier is EX1234"), "moonlight_old"),
        (rows("and identifier starts 96029"), "jupiter"),
        (rows("and class_number starts 787.8"), "easy_duets"),
        (rows("and description contains henle"), "moonlight"),
        (rows("and notes contains major work"), "two_pianos"),
        (rows("and series starts baroque"), "quartets"),
        (rows("and barcode starts 00012"), "moonlight moonlight_old"),
        (rows("and barcode is 123"), ""),
        (rows("and shelf_mark is m23.b4"), "moonlight"),
    ],
)
def test_advanced_search(found, address, names):
    assert set(found(address)) == set(names.split())


def test_the_forms_come_back_filled_in_and_with_rows_to_spare(shelf, client):
    play = client.get("/catalogue/play/?with=guitar&count=3&with=&count=1&match=least")
    assert [tuple(one) for one in play.context["group"]][:2] == [("guitar", 3), ("", 1)]
    assert '<option value="guitar" selected>' in play.text
    advanced = client.get("/catalogue/advanced/?" + rows("and title is a", "or notes starts b", "not series is c"))
    assert [row.text for row in advanced.context["rows"]] == ["a", "b", "c", "", "", ""]

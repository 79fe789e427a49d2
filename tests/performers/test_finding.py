"""Readers find a piece by any one of its media, and see how sure each fact is."""

import pytest
from django.http import QueryDict

from catalog.search.query import search_in
from catalog.search.search_run import editions_found
from tests.making import make_record
from tests.pages.reading import text_of

FLUTE, PIANO = {"medium": "flute"}, {"medium": "piano"}
SHELF = {
    "duos": [
        *({"heading": "medium", "applies_to": "First piece"}, FLUTE, PIANO),
        *({"heading": "alternative"}, {"medium": "oboe"}, {"medium": "harp"}),
    ],
    "solo": [PIANO],
    "hymn": [{"heading": "medium", "partial": "yes"}, PIANO | {"derived": "yes"}],
    "septet": [{"heading": "medium", "total": "7"}, {"medium": "tuba"}],
    "masses": [{"medium": "voice", "count": "4-6"}],
    "laments": [{"medium": "voice", "count": "?"}],
    "breath": [FLUTE | {"doubling": "alto flute"}, {"doubling": "piccolo"}],
    "moor": [{"medium": "mixed chorus", "voicing": "SATB divisi", "unaccompanied": "yes"}],
    "sea": [{"medium": "mixed chorus", "voicing": "SAB"}, {"medium": "organ"}],
    "fell": [{"medium": "women's chorus", "voicing": "SSA"}],
    "echo": [{"medium": "mixed chorus", "count": "2", "voicing": "SSATB"}],
    "storm": [{"medium": "percussion", "count": "5"}],
    "rain": [{"medium": "percussion", "count": "3"}],
    "glen": [{"medium": "children's chorus", "voicing": "SSA"}],
    "lea": [{"medium": "treble chorus", "voicing": "SSA"}],
    "tarn": [{"medium": "men's chorus", "voicing": "TTBB"}],
    "wold": [{"medium": "tenor bass chorus", "voicing": "TTBB"}],
}
SEARCHES = {
    "with=flute&count=1&with=piano&count=1&match=exactly": "duos",
    "with=oboe&count=1&with=harp&count=1&match=exactly": "duos",
    "with=flute&count=1&with=harp&count=1&match=least": "",
    "with=piano&count=1&match=exactly": "solo",
    "with=piano&count=1&match=least": "duos hymn solo",
    "with=tuba&count=1&match=exactly": "",
    "with=voice&count=5&match=exactly": "masses",
    "with=voice&count=1&match=exactly": "",
    "with=voice&count=7&match=exactly": "",
    "with=piccolo&count=1&match=least": "breath",
    "players=1": "breath solo",
    "players=2": "duos",
    "players=4": "masses",
    "players=7": "septet",
    "q=flute and harp": "",
    "q=oboe and harp": "duos",
    "q=SATB": "moor",
    "q=SAB": "sea",
    "q=SSA": "fell glen lea",
    "q=women's chorus SSA": "fell",
    "q=SSA a cappella": "fell glen lea",
    "q=double chorus": "echo",
    "q=5 percussion": "storm",
    "q=TTBB": "tarn wold",
    "q=SSAA": "",
    "voicing=satb divisi": "moor",
    "accompaniment=none": "moor",
}


@pytest.fixture
def shelf(library):
    return {
        name: make_record({"preferred_title": name, "performers": rows}, published=True) for name, rows in SHELF.items()
    }


def test_each_search_finds_these_and_no_others(shelf):
    names = {record.main_resource.pk: name for name, record in shelf.items()}
    found = {}
    for address in SEARCHES:
        found[address] = " ".join(sorted(names[number] for number in editions_found(search_in(QueryDict(address)))))
    assert found == SEARCHES


def test_pages_show_each_medium_and_what_is_derived(shelf, client):
    assert "For (First piece) flute · piano Or for oboe · harp" in text_of(client, f"/{shelf['duos'].work.path}")
    assert "For piano · perhaps with others derived" in text_of(client, f"/{shelf['hymn'].work.path}")
    assert "derived" not in text_of(client, f"/{shelf['solo'].work.path}")
    assert "piano, perhaps with others [derived]" in text_of(client, "/catalogue/?q=hymn")


@pytest.mark.parametrize(
    ("work", "published", "period"),
    [
        ({}, "1980", None),
        ({}, "1597", "Renaissance period"),
        ({"origin_date": "1590s"}, "1980", "Renaissance period"),
        ({"preferred_title": "Songs (1597)"}, "1980", "Renaissance period"),
        ({"origin_date": "1612"}, "1980", "Baroque"),
    ],
)
def test_a_period_goes_by_the_pieces_date_and_is_shown_as_a_guess(library, client, work, published, period):
    dowland = {
        "preferred_title": "Galliards",
        "contribution": {"agent": "Dowland, John, 1563-1626", "role": "composer"},
    }
    record = make_record(dowland | work, {"main_title": "Lute", "publication": {"date": published}}, published=True)
    page = text_of(client, f"/{record.instance.path}")
    assert f"Period {period} derived" in page if period else "Period" not in page
    assert bool(list(editions_found(search_in(QueryDict("period=baroque"))))) == (period == "Baroque")

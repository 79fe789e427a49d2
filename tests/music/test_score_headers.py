"""Which title, key and performers a score file means, where it says more than one thing."""

import pytest

from catalog.music.keys import Key
from catalog.music.medium import Performer
from catalog.music.score_files import read_score_file
from tests.music.scores import MEI, MUSICXML

PIANO_STAVES = '<label>Klavier</label><staffDef n="2"/><staffDef n="3"/>'


def read_shared(shared, name):
    return read_score_file(next((shared / "faults").rglob(name)).read_bytes())


def counts(text):
    return {performer.term: performer.count for performer in read_score_file(text.encode()).performers}


def test_a_song_in_a_cycle_has_its_own_title_and_one_singer(shared):
    score = read_shared(shared, "song-in-cycle.musicxml")
    assert (score.title, score.performers) == ("Am Mühlbach", (Performer("voice"), Performer("piano")))


def test_the_header_gives_the_key_and_the_performers(shared):
    score = read_shared(shared, "mei-header.mei")
    assert (score.key, score.performers) == (Key("G", "minor"), (Performer("guitar"),))


def test_two_staves_named_piano_are_one_piano(shared):
    assert read_shared(shared, "mei-piano-staves.mei").performers == (Performer("piano"),)


@pytest.mark.parametrize("movement", ["II. Allegro con brio", "Menuetto", "2", "1st movement", "scan.mxl", ""])
def test_a_movement_without_a_name_goes_by_its_work(movement):
    text = MUSICXML.replace("</work>", f"</work><movement-title>{movement}</movement-title>")
    assert read_score_file(text.encode()).title == "Sonatine"


@pytest.mark.parametrize(
    ("name", "players"), [("Violine / Violin", 1), ("Violino (Violin)", 1), ("Violin I\nViolin II", 2)]
)
def test_a_name_in_two_languages_is_one_performer(name, players):
    assert counts(MUSICXML.replace("Violine", name)) == {"violin": players, "piano": 1}


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (["Piano RH", "Piano LH"], {"piano": 1}),
        (["Piano I", "Piano I", "Piano II", "Piano II"], {"piano": 2}),
        (["Organ", "Organ", "Organ (pedal)"], {"organ": 1}),
        (["Flute", "Flute"], {"flute": 2}),
    ],
)
def test_staves_are_counted_by_what_the_instrument_needs(labels, expected):
    staves = "".join(f'<staffDef label="{label}"/>' for label in labels)
    assert counts(MEI.replace(PIANO_STAVES, staves)) == {"violin": 1, **expected}


def test_a_piano_may_be_two_parts_of_musicxml():
    assert counts(MUSICXML.replace("Violine", "Piano (right)").replace("Klavier", "Piano (left)")) == {"piano": 1}


@pytest.mark.parametrize(
    ("stated", "key"),
    [
        ('<key pname="b" mode="minor"/>', Key("B", "minor")),
        ("<key>h-Moll</key>", Key("B", "minor")),
        ('<key pname="e" accid="f" mode="major"/>', None),
    ],
)
def test_the_headers_key_must_fit_the_signature(stated, key):
    text = MEI.replace("</meiHead>", f"<workList><work>{stated}</work></workList></meiHead>")
    assert read_score_file(text.encode()).key == key

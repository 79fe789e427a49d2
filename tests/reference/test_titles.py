"""What is read from Open Opus's titles."""

import pytest

from catalog.music.medium import Performer
from catalog.reference.open_opus_titles import read_work
from tests.reference.records import BEETHOVEN


def read(title, subtitle="", search_terms="", composer=BEETHOVEN):
    return read_work(composer, title, subtitle, search_terms)


def test_a_work_that_goes_by_its_form():
    work = read('Piano Sonata no. 14 in C sharp minor, op. 27 no. 2, "Moonlight"')
    assert work.preferred_title == "Sonatas, piano, no. 14, op. 27, no. 2, C♯ minor"
    assert (work.title, work.other_titles, work.medium) == ("", ("Moonlight",), (Performer("piano"),))
    assert work.source == "Open Opus"


def test_a_name_may_be_a_translation():
    work = read("The Magic Flute, K.620", "Opera", "the magic flute, Die Zauberflöte", "Mozart, Wolfgang Amadeus")
    assert (work.title, work.has_original_title) == ("The Magic Flute", False)
    assert (work.other_titles, work.thematic, work.form) == (("Die Zauberflöte",), ("K. 620",), "Operas")


def test_a_numbered_cantata_keeps_its_name():
    work = read("Cantata no. 147: Herz und Mund, BWV.147", composer="Bach, Johann Sebastian")
    assert (work.title, work.form, work.thematic) == ("Herz und Mund", "Cantatas", ("BWV 147",))


def test_every_setting_of_a_text_answers_to_its_name():
    assert read("Der Wanderer II, D.649").other_titles == ("Der Wanderer",)


def test_what_is_only_assumed_is_not_given():
    assert read("Symphony no. 1 in C, op. 21").key == ""
    assert read("Violin Concerto in D major, op. 61").medium == ()
    assert read("Violin Sonata no. 5 in F major, op. 24").medium == ()


@pytest.mark.parametrize(
    ("title", "subtitle"),
    [
        ("Piano Concerto in D major, op. 61a", "Version for piano and orchestra of the Violin Concerto"),
        ("Septet, arranged for piano", ""),
        ("Prometheus, op. 43a", "Suite from the ballet"),
        ("Prometheus, suite for orchestra from the ballet", ""),
        ("Rondo, WoO 48; Rondo, WoO 49", ""),
        ("", ""),
    ],
)
def test_what_is_not_one_original_work_is_left_out(title, subtitle):
    assert read(title, subtitle) is None

"""Whole title pages, and the titles that trip this kind of software."""

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from catalog.music.keys import parse_key
from catalog.music.lexicon import build_lexicon, lexicon
from catalog.music.medium import Performer
from catalog.music.numbers import read_opus, read_serial, read_thematic
from catalog.music.performers import read_performers, total_players
from catalog.music.proposals import Kind, Name
from catalog.music.text import fold
from catalog.music.titles import read_name, read_title
from catalog.music.tokenised_text import TokenisedText


def summary(text, **options):
    return read_title(text, **options).summary()


def names(text):
    return [(name.inverted, name.role) for name in read_title(text).values(Kind.NAME, Name)]


@pytest.mark.parametrize(
    ("words", "key"),
    [
        *((words, "A♭ major") for words in ("in Ab", "in A-flat major", "As-Dur", "en La bémol majeur")),
        *((words, "A♭ major") for words in ("σε Λα ύφεση μείζονα", "ля-бемоль мажор")),
        *(("en Mi majeur", "E major"), ("en mi mineur", "E minor")),
        *(("B-Dur", "B♭ major"), ("h-Moll", "B minor"), ("Es-Dur", "E♭ major")),
        *((f"in {key}", key.replace("#", "♯")) for key in ("C minor", "C# minor", "C♭ major", "C major")),
    ],
)
def test_a_key_is_read_in_a_title_as_in_its_field(words, key):
    assert summary(f"Sonata {words}")["key"] == key


def test_a_key_without_a_mode_is_assumed_and_an_article_is_no_key():
    [key] = [one for one in read_title("Sonata in A").proposals if one.kind == Kind.KEY]
    assert (key.value.label, key.assumed) == ("A major", True)
    assert summary("A sonata for flute")["key"] is None


def test_no_and_a_are_never_dropped_from_folded_text():
    assert fold('"No. 5" in A major, C# or C♭') == "no 5 in a major c♯ or c♭"
    assert fold("Œuvres") == "oeuvres"


@pytest.mark.parametrize("number", ["K. 551", "KV551", "K.V. 551", "Köchel 551"])
def test_a_thematic_number_has_one_form(number):
    assert summary(f"Symphony in C {number}")["thematic"] == ["K. 551"]


@pytest.mark.parametrize("number", ["op. 18", "opus 18", "Oeuvre XVIII", "έργο 18", "соч. 18"])
def test_an_opus_has_one_form(number):
    assert summary(f"Quartet, {number}")["opus"] == "op. 18"
    assert summary("Quartet, op. 180")["opus"] == "op. 180"


def test_a_number_after_the_opus_is_within_it():
    assert [summary("Symphony no. 5, op. 67")[field] for field in ("serial", "opus")] == ["no. 5", "op. 67"]
    assert [summary("Sonata op. 27 no. 2")[field] for field in ("serial", "opus")] == [None, "op. 27, no. 2"]


def test_a_number_may_count_pieces_instruments_or_hands():
    assert [summary("Six sonatas")[field] for field in ("serial", "medium")] == [None, []]
    assert summary("Sonata for 2 pianos")["medium"] == [{"term": "piano", "count": 2}]
    assert read_performers("piano 4 hands") == [Performer("piano", hands=4)]


def test_several_pieces_lend_the_record_none_of_their_keys():
    assert summary("Bach: Suite in D major ; Ravel: Pavane in G major")["key"] is None


def test_a_viola_version_is_for_viola_and_is_named_after_the_clarinet_sonata():
    found = summary("Sonata for clarinet and piano, op. 120 no. 1, arranged for viola and piano")
    assert [one["term"] for one in found["medium"]] == ["viola", "piano"]
    assert found["preferred_title"] == "Sonatas, clarinet, piano, op. 120, no. 1; arranged"


@pytest.mark.parametrize(
    ("shorthand", "performers", "total"),
    [
        ("SATB", {"mixed chorus": 1}, None),
        ("string quartet", {"violin": 2, "viola": 1, "cello": 1}, 4),
        ("piano trio", {"piano": 1, "violin": 1, "cello": 1}, 3),
        ("2 Vl., Va., Vc.", {"violin": 2, "viola": 1, "cello": 1}, 4),
        ("piano 4 hands", {"piano": 1}, 2),
        ("violin and something else", {}, None),
    ],
)
def test_shorthand_is_spelled_out_and_totalled(shorthand, performers, total):
    found = read_performers(shorthand)
    assert ({one.term: one.count for one in found}, total_players(found)) == (performers, total)


@pytest.mark.parametrize(
    ("page", "people"),
    [
        (
            "J. S. BACH\nSuite\nHerausgegeben von Anna Beispiel",
            [("Beispiel, Anna", "editor"), ("Bach, J. S.", "composer")],
        ),
        ("Μουσική: Μίκης Θεοδωράκης\nΤο Άξιον Εστί", [("Θεοδωράκης, Μίκης", "composer")]),
        ("Соната\nМузыка С. Прокофьева", [("Прокофьев, С.", "composer")]),
        ("Sonate\nrevue par Henry Lemoine", [("Lemoine, Henry", "editor")]),
        ("Auguste Durand\nValse\npour piano", [("Durand, Auguste", "composer")]),
        ("Vaughan Williams\nA London symphony", [("Vaughan Williams", "composer")]),
        ("Variations on a theme by Joseph Haydn", []),
    ],
)
def test_names_come_with_their_roles(page, people):
    assert names(page) == people


@pytest.mark.parametrize(
    ("foot", "imprint"),
    [
        ("Paris, Durand & Cie, Éditeurs", ["Durand & Cie", "Paris", None]),
        ("Издательство «Музыка» Москва 1978", ["Издательство «Музыка»", "Москва", "1978"]),
        ("Novello & Company Limited\nLondon · New York\n1920", ["Novello & Company Limited", "London", "1920"]),
        ("RICORDI", ["RICORDI", None, None]),
        ("An American in\nParis", [None, None, None]),
    ],
)
def test_the_foot_of_the_page_gives_publisher_place_and_year(foot, imprint):
    reading = read_title(f"Sonata for violin and piano\n{foot}")
    assert [reading.text(kind) for kind in (Kind.PUBLISHER, Kind.PLACE, Kind.DATE)] == imprint


def test_the_numbers_and_the_format_of_an_edition_are_picked_out():
    reading = read_title("Messe\nPartitur und Stimmen\nISMN M-003-02786-9\nISBN 960–290–401–1\nPl. no. E.X. 1234")
    numbers = {one.kind: one.value.value for one in reading.proposals if one.kind in (Kind.ISBN, Kind.ISMN)}
    assert numbers == {Kind.ISMN: "9790003027869", Kind.ISBN: "9602904011"}
    assert (reading.values(Kind.FORMAT, str), reading.text(Kind.PLATE)) == (["score", "part"], "E.X. 1234")


def test_a_name_by_itself_is_inverted_only_if_it_is_one_name():
    assert read_name("Ludwig van Beethoven (1770-1827)") == "Beethoven, Ludwig van"
    assert read_name("Bach, Johann Sebastian") == "Bach, Johann Sebastian"
    assert read_name("Lennon & McCartney") == "Lennon & McCartney"


def test_a_new_language_is_one_data_file():
    dutch = build_lexicon({"nl": 'name = "Dutch"\n[performers]\nviolin = "viool // violen"'})
    assert TokenisedText("twee violen", dutch).at(1, "performers").senses == [("violin", "nl", True)]


# Random letters alone would hardly ever reach the grammar, so most of each text is words that the reader knows.
_kinds = sorted({kind for kinds in lexicon().phrases.values() for kind in kinds})
_words_by_kind = [sorted(word for word, kinds in lexicon().phrases.items() if kind in kinds) for kind in _kinds]
_known = st.sampled_from(_words_by_kind).flatmap(st.sampled_from)
_words = st.one_of(
    _known,
    _known.map(str.title),
    st.integers(0, 2100).map(str),
    st.sampled_from(["IV", "K.", "Hob.", "BWV", "SATB", "J.", "Β΄", "ISBN", "Bach", "in", "for"]),
    st.text(max_size=4),
)
_gaps = st.sampled_from([" ", " ", " ", "", ", ", ". ", "\n", "-", " (", ") ", " / ", " : ", "'"])
TEXTS = st.one_of(st.text(), st.lists(st.tuples(_words, _gaps).map("".join), max_size=14).map("".join))


@seed(27)
@settings(max_examples=2000, deadline=None, database=None)
@given(TEXTS)
def test_no_text_makes_a_reader_raise_and_every_proposal_points_into_the_text(text):
    reading = read_title(text)
    assert reading.summary() == read_title(text).summary()
    for proposal in reading.proposals:
        assert proposal.spans
        assert all(0 <= start <= end <= len(text) for start, end in proposal.spans)
    for read in (parse_key, read_opus, read_serial, read_thematic, read_performers, read_name):
        read(text)


@pytest.mark.parametrize(
    ("foot", "wanted"),
    [
        ("© 1977", [None, "1977", None]),
        ("Copyright 1951", [None, "1951", None]),
        ("Edition Peters, Leipzig 1960 © 1951", ["1960", "1951", None]),
        ("Copyright 1951 by Edition Peters", [None, "1951", None]),
        ("Edition Peters Nr. 4003", [None, None, "4003"]),
        ("Edition Peters No. 1951a", [None, None, "1951a"]),
        ("Edition Peters, Talstrasse Nr. 10", [None, None, None]),
    ],
)
def test_a_copyright_date_and_the_publishers_number_are_told_from_the_year(foot, wanted):
    reading = read_title(f"Sonata for violin and piano\n{foot}")
    assert [reading.text(kind) for kind in (Kind.DATE, Kind.COPYRIGHT, Kind.PUBLISHER_NUMBER)] == wanted
    assert (reading.text(Kind.TITLE), reading.values(Kind.NAME, object)) == ("Sonata for violin and piano", [])

"""Words that belong together in a list of performers."""

import pytest

from catalog.music.performers import read_performers
from catalog.music.titles import read_title
from tests.music.lineups import in_brief


@pytest.mark.parametrize(
    ("words", "performers"),
    [
        *((words, "alto recorder") for words in ("Alt-Blockflöte", "Alt Blockflöte", "Altblockflöte")),
        ("Sopran-Blockflöte", "soprano recorder"),
        ("Bass-Klarinette, Klavier", "bass clarinet; piano"),
        ("2 Tenor-Blockflöten", "2 tenor recorder"),
        ("Sopran- und Alt-Blockflöte", "soprano recorder; alto recorder"),
        ("Bass-Bariton, Streich-Orchester", "bass-baritone voice; string orchestra"),
        *((words, "piccolo") for words in ("Piccolo-Flöte", "флейта-пикколо")),
        *((words, "tenor saxophone") for words in ("saxofone tenor", "саксофон-тенор")),
        ("Sopran, Blockflöte", "soprano voice; recorder"),
        ("Sopran Klavier", "soprano voice; piano"),
        ("Violine-Klavier", "violin; piano"),
    ],
)
def test_a_compound_is_one_performer(words, performers):
    assert in_brief(read_performers(words)) == performers
    assert in_brief(read_title(f"Suite für {words}").lineup.performers) == performers


@pytest.mark.parametrize(
    ("words", "family"),
    [
        *((words, "trombone") for words in ("Alt-Posaune", "trombone alto", "trombón tenor", "τενόρο τρομπόνι")),
        ("Kontrabass-Klarinette", "clarinet"),
        ("bass flute", "flute"),
        *((words, "") for words in ("Tenor-Horn", "tenor horn", "Akkordeon-Orchester", "recorder ensemble")),
    ],
)
def test_a_compound_without_a_term_stays_words_in_a_field_and_gives_at_most_its_family_in_a_title(words, family):
    assert read_performers(words) == []
    assert in_brief(read_title(f"Suite für {words}").lineup.performers) == family


@pytest.mark.parametrize(
    ("words", "performers"),
    [
        ("Fl (Picc), Ob", "flute+piccolo; oboe"),
        ("Fl. (Picc.), Altflöte", "flute+piccolo; alto flute"),
        ("flute (piccolo, alto flute), oboe", "flute+piccolo+alto flute; oboe"),
        ("hautbois (cor anglais)", "oboe+English horn"),
        ("flute (or piccolo)", "flute/piccolo"),
        ("Violine (Flöte)", "violin/flute"),
        ("Bassetthorn (Klarinette)", "basset horn/clarinet"),
    ],
)
def test_a_players_second_instrument_in_brackets_is_a_doubling(words, performers):
    assert in_brief(read_performers(words)) == performers


@pytest.mark.parametrize("words", ["Sopran, Bass soli", "soprano and bass soloists", "soprano et basse solistes"])
def test_soli_is_said_of_all_the_voices_before_it(words):
    assert in_brief(read_performers(f"{words}, SATB")) == "soprano voice solo; bass voice solo; mixed chorus (SATB)"

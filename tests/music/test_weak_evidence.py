"""Titles that seem to give a key or a whole list of performers, and do not."""

import pytest

from catalog.music.titles import read_title
from tests.music.lineups import in_brief


@pytest.mark.parametrize(
    "title",
    [
        *("Cavatina en la ópera El molinero", "Dúo en la «Norma»", "Marcha en la 2a parte", "Coro en la de Norma"),
        *("Aria en la [ópera] Tancredi", "Aria en la op. Norma", "Romanza en sol y sombra", "Tango de la menor"),
        *("Canción: Mi mayor amor", "Misa en la mayor solemnidad", "Canción en mi jardín"),
        *("Aria in la Didone", "Aria in si bel giorno", "Airs en la Musique du Roy", "Chanson en si peu de temps"),
        *("Modinha em si mesma", "Valsa do menor abandonado", "Song in a garden", 'Sonata in a "new style"'),
        *("March in a minor key", "Lied aus des Knaben Wunderhorn", "Walzer aus Es war einmal"),
    ],
)
def test_an_ordinary_word_is_no_key(title):
    assert read_title(title).key is None


@pytest.mark.parametrize(
    "title",
    [
        *("Duet for E♭ and B♭ brass instrument", "Solos for E♭ or B♭ saxophone", "Suite for bugle in B♭"),
        *("Suite for alto flute in G", "Método para requinto en mi bemol", "Duette für Es- und B-Instrumente"),
        *("Duos pour saxophones en si bémol et mi bémol", "Sonatas in C and G"),
    ],
)
def test_the_pitch_of_an_instrument_is_no_key_and_nor_is_one_of_two(title):
    assert read_title(title).key is None


@pytest.mark.parametrize(
    ("title", "key"),
    [
        *((f"Sonata en la{rest}", "A major") for rest in ("", " para piano", ", op. 3", " op. 3", " K. 331", " mayor")),
        ("Duo [en la] pour deux violons", "A major"),
        ("Misa en la a 4 voces", "A major"),
        ("Konzert in a [BWV 1041]", "A minor"),
        ("Sonata em Ré maior", "D major"),
        ("Missa em fá sustenido menor", "F♯ minor"),
        ("Sinfonia e B dur", "B♭ major"),
        ("Prelude in C and fugue", "C major"),
    ],
)
def test_a_key_that_closes_its_phrase_is_still_read(title, key):
    assert read_title(title).key.label == key


@pytest.mark.parametrize(
    ("title", "named"),
    [
        ("Evening hymn : with piano accompaniment", "piano"),
        ("Adiós, pastora : duetto con accompagnamento di piano forte", "piano"),
        ("Himno con acompañamiento de guitarra", "guitar"),
        ("Romance con acompañto. de piano", "piano"),
        ("Duetto con pianoforte", "piano"),
        ("Terzett mit Klavier", "piano"),
        ("Cuarteto con violines", "? violin"),
        ("Responsorio a 8 con violines y trompas", "? violin; ? horn"),
        ("Music for flute, harp etc.", "flute; harp"),
        ("Romance avec accompagnement de harpe", "harp"),
        ("Abendruhe : mit Klavierbegleitung", "piano"),
        ("Saudade : com acompanhamento de violão", "guitar"),
        ("Νανούρισμα : με συνοδεία πιάνου", "piano"),
        ("Романс в сопровождении гитары", "guitar"),
        ("Missa a 8 con violines", "? violin"),
        ("Sonata a 5 per due violini e continuo", "2 violin; continuo"),
        ("Cantata for 2 violins and continuo", "2 violin; continuo"),
        ("Quartet for flute and piano", "flute; piano"),
        ("Violin concerto", "violin"),
        ("Flute sonata", "flute"),
        ("Divertimento per oboe", "oboe"),
        ("Suite for flute, guitar and sheng", "flute; guitar"),
        ("Suite for flute, sheng, pipa", "flute"),
        ("Suite for sheng, flute and guitar", "flute; guitar"),
        ("Suite for flute, oboe or violin", "flute; oboe/violin"),
        ("Marches for wind ensemble", "wind ensemble"),
        ("Madrigali a cinque voci", "5 voice"),
        ("Marches : parts for flute and horn", "flute; horn"),
        ("String sextet", "? violin; ? viola; ? cello"),
        ("Six quatuors, trois pour deux violons, alto et basse, et trois pour flûte", "2 violin; viola; cello"),
    ],
)
def test_a_title_that_names_only_some_performers_gives_a_partial_list(title, named):
    lineup = read_title(title).lineup
    assert (in_brief(lineup.performers), lineup.is_partial) == (named, True)


@pytest.mark.parametrize(
    ("title", "named"),
    [
        ("Sonate pour le clavecin avec accompagnement de violon", "harpsichord; violin"),
        ("Lieder für eine Singstimme mit Klavierbegleitung", "voice; piano"),
        ("Partita for unaccompanied violin", "violin"),
        ("Nocturne for piano, composed by John Field", "piano"),
        ("Sonata a 3 per due violini e continuo", "2 violin; continuo"),
        ("Fantaisie sur l'opéra Norma pour piano", "piano"),
        ("Waltz for piano, Moderato", "piano"),
        ("Klaviertrio", "piano; violin; cello"),
        ("Quarteto de cordas", "2 violin; viola; cello"),
        ("Saxophone quartet", "4 saxophone"),
        ("Duets for flutes", "2 flute"),
        ("Quartett for two violins, tenor and cello", "2 violin; viola; cello"),
        ("Serenade for tenor, horn and string orchestra", "tenor voice; horn; string orchestra"),
        ("Sinfonia à due violini, viola, basso e due corni", "orchestra"),
    ],
)
def test_a_title_that_names_them_all_gives_a_whole_list(title, named):
    lineup = read_title(title).lineup
    assert (in_brief(lineup.performers), lineup.is_partial) == (named, False)

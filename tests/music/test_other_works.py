"""A title may name another work, or one player's part, and neither says anything of the work itself."""

import pytest

from catalog.music.proposals import Kind
from catalog.music.titles import read_title
from tests.music.lineups import in_brief


def facts(title):
    reading = read_title(title)
    numbers = [text for kind in (Kind.SERIAL, Kind.OPUS, Kind.THEMATIC) for text in reading.values(kind, str)]
    key = reading.key.label if reading.key else ""
    return " | ".join(filter(None, [*numbers, key, in_brief(reading.lineup.performers)]))


@pytest.mark.parametrize(
    "title",
    [
        "Variationen über ein Thema aus Beethovens Sonate op. 26 As-Dur",
        "Variationen über ein Thema von Mozart KV 331",
        "Paraphrase über Träumerei op. 15 Nr. 7 von Schumann",
        "Kadenzen zu Mozarts Klavierkonzert d-Moll KV 466",
        "Fantasia sobre o Nocturno op. 9 n.º 2 de Chopin",
        "Variations on a theme from Beethoven's Violin Sonata no. 9 in A major, op. 47",
        "Study after Chopin's op. 10 no. 3",
        "Paraphrase on Schubert's Erlkönig, op. 1",
        "Caprice d'après la Sonate pour violon en la majeur de Franck",
        "Variazioni sul Preludio op. 28 n. 20 di Chopin",
        "Variaciones sobre un tema de la Sinfonía n.º 7 en la mayor de Beethoven",
        "Вариации на тему Прелюдии до минор Шопена",
        "Παραλλαγές πάνω σε ένα θέμα από τη Σονάτα έργο 26 του Μπετόβεν",
    ],
)
def test_nothing_is_derived_from_the_work_on_which_a_piece_is_built(title):
    assert facts(title) == ""
    assert read_title(title).preferred_title == title


@pytest.mark.parametrize(
    ("title", "own"),
    [
        ("Variationen über ein Thema von Haydn op. 56a", "op. 56a"),
        ("Variationen über ein Thema von Gluck KV 455", "K. 455"),
        ("33 Veränderungen über einen Walzer von Diabelli op. 120", "op. 120"),
        ("Variationen F-Dur op. 3 über Beethovens Sonate op. 26", "op. 3 | F major"),
        ("Variationen über ein Thema aus Beethovens Sonate op. 26 As-Dur : für Orgel", "organ"),
        ("Variations sur la Sonate en la majeur K. 331 de Mozart pour guitare op. 9", "op. 9 | guitar"),
        ("Variazioni sul Preludio op. 28 n. 20 di Chopin, op. 22", "op. 22"),
        ('Variations on "Là ci darem la mano", op. 2', "op. 2"),
        ("Sehnsucht nach dem Frühling KV 596", "K. 596"),
        ("Sonates. On peut jouer ce livre sur la viole. Oeuvre 4", "op. 4"),
        ("Романсы на слова Пушкина соч. 5", "op. 5"),
    ],
)
def test_the_piece_keeps_what_is_its_own(title, own):
    assert facts(title) == own


@pytest.mark.parametrize(
    "part",
    [
        *("Violino II", "Violino I", "2. Violine", "Violin-Stimme", "Viola", "2nd violin", "violin II part"),
        *("Flöte 1 und 2", "partie de 2e violon", "parte di violino secondo", "violín 2", "Скрипка II", "Βιολί Β΄"),
    ],
)
def test_the_name_of_a_part_is_no_medium(part):
    assert facts(f"Sinfonie Nr. 5 c-Moll : {part}") == "no. 5 | C minor"


@pytest.mark.parametrize(
    ("title", "performers"),
    [
        ("Konzert für Klavier und Orchester : Viola", "piano solo; orchestra"),
        ("Trio für Flöte, Violine und Klavier\nVioline II", "flute; violin; piano"),
        ("Quartetto : Violino I, Violino II, Viola, Violoncello", "2 violin; viola; cello"),
        ("Sonata : violin", "violin"),
    ],
)
def test_a_list_of_performers_is_not_taken_for_a_part(title, performers):
    assert facts(title) == performers

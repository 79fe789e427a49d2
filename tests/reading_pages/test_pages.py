"""Whole title pages, as text. ⏎ ends a line."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.music.medium import Performer
from catalog.music.page.lines import LineKind, Print
from catalog.music.page.page_reading import Question
from catalog.music.page.reader import read_page
from catalog.music.proposals import Kind, Reason
from catalog.music.repertoire.composers import find_composer
from catalog.music.repertoire.known_work import KnownWork
from catalog.music.repertoire.tables import read_table


def read(page, **options):
    return read_page(page.replace("⏎", "\n"), **options)


def ticked(page, **options):
    facts = read(page, **options).ticked().summary()
    facts["names"] = {name["name"]: name["role"] for name in facts["names"]}
    facts["medium"] = sorted(performer["term"] for performer in facts["medium"])
    return facts


BEETHOVEN = "Beethoven, Ludwig van, 1770-1827"
CASES = [
    ("Hugo Wolf⏎Verborgenheit", {"title": "Verborgenheit", "names": {"Wolf, Hugo, 1860-1903": "composer"}}),
    ("Διονύσης Σαββόπουλος⏎Συννεφούλα", {"title": "Συννεφούλα", "responsibility": "Διονύσης Σαββόπουλος"}),
    (
        "Grande Sonate⏎composée et dédiée à Monsieur le Comte de Waldstein⏎par Louis van Beethoven",
        {"names": {BEETHOVEN: "composer", "Waldstein": "dedicatee"}},
    ),
    ("Three pieces for piano⏎by Bach, Mozart and Chopin", {"names": {}, "title": "Three pieces for piano"}),
    ("Άπονη ζωή⏎Μουσική Σταύρου Ξαρχάκου", {"names": {find_composer("Σταύρος Ξαρχάκος").heading: "composer"}}),
    ("Άρνηση⏎Ποίηση Γιώργου Σεφέρη", {"names": {"Σεφέρης, Γιώργος": "lyricist"}}),
    ("ΑΡΝΗΣΗ⏎ΠΟΙΗΣΗ ΓΙΩΡΓΟΥ ΣΕΦΕΡΗ", {"names": {}, "title": "ΑΡΝΗΣΗ"}),
    ("Arietta⏎for piano⏎op. 12 no. 1", {"preferred_title": "Arietta", "form": None, "opus": "op. 12, no. 1"}),
    (
        "Klaviersonaten⏎Piano Sonatas⏎Band I / Volume I",
        {"title": "Klaviersonaten", "parallel_titles": ["Piano Sonatas"], "volume": "Band I"},
    ),
    ("Mélodies⏎pour chant et piano⏎Voix élevées⏎High voice", {"medium": ["high voice", "piano"]}),
    ("Symphony No. 2⏎Violino I", {"medium": ["orchestra"], "formats": ["part"]}),
    ("Sonata⏎© 1952/1980 by G. Henle Verlag", {"copyright": "1980", "year": None}),
    ("Sonata⏎Bärenreiter Kassel", {"publishers": ["Bärenreiter"], "place": "Kassel", "country": "Germany"}),
    ("Motetten⏎Text deutsch und englisch", {"languages": ["German", "English"]}),
    ("Beethoven⏎Symphony No. 5", {"opus": "op. 67", "key": "C minor", "names": {BEETHOVEN: "composer"}}),
    ("Beethoven, Symphony No. 5", {"opus": "op. 67", "title": "Symphony No. 5"}),
    ("The Magic Flute⏎W. A. Mozart", {"preferred_title": "Die Zauberflöte", "thematic": ["K. 620"]}),
    ("Peter Grimes⏎Benjamin Britten", {"title": "Peter Grimes"}),
    ("Mozart⏎Le nozze di Figaro", {"title": "Le nozze di Figaro"}),
    ("Water Music⏎Handel", {"title": "Water Music"}),
    ("Brahms⏎Variations on a Theme by Haydn", {"names": {"Brahms, Johannes, 1833-1897": "composer"}}),
    ("Richard Schumann⏎Sonata", {"names": {"Schumann, Richard": "composer"}}),
    ("Strauss⏎Walzer", {"names": {"Strauss": "composer"}}),
    ("Johann Strauss (1804-1849)⏎Radetzky-Marsch", {"names": {"Strauss, Johann, 1804-1849": "composer"}}),
    # What is rescored, transposed or cut out does not inherit the original's key or performers.
    (
        "Beethoven⏎Moonlight Sonata⏎arranged for guitar",
        {"opus": "op. 27, no. 2", "key": None, "medium": ["guitar"], "arranged": True},
    ),
    ("Mozart⏎Eine kleine Nachtmusik⏎for piano", {"thematic": ["K. 525"], "key": None, "medium": ["piano"]}),
    ("Beethoven⏎Andante⏎from Symphony No. 5", {"key": None, "title": "Andante"}),
    ("Anthem⏎Words by F. S. Pierpoint (1835-1917)", {"responsibility": "Words by F. S. Pierpoint (1835-1917)"}),
    ("for the Pennine Quartet⏎Harbour Lights⏎Parts", {"title": "Harbour Lights"}),
    ("Haydn⏎Konzert für Trompete und Orchester⏎Trumpet Concerto", {"medium": ["orchestra", "trumpet"]}),
    # The page outranks the tables.
    ("Beethoven⏎Symphony No. 5 in D major", {"opus": None, "key": "D major"}),
]


@pytest.mark.parametrize(("page", "expected"), CASES, ids=[page for page, _expected in CASES])
def test_what_is_ticked(page, expected):
    facts = ticked(page)
    assert {name: facts[name] for name in expected} == expected


@pytest.mark.parametrize("number", ["BA 4724", "EP 8998", "HN 32"])
def test_a_publishers_number_is_no_plate_number(number):
    reading = read(f"Sonata⏎{number}")
    assert (reading.text(Kind.PUBLISHER_NUMBER), reading.text(Kind.PLATE)) == (number, None)


def test_a_known_fact_names_its_source_and_a_stated_one_does_not():
    sources = {one.kind: one.source for one in read("Beethoven⏎Symphony No. 5").proposals}
    assert (sources[Kind.OPUS], sources[Kind.SERIAL]) == ("Partbook's tables", "")


def test_a_doubtful_title_is_a_question_until_a_line_is_labelled():
    page = "Zorblat Quimsy⏎Evening Shadows"
    assert (Question.TITLE in read(page).questions, ticked(page)["title"]) == (True, None)
    [guess] = [one for one in read(page, labels={1: LineKind.TITLE}).proposals if one.kind == Kind.NAME]
    assert (guess.value.inverted, guess.doubtful) == ("Quimsy, Zorblat", True)
    answered = ticked(page, labels={0: LineKind.NAME, 1: LineKind.TITLE})
    assert (answered["title"], answered["names"]) == ("Evening Shadows", {"Quimsy, Zorblat": "composer"})
    assert answered["questions"] == []


def test_several_works_are_a_question_and_the_chosen_one_gives_its_facts():
    page = "Beethoven⏎Piano Sonata in C minor"
    candidates = read(page).candidates
    assert ([work.opus for work in candidates], ticked(page)["opus"]) == (["op. 10, no. 1", "op. 13", "op. 111"], None)
    assert ticked(page, chosen_work=1)["opus"] == candidates[1].opus


def test_the_only_work_of_a_short_list_is_not_taken_for_the_only_one_written():
    page, piano = "Clara Schumann⏎Nocturne in F major⏎for piano", (Performer("piano"),)
    nocturne = KnownWork("", "A list", form="Nocturnes", key="F major", opus="op. 6, no. 2", medium=piano)
    others = [replace(nocturne, form="Waltzes", opus=f"op. {number}") for number in range(100, 150)]
    assert ticked(page, works_of=lambda heading: [nocturne])["opus"] is None
    assert ticked(page, works_of=lambda heading: [nocturne, *others])["opus"] == "op. 6, no. 2"


def test_larger_type_settles_the_title_and_a_poor_reading_is_not_ticked():
    page = "Evening Moods⏎Blue Lagoon⏎Op. 64"
    facts = ticked(page, prints={0: Print(0.02), 1: Print(0.06), 2: Print(0.02, 0.7)})
    assert (facts["title"], facts["opus"]) == ("Blue Lagoon", None)


def test_every_shipped_work_is_by_a_shipped_composer():
    headings = {f"{row['name']}, {row['dates']}" for row in read_table("composers.tsv")}
    assert {row["composer"] for row in read_table("works.tsv")} <= headings


WORDS = """by von de Edited arranged for and from Music : / , . ( ) © 1985 No. 5 Op. BA 4724 Bach J. S. Peters
    Leipzig chez Sonata Series Vol. piano violin I dédiée à
    Revised Edition Pr. Text deutsch Μουσική Редакция & Ruth Martin ISMN"""


@given(
    st.lists(st.sampled_from([*WORDS.split(), *"\n" * 14]), max_size=30),
    st.dictionaries(st.integers(0, 5), st.sampled_from(LineKind), max_size=2),
    st.booleans(),
)
@settings(max_examples=400, deadline=None, derandomize=True)
def test_no_page_makes_it_raise_and_every_proposal_points_into_the_text(words, labels, is_picture):
    text = " ".join(words)
    prints = {number: Print(0.01 * (number % 3), 0.9) for number in range(4 * is_picture)}
    reading = read_page(text, labels=labels, prints=prints)
    for proposal in reading.proposals:
        assert all(0 <= start < end <= len(text) for start, end in proposal.spans)
        assert bool(proposal.source) or proposal.reason != Reason.KNOWN
    assert all(line.kind == labels[line.number] for line in reading.lines if line.number in labels)

"""Both databases' full-text indexes must give these answers."""

import pytest

from catalog.database.word_index.phrase import Phrase
from catalog.search.fulltext import entries_matching
from catalog.search.models import Entry, EntryText
from catalog.search.texts import COLUMNS
from tests.making import make_record

LONG_WORD = "la" * 1500
TEXTS = {
    "sharp": {"title": "¦ prelude in c♯ minor ¦ no 5 ¦", "contributor": "¦ σκαλκωτας νικος ¦", "tokens": "§code·ex12"},
    "plain": {"title": "¦ a prelude in c minor ¦", "notes": "¦ the 5 no ¦", "tokens": "first last"},
    # Past the positions that a tsvector keeps, of one word and of all.
    "long": {"notes": f"¦ {'da capo ' * 9000}da segno {LONG_WORD}x ¦"},
    # Past the size of a tsvector.
    "huge": {"notes": " ".join(f"word{number}" for number in range(130_000)), "series": "¦ prelude ¦"},
}
ANSWERS = [
    ([[Phrase("prelude")]], "sharp plain huge"),
    ([[Phrase("prelude", ("title", "notes"))]], "sharp plain"),
    ([[Phrase("prel")]], ""),
    ([[Phrase("prel", ("series",), prefix=True)]], "huge"),
    ([[Phrase("c minor")]], "plain"),
    ([[Phrase("c♯")]], "sharp"),
    ([[Phrase("no 5")]], "sharp"),
    ([[Phrase("minor no")]], ""),
    ([[Phrase("¦ first")]], ""),
    ([[Phrase("first last")]], "plain"),
    ([[Phrase("last first")]], ""),
    ([[Phrase("first")], [Phrase("last")]], "plain"),
    ([[Phrase("the")], [Phrase("a")]], "plain"),
    ([[Phrase("prelude in c minor")]], "plain"),
    ([[Phrase("a prelude in c minor again")]], ""),
    ([[Phrase("no 5", ("notes",))]], ""),
    ([[Phrase("5 n", prefix=True)]], "plain"),
    ([[Phrase("¦ no 5 ¦")]], "sharp"),
    ([[Phrase("¦ no ¦")]], ""),
    ([[Phrase("¦ prelude")]], "sharp huge"),
    ([[Phrase("¦ prelude ¦")]], "huge"),
    ([[Phrase("¦ prelude i", ("title",), prefix=True)]], "sharp"),
    ([[Phrase("σκαλκ", prefix=True)]], "sharp"),
    ([[Phrase("§code·ex", prefix=True), Phrase("da segno")]], "sharp long"),
    ([[Phrase("minor")], [Phrase("5", ("notes",)), Phrase("capo")]], "plain"),
    ([[Phrase("segno da")]], ""),
    ([[Phrase(f"{LONG_WORD}x")]], "long"),
    ([[Phrase(f"{LONG_WORD}y")]], ""),
    ([[Phrase("word129998 word129999")]], "huge"),
    ([[Phrase(""), Phrase("segno")]], "long"),
    ([[Phrase("")], [Phrase("segno")]], ""),
    ([[Phrase("it's \\ \" & :*")]], ""),
]


@pytest.fixture
def names(library):
    main_resources = {make_record().main_resource.pk: name for name in TEXTS}
    entries = {
        entry: main_resources[main_resource]
        for entry, main_resource in Entry.objects.values_list("pk", "main_resource")
    }
    EntryText.objects.all().delete()
    for entry, name in entries.items():
        EntryText.objects.create(entry_id=entry, **dict.fromkeys(COLUMNS, "") | TEXTS[name])
    return entries


def test_words_phrases_columns_and_prefixes(names):
    assert [(groups, " ".join(map(names.get, entries_matching(groups)))) for groups, _ in ANSWERS] == ANSWERS


def test_the_latest_entries_alone_give_the_same_answers(names):
    first = min(names)
    for groups, _expected in ANSWERS:
        assert set(entries_matching(groups, after=first)) == set(entries_matching(groups)) - {first}, groups

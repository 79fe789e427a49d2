"""The words that so many entries have that their matches are worth storing."""

import random
from collections import Counter
from dataclasses import replace

from pyroaring import BitMap

from catalog.database.plain_sql import listed
from catalog.database.word_index.phrase import EDGE
from catalog.search.index_view import IndexView
from catalog.search.models import EntryText
from catalog.search.query_parser import read_query
from catalog.search.remembered_words import RememberedWords
from catalog.search.stored_matches import Group
from catalog.search.texts import COLUMNS

# With fewer entries than this, the database finds a word within some tens of milliseconds.
FEWEST_ENTRIES = 50_000
_MOST_WORDS, _SAMPLE = 150, 2000


def common_matches(index: IndexView) -> dict[Group, BitMap]:
    """Each word is searched for as a reader would, since a search also asks for its sound, and for it in titles."""
    present, matches = index.public | index.staff, dict[Group, BitMap]()
    for word in _common_words(index, present):
        asked, reading = replace(index, words=RememberedWords()), read_query(word)
        for condition in (reading.condition, *reading.preferences):
            condition.among(present, asked)
        matches |= asked.words.of_single_groups()
    return matches


def _common_words(index: IndexView, present: BitMap) -> list[str]:
    if len(present) < FEWEST_ENTRIES:
        return []
    places = random.Random(0).sample(range(len(present)), min(_SAMPLE, len(present)))
    numbers = index.numbers.values[[present[place] for place in places]].tolist()
    columns = [column for column in COLUMNS if column != "tokens"]
    counts = Counter[str]()
    for texts in EntryText.objects.filter(pk__in=listed(numbers)).values_list(*columns):
        counts.update(set(" ".join(texts).split()) - {EDGE})
    fewest_in_sample = FEWEST_ENTRIES * len(places) / len(present)
    return [word for word, count in counts.most_common(_MOST_WORDS) if count >= fewest_in_sample]

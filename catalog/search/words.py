"""Conditions for words that are only words."""

import re
from collections.abc import Iterator

from catalog.database.word_index.phrase import Phrase
from catalog.music.standard_numbers import read_isbn, read_ismn
from catalog.music.transliteration import is_transcribed, sound
from catalog.search.conditions import Text
from catalog.search.names import name_words
from catalog.search.tokens import code_token, sound_token, words_of

QUOTED = re.compile(r'["“„«]([^"“”„«»]*)["“”»]')
# Shorter names sound like too many ordinary words: Hall and all.
_TELLING_SOUND = 5
_SHORTEST_PREFIX = 2
_SPELLED_NOTE = re.compile(r"\b([a-g])\s+(sharp\b|flat\b|[♯♭#])", re.IGNORECASE)


def word_conditions(text: str, columns: tuple[str, ...] = (), *, beginnings: bool = False) -> Iterator[Text]:
    """One for each word, or phrase in quotes. With `beginnings`, or before a star, a word may go on."""
    for quoted in filter(None, map(words_of, QUOTED.findall(text))):
        yield Text(Phrase(quoted, columns))
    for chunk in _SPELLED_NOTE.sub(r"\1-\2", QUOTED.sub(" ", text)).split():
        words, starred = words_of(chunk), chunk.endswith("*")
        if re.search("[0-9]", words):
            codes = [] if columns and "identifier" not in columns else code_phrases(chunk)
            yield Text(Phrase(words, columns, starred and len(words) >= _SHORTEST_PREFIX), *codes)
            continue
        named = not columns or "contributor" in columns
        sounds = {words_of(word): word for word in name_words(chunk) if named and _is_telling(word)}
        for word in words.split():
            goes_on = (beginnings or (starred and words.endswith(word))) and len(word) >= _SHORTEST_PREFIX
            yield Text(Phrase(word, columns, goes_on), *([Phrase(sound_token(sounds[word]))] if word in sounds else []))


def code_phrases(text: str) -> list[Phrase]:
    """For the text as a plate number, an ISBN, a barcode or the like."""
    numbers = (number.value for read in (read_isbn, read_ismn) if (number := read(text)))
    return [Phrase(token) for token in dict.fromkeys(map(code_token, (text, *numbers)))]


def _is_telling(word: str) -> bool:
    return is_transcribed(word) or len(sound(word)) >= _TELLING_SOUND

"""A cell of a Key column, whose meaning can depend on the language of its header."""

import re

from catalog.formats.spreadsheet.targets import header_words
from catalog.music.keys import parse_key
from catalog.music.text import fold
from catalog.music.tokenised_text import TokenisedText

KEY = "work.key.term"
_BARE_B = re.compile(r"(?:[Ii]n )?([Bb])([mM]?)\.?")
_LETTER_NAME = re.compile("[a-h](?:b|s|es|is)?", re.IGNORECASE)


def settled_key(text: str, header: str) -> str | None:
    """Words that name the key to any reader, or None if the cell could be more than one key."""
    if bare := _BARE_B.fullmatch(text):
        languages = _languages_of(header)
        # German chord symbols have Bm for either key.
        if languages == {"de"} and not bare[2]:
            return "B♭ major" if bare[1] == "B" else "B♭ minor"
        return text if languages and languages <= {"en", "nl"} else None
    key = parse_key(text)
    # The case of a letter tells major from minor. That of do, re or mi does not.
    if key and key.assumed and not any(_LETTER_NAME.fullmatch(word) for word in _notes_in(text)):
        return None
    return text


def _notes_in(text: str) -> list[str]:
    tokenised = TokenisedText(text)
    return [tokenised.words[note.start].text for note in tokenised.every("notes")]


def _languages_of(header: str) -> set[str]:
    words = {code: names.get(KEY, []) for code, names in header_words()["languages"].items()}
    words["en"] = ["key", "tonality"]
    return {code for code, names in words.items() if any(fold(name) in fold(header) for name in names)}

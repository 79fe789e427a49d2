"""The order of titles and headings."""

import re
from collections.abc import Collection

from catalog.search.tokens import words_of

_LONGEST = 120
_FIRST_WORD = re.compile(r"[\W_]*([^\W\d_]+)(?:\s+|['’ʼ`´]\s*)(?=\W*(\w+))")
# Compared with their accents, since "À" and "Ή" are no articles.
_ARTICLES = {
    "en": "the a an",
    "el": "ο η το οι τα ένας μια μία ένα ὁ ἡ τὸ τό οἱ αἱ αι τὰ τά",
    "de": "der die das ein eine",
    "fr": "le la les l un une",
    "it": "il lo la i gli le l un uno una",
    "es": "el la los las un una unos unas",
    "pt": "o a os as um uma",
}
_ANY_ARTICLE = frozenset(" ".join(_ARTICLES.values()).split())
# These also begin titles as other words: "An die Musik", "I got rhythm", "O holy night", "Um Mitternacht".
# Each is an article in a record of its language, or before a word that agrees with it.
_DOUBTFUL = {
    "an": ("en", re.compile(r"(?!(?:ein|ihr|uns|euch)\w*$)[aeiouh].*")),
    "i": ("it", re.compile(r"\w+i|due|tre|quattro")),
    "lo": ("it", re.compile(r"(?:s[^aeiouh]|z|gn)\w+")),
    "o": ("pt", None),
    "as": ("pt", re.compile(r"\w+(?:as|ões)")),
    "um": ("pt", None),
}
_NUMBER = re.compile(r"[0-9]+")
_NUMBER_SIGN = re.compile(r"\b(?:nr|n|nos|αρ) (?=[0-9])")


def filing_key(text: str) -> str:
    """Folded, with each number after its length, so that no. 2 comes before no. 10."""
    words = words_of(text[:_LONGEST])
    return _NUMBER.sub(_padded, _NUMBER_SIGN.sub("no ", words)) if _NUMBER.search(words) else words


def title_key(title: str, languages: Collection[str] = (), skip: int = 0) -> str:
    """`languages` are the record's tags, and `skip` is its own count of the characters that do not file."""
    return filing_key(without_article(title, languages, skip))


def without_article(title: str, languages: Collection[str] = (), skip: int = 0) -> str:
    # A count that cuts a word in two was made for some other form of the title.
    if 0 < skip < len(title) and not title[skip - 1].isalnum():
        return title[skip:]
    first = _FIRST_WORD.match(title)
    if not first or (word := first[1].lower()) not in _ANY_ARTICLE:
        return title
    if word in _DOUBTFUL:
        language, agreeing = _DOUBTFUL[word]
        if set(languages) != {language} and not (agreeing and agreeing.fullmatch(first[2].lower())):
            return title
    return title[first.end() :]


def _padded(number: re.Match[str]) -> str:
    digits = number[0].lstrip("0") or "0"
    return f"{min(len(digits), 9)}{digits}"

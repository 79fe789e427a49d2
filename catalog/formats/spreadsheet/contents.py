"""What a column holds, as far as its cells show it. That is all there is to go by in a sheet without headers."""

import re
from collections import Counter
from enum import StrEnum
from itertools import zip_longest

from catalog.music.lexicon import lexicon
from catalog.music.standard_numbers import read_isbn, read_ismn
from catalog.music.text import fold

_TITLE = "instance.main_title.text"
_NAME = r"[^\W\d_][^\d,]{0,30}"
_INVERTED = re.compile(rf"{_NAME}, {_NAME}(?:,? \(?\d{{4}}\W*\d*\)?)?")


class Content(StrEnum):
    """Each is the key of the target that such a column gets, unless it gets none."""

    NAME = "work.contribution.agent.composer"
    FIRM = "instance.publication.text"
    YEAR = "instance.publication.date"
    ISBN = "instance.isbn.text"
    ISMN = "instance.ismn.text"
    CODE = "code"
    WORDS = "words"


def is_like_the_rest(row: list[str], others: list[list[str]]) -> bool:
    """Whether the row is a record. Above a column of names or numbers, a header is neither."""
    alike = unlike = 0
    others = [other for other in others if other != row]
    for place, (cell, *below) in enumerate(zip_longest(row, *others, fillvalue="")):
        own, usual = _content_of(cell), _usual_content(below)
        # A sheet may head its last columns 1, 2 and 3, and count the parts under them.
        if not cell or usual is None or (place > 0 and own == Content.CODE and len(cell) < 4):
            continue
        if cell in below or own == usual != Content.WORDS:
            alike += 1
        elif own == Content.WORDS and usual not in (Content.WORDS, Content.FIRM):
            unlike += 1
    if not others:
        return any(_content_of(cell) == Content.NAME for cell in row)
    return alike > unlike


def guess_from_cells(rows: list[list[str]]) -> list[str]:
    """A target for each column, or "". Of the columns of mere words, the first that seldom repeats is the title."""
    guesses: list[str] = []
    for cells in zip_longest(*rows, fillvalue=""):
        content, key = _usual_content(list(cells)), ""
        if content == Content.WORDS and len(set(cells)) > len(cells) / 2:
            key = _TITLE
        elif content not in (None, Content.WORDS, Content.CODE):
            key = str(content)
        guesses.append("" if key in guesses else key)
    return guesses


def _usual_content(cells: list[str]) -> Content | None:
    counts = Counter(_content_of(cell) for cell in cells if cell)
    for content, count in counts.most_common():
        # Our lists know only the famous composers and firms.
        share = 1 / 3 if content in (Content.NAME, Content.FIRM) else 1 / 2
        if content != Content.WORDS and count > share * counts.total():
            return content
    return Content.WORDS if counts else None


def _content_of(cell: str) -> Content:
    if re.fullmatch(r"(?:1[5-9]|20)\d\d", cell):
        return Content.YEAR
    if re.fullmatch(r"\D{0,6}\d[\d\W]*[xX]?", cell[:40]):
        for content, read in ((Content.ISMN, read_ismn), (Content.ISBN, read_isbn)):
            if (number := read(cell)) and number.valid:
                return content
        return Content.WORDS if re.match(r"[^\W\d]{4}", cell) else Content.CODE
    words, phrases = fold(cell[:100]).split(), lexicon().phrases
    if words and "firms" in phrases.get(" ".join(words), {}) | phrases.get(words[-1], {}):
        return Content.FIRM
    if _is_inverted_name(cell) or (0 < len(words) < 4 and "composers" in phrases.get(words[-1], {})):
        return Content.NAME
    return Content.WORDS


def _is_inverted_name(cell: str) -> bool:
    """Unlike "Sleep, my child"."""
    return bool(_INVERTED.fullmatch(cell)) and cell.partition(", ")[2][0].isupper() and cell.count(" ") < 6

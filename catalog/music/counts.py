"""How many perform, where a list gives several numbers: "4-6 voices", "à 1, 2 et 3 voix", "voices (3 to 6)"."""

from typing import NamedTuple

from catalog.music.numerals import Numeral, numeral_at
from catalog.music.tokenised_text import TokenisedText

MOST_PLAYERS = 100
_DASHES = ("-", "–", "—", "/")
_LONGEST_SERIES = 12


class CountRange(NamedTuple):
    least: int
    most: int
    stop: int


def range_from(tokenised: TokenisedText, first: Numeral, *, commas: bool) -> CountRange:
    """The rising numbers that begin with this one. Without `commas`, as in "Trio 1, 2 violins", a comma ends them."""
    last = first
    for _ in range(_LONGEST_SERIES):
        gap = tokenised.word(last.stop).gap.strip()
        start = tokenised.skip(last.stop, "and", "or", "up_to")
        if gap not in ("", ",", ".", ".,", *_DASHES):
            break
        if start == last.stop and gap not in _DASHES and not (gap and commas):
            break
        following = numeral_at(tokenised, tokenised.skip(start, "attach"))
        if not following or following.ordinal or tokenised.taken[following.start]:
            break
        if following.written != first.written or not last.value < following.value <= MOST_PLAYERS:
            break
        last = following
    return CountRange(first.value, last.value, last.stop)

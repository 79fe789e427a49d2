"""Numbers in figures, Roman numerals and words."""

import re
from typing import NamedTuple

from catalog.music.lexicon import lexicon
from catalog.music.tokenised_text import TokenisedText
from catalog.music.words import roman_value

_ROMAN_WITH_ENDING = re.compile(r"([IVXLCΙΧХІ]+)([^\WA-Z]{0,5})")
_LARGEST_ROMAN = 199
# Greek counts with letters, marked by a stroke: Β΄ is "second".
_GREEK_LETTERS = ("Α", "Β", "Γ", "Δ", "Ε", "ΣΤ", "Ζ", "Η", "Θ", "Ι", "ΙΑ", "ΙΒ")
_GREEK_NUMERALS = {letters: value for value, letters in enumerate(_GREEK_LETTERS, 1)}
KERAIA = "\u0374\u02b9\u0384\u00b4'’"


class Numeral(NamedTuple):
    value: int
    start: int
    stop: int
    ordinal: bool
    written: str  # "figures", "roman" or "word"


def numeral_at(tokenised: TokenisedText, index: int) -> Numeral | None:
    word = tokenised.word(index)
    if (value := word.number) is not None:
        stop = _past_ending(tokenised, index + 1)
        return Numeral(value, index, stop, stop > index + 1 or _has_raised_ending(tokenised, stop), "figures")
    if (value := _GREEK_NUMERALS.get(word.text.rstrip(KERAIA))) and _has_keraia(tokenised, index):
        return Numeral(value, index, index + 1, True, "roman")
    if found := _ROMAN_WITH_ENDING.fullmatch(word.text):
        value, ending = roman_value(found[1]), word.folded[len(found[1]) :]
        # "Le", "La" and "Ce" are not the fiftieth and the hundredth.
        if value and value <= _LARGEST_ROMAN and found[1] not in ("L", "C") and (not ending or _is_ending(ending)):
            stop = index + 1 if ending else _past_ending(tokenised, index + 1)
            if not (ending and found[1] == "V" and ending in ("a", "o")):  # the viola, in short
                return Numeral(value, index, stop, bool(ending) or stop > index + 1, "roman")
    return _in_words(tokenised, index)


def numeral_before(tokenised: TokenisedText, index: int) -> Numeral | None:
    """The number that ends just before the word."""
    for start in range(max(index - 3, 0), index):
        if not tokenised.taken[start] and (numeral := numeral_at(tokenised, start)) and numeral.stop == index:
            return numeral
    return None


def _has_keraia(tokenised: TokenisedText, index: int) -> bool:
    end = tokenised.words[index].end
    return any(sign in KERAIA for sign in tokenised.text[end - 1 : end + 1])


def _in_words(tokenised: TokenisedText, index: int) -> Numeral | None:
    ordinal, cardinal = tokenised.at(index, "ordinals"), tokenised.at(index, "cardinals")
    phrase = cardinal if cardinal and (not ordinal or cardinal.stop > ordinal.stop) else ordinal
    if not phrase:
        return None
    value = int(tokenised.likeliest(phrase.senses).value)
    if value % 10 == 0:  # twenty-first, decima quarta, двадцать четыре
        for kind in ("ordinals", "cardinals") if phrase is cardinal else ("ordinals",):
            if (unit := tokenised.following(phrase.stop, kind)) and int(unit.value) < 10:
                return Numeral(value + int(unit.value), index, unit.stop, kind == "ordinals", "word")
    return Numeral(value, index, phrase.stop, phrase is ordinal, "word")


def _past_ending(tokenised: TokenisedText, index: int) -> int:
    """Steps over the ending in 3rd, 2.me and 1-й, and over that in "5 ème" where it is no word by itself."""
    word = tokenised.word(index)
    attached = word.gap in ("", ".", "-", '""', "^") or (word.gap == " " and word.folded in ("eme", "ere", "me", "th"))
    return index + 1 if attached and tokenised.at(index, "ordinal_ending") else index


def _has_raised_ending(tokenised: TokenisedText, index: int) -> bool:
    return tokenised.word(index).gap.lstrip(".").startswith("°")


def _is_ending(letters: str) -> bool:
    return "ordinal_ending" in lexicon().phrases.get(letters, ())

"""Finds a voicing among the words of a title or a list: SATB, S.S.A., SA(T)B, two-part, vierstimmig, unison."""

import re
from typing import NamedTuple

from catalog.music.numerals import numeral_at
from catalog.music.tokenised_text import TokenisedText
from catalog.music.voicings import parts_voicing

_LETTERS = re.compile(r"(?=..)S{0,4}(?:Mez|Mz|M)?A{0,4}T{0,4}(?:Bar|Br)?B{0,4}")
_ONE_VOICE = re.compile(r"Mez|Mz|Bar|Br|[SMATB]")
_VOICES = {"S": "soprano voice", "M": "mezzo-soprano voice", "A": "alto voice", "T": "tenor voice", "B": "bass voice"}
# Greek and Russian initials, and the C of contralto.
_OTHER_INITIALS = str.maketrans("ΣΑΤΒСАТБC", "SATBSATBA")
_ALSO_WORDS = ("AT", "MA", "MB", "MT", "ST", "SAT", "MAT")
_MOST_PARTS = 16


class Voicing(NamedTuple):
    text: str
    stop: int


def letters_at(tokenised: TokenisedText, index: int, *, in_field: bool = False) -> Voicing | None:
    """A field holds only performers, so there "SAT" and "ssaa" cannot be ordinary words."""
    text, stop = _run_of_letters(tokenised, index, in_field)
    if len(text) > 2 and text[0] in "SΣС":
        text = text.translate(_OTHER_INITIALS)
    if text in ("satb", "ssa", "ssaa", "ttbb", "ssatb") or (in_field and len(text) > 2 and text.islower()):
        text = text.upper()
    letters = text.replace("(", "").replace(")", "")
    if not _LETTERS.fullmatch(letters) or len(voices_of(letters)) < 2:
        return None
    if not in_field and (len(set(letters)) == 1 or letters in _ALSO_WORDS):
        return None
    return Voicing(text, stop)


def _run_of_letters(tokenised: TokenisedText, index: int, in_field: bool) -> Voicing:
    text, stop = tokenised.word(index).text, index + 1
    if tokenised.word(stop).gap == "(" and tokenised.word(stop + 1).gap == ")":
        return Voicing(f"{text}({tokenised.word(stop).text}){tokenised.word(stop + 1).text}", stop + 2)
    gaps = (".", ". ", " ", "-", "/") if in_field else (".",)
    while len(tokenised.word(index).text) == 1 and stop - index < 9 and tokenised.word(stop).gap in gaps:
        word = tokenised.word(stop).text
        if (len(word) > 1 and not _ONE_VOICE.fullmatch(word)) or tokenised.starts(stop, "unaccompanied"):
            break
        text += word
        stop += 1
    return Voicing(text, stop)


def parts_at(tokenised: TokenisedText, index: int) -> Voicing | None:
    """ "Four-part", "vierstimmig", "unison"."""
    if word := tokenised.at(index, "part_counts"):
        return Voicing(parts_voicing(int(word.value)), word.stop)
    numeral = numeral_at(tokenised, index)
    if numeral and 0 < numeral.value <= _MOST_PARTS and (word := tokenised.following(numeral.stop, "voice_parts")):
        return Voicing(parts_voicing(numeral.value), word.stop)
    return None


def is_in_letters(voicing: str) -> bool:
    return voicing[:1].isupper()


def voices_of(letters: str) -> list[str]:
    voices = []
    for initial in _ONE_VOICE.findall(letters):
        voices.append("baritone voice" if initial in ("Bar", "Br") else _VOICES[initial[0]])
    return voices


def chorus_for(voicing: str) -> str:
    """ "SSA" says how high they sing, and not whether they are women or children."""
    if not is_in_letters(voicing):
        return "unison chorus" if voicing == parts_voicing(1) else "chorus"
    if set(voicing).isdisjoint("TB"):
        return "treble chorus"
    return "tenor bass chorus" if set(voicing).isdisjoint("SMA") else "mixed chorus"

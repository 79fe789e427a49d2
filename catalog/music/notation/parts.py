"""From the names of a file's parts and staves to one name for each performer."""

import re

from catalog.music.medium import KEYBOARDS
from catalog.music.notation.melody import Part
from catalog.music.performers import read_performers
from catalog.music.text import clean, fold

_STAFF_NAME = re.compile(
    r"\(?\b(?:(?:right|left)(?: hand)?|(?:upper|lower)(?: staff)?|[rl]\.? ?h|(?:rechte|linke) hand"
    r"|main (?:droite|gauche)|mano (?:destra|sinistra)|m\. ?[dgs]|manuale?|pedale?)\b\.?\)?",
    re.IGNORECASE,
)
_DESK = re.compile(r"\b(?:[0-9]+|i{1,3}|iv)\b")
_BREAK_AFTER_DESK = re.compile(r"(?<=[0-9I])\n")  # in "Violin I Violin II" the I would count the next
_LONGEST_NAME = 200
_MOST_WORDS = 8


def performer_names(parts: list[Part]) -> list[str]:
    names: list[str] = []
    staves_left = 0  # that the last performer may still take
    for part in parts:
        lines = _BREAK_AFTER_DESK.sub(", ", clean(part.name, multiline=True)[:_LONGEST_NAME])
        name = _in_one_language(clean(lines))
        instrument = without_staff_name(name)
        staves = _most_staves(instrument)
        if part.one_staff and staves_left and fold(instrument) == fold(names[-1]):
            staves_left -= 1
            continue
        names.append(instrument if staves > 1 else name)
        staves_left = staves - 1 if part.one_staff else 0
    return names


def without_staff_name(name: str) -> str:
    """The piano of "Piano (left hand)"."""
    return clean(_STAFF_NAME.sub("", name)).strip(" ,:-")


def _most_staves(name: str) -> int:
    terms = [performer.term for performer in read_performers(name)]
    if terms == ["organ"]:
        return 3
    return 2 if len(terms) == 1 and terms[0] in {*KEYBOARDS, "harp"} else 1


def _in_one_language(name: str) -> str:
    """ "Singstimme / Voice" is one singer, but "Violin I / Violin II" are two players."""
    words = re.split(r"[ ,/=()]+", name.strip("()"))
    if len(words) > _MOST_WORDS:
        return name
    for cut in range(1, len(words)):
        first, second = " ".join(words[:cut]), " ".join(words[cut:])
        if fold(first) == fold(second) or _DESK.findall(fold(first)) != _DESK.findall(fold(second)):
            continue
        performers = read_performers(first)
        if performers and performers == read_performers(second):
            return first
    return name

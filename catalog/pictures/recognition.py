"""Reads one strip of print with the recogniser, which knows the Latin script and Greek without accents."""

import unicodedata
from dataclasses import dataclass
from functools import cache

lazy import numpy as np

from catalog.pictures import networks
from catalog.pictures.geometry import Pixels, resized

_HEIGHT = 48
_WIDEST = 2400


@dataclass(frozen=True)
class Reading:
    text: str
    confidence: float


def recognise(strip: Pixels) -> Reading:
    width = min(strip.shape[1] * _HEIGHT / strip.shape[0], _WIDEST)
    steps = networks.run(networks.RECOGNISER, resized(strip, width, _HEIGHT), padded_width=160)
    characters: list[str] = []
    chances: list[float] = []
    previous = 0
    # A character lasts for one step or more, and an empty step parts the two of a double letter.
    for step in steps:
        best = int(step.argmax())
        chance = float(step[best])
        if best and best != previous:
            characters.append(networks.alphabet()[best])
            chances.append(chance)
        elif best:
            chances[-1] = max(chances[-1], chance)
        previous = best
    return _reading(characters, chances)


def _reading(characters: list[str], chances: list[float]) -> Reading:
    text = ""
    of_letters = []
    for character, chance in zip(characters, chances, strict=True):
        character = _plain(character)
        text += character
        if not character:
            of_letters.append(0.0)
        elif character.isalnum():
            of_letters.append(chance)
    if not of_letters:
        return Reading(text.strip(), min(chances, default=0))
    # One wrong letter spoils a name, so the weakest counts for as much as all the others.
    return Reading(" ".join(text.split()), (float(np.mean(of_letters)) + min(of_letters)) / 2)


@cache
def _plain(character: str) -> str:
    """The recogniser also knows Chinese and pictograms, and sees them in ornaments."""
    if character < "\u2150" or character in "♭♮♯":
        return character
    if character in "・●∙⋅":
        return "·"
    plain = unicodedata.normalize("NFKC", character)
    return plain if plain.isascii() else ""

"""Reads one strip of print with the recogniser, which knows the Latin script and Greek without accents."""

import unicodedata
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean, median

lazy import numpy as np

from catalog.pictures import networks
from catalog.pictures.geometry import Pixels, ink_of, resized

_HEIGHT = 48
_NARROWEST, _WIDEST = 160, 2400
# In narrow type the network would take a double letter, or the 11 of 1911, for one.
_STRETCH = 1.2


@dataclass(frozen=True)
class Sign:
    text: str
    # As a share of the strip's width.
    place: float
    chance: float


@dataclass(frozen=True)
class Reading:
    text: str
    confidence: float
    signs: tuple[Sign, ...] = ()
    # The share of the print that was passed over.
    unread: float = 0


def recognise(strip: Pixels) -> Reading:
    small = resized(strip, min(strip.shape[1] * _STRETCH * _HEIGHT / strip.shape[0], _WIDEST), _HEIGHT)
    width = small.shape[1]
    steps = networks.run(networks.RECOGNISER, small, padded_width=_NARROWEST)
    step_width = max(width, _NARROWEST) / len(steps) / width
    signs: list[Sign] = []
    previous = 0
    # A character lasts for one step or more, and an empty step parts the two of a double letter.
    for number, step in enumerate(steps):
        best = int(step.argmax())
        chance = float(step[best])
        if best and best != previous:
            signs.append(Sign(_plain(networks.alphabet()[best]), (number + 0.5) * step_width, chance))
        elif best and chance > signs[-1].chance:
            signs[-1] = replace(signs[-1], chance=chance)
        previous = best
    ink = ink_of(small) < 128
    return reading_of(_with_missed_spaces(ink, signs), _unread(ink, signs))


def reading_of(signs: list[Sign], unread: float = 0) -> Reading:
    text = " ".join("".join(sign.text for sign in signs).split())
    chances = [sign.chance for sign in signs if sign.text.isalnum()]
    if not chances:
        chances = [sign.chance for sign in signs if sign.text.strip()] or [0]
    # One wrong letter spoils a name, so the weakest counts for as much as all the others.
    confidence = (fmean(chances) + min(chances)) / 2
    return Reading(text, confidence * max(1 - 2 * unread, 0), tuple(signs), unread)


def _with_missed_spaces(ink: Pixels, signs: list[Sign]) -> list[Sign]:
    """Between capitals the network misses some. They show as a gap far wider than the line's usual one."""
    blank = ~ink.any(axis=0)
    gaps = {}
    for number, (left, right) in enumerate(pairwise(signs), start=1):
        if left.text.isalpha() and right.text.isupper():
            gaps[number] = int(blank[round(left.place * len(blank)) : round(right.place * len(blank))].sum())
    if len(gaps) < 5:
        return signs
    least = max(3 * median(gaps.values()), 0.2 * _HEIGHT)
    spaced = []
    for number, sign in enumerate(signs):
        if gaps.get(number, 0) >= least:
            spaced.append(Sign(" ", (signs[number - 1].place + sign.place) / 2, 1))
        spaced.append(sign)
    return spaced


def _unread(ink: Pixels, signs: list[Sign]) -> float:
    """The network skips letters that it does not know, and is no less sure of the rest."""
    ink = ink[_HEIGHT // 4 : -_HEIGHT // 4].sum(axis=0)
    total = max(ink.sum(), 1)
    reach = round(0.7 * _HEIGHT)
    for sign in signs:
        if sign.text.strip():
            middle = round(sign.place * len(ink))
            ink[max(middle - reach, 0) : middle + reach] = 0
    return float(np.sum(ink) / total)


def _plain(character: str) -> str:
    """The recogniser also knows Chinese and pictograms, and sees them in ornaments."""
    if character < "\u2150" or character in "♭♮♯":
        return character
    if character in "・●∙⋅":
        return "·"
    plain = unicodedata.normalize("NFKC", character)
    return plain if plain.isascii() else ""

"""Whether two lists of performers are for the same music."""

import re
from collections.abc import Iterable
from enum import IntEnum
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from catalog.music.medium import Count, is_ensemble
from catalog.schema.performers import Component, Medium

# Title pages offer these for one another, or name them at will.
_ALIKE = dict.fromkeys(["piano", "harpsichord", "clavichord", "virginal", "keyboard instrument"], "keyboard")
_UNTELLING = {"continuo", "bass instrument", "instrument", ""}
_NOT_THE_VOICES = re.compile(r"div(?:isi)?|parts?|voices?|\W")
SINGERS = frozenset(["voice", "chorus"])


class Fit(IntEnum):
    DIFFERENT = 0
    # They are not alike, but one of them may have been written down loosely.
    DOUBTFUL = 1
    # One only says less than the other.
    OPEN = 2
    ALIKE = 3


class Player(NamedTuple):
    # The instrument, voice or ensemble, and any that may take its place.
    terms: tuple[str, ...]
    how_many: Count
    hands: int
    voicing: str


class Scoring(NamedTuple):
    """One medium, reduced to what can be compared."""

    players: tuple[Player, ...]
    kinds: frozenset[str]
    is_partial: bool
    is_unaccompanied: bool


Scorings = tuple[Scoring, ...]


def scorings_of(media: Iterable[Medium]) -> Scorings:
    found = []
    for medium in media:
        players = sorted(map(_player, medium.components), key=repr)
        kinds = kinds_of(frozenset(term for one in players for term in one.terms))
        is_unaccompanied = any("unaccompanied" in one.row for one in medium.components)
        found.append(Scoring(tuple(players), kinds, medium.is_partial, is_unaccompanied))
    return tuple(found)


@lru_cache(maxsize=5000)
def kinds_of(terms: frozenset[str]) -> frozenset[str]:
    return frozenset(map(_kind, terms)) - _UNTELLING


def fit_of(ours: Scorings, theirs: Scorings) -> Fit:
    """With several media, two Works differ only if none of ours could be one of theirs."""
    if not ours or not theirs:
        return Fit.ALIKE if ours == theirs else Fit.OPEN
    if len(ours) == len(theirs) and (in_turn := min(map(_fit, ours, theirs, strict=False))) > Fit.DIFFERENT:
        return in_turn
    best = max(_fit(one, other) for one, other in product(ours, theirs))
    return min(best, Fit.DOUBTFUL)


def voicings_differ(ours: Scorings, theirs: Scorings) -> bool:
    return bool(ours and theirs) and all(_choruses_differ(one, other) for one, other in product(ours, theirs))


def _player(component: Component) -> Player:
    terms = [component.medium.label, *(ref.label for ref in component.attached("alternative"))]
    # One player has two hands, whether that is said or not.
    hands = 0 if component.hands == 2 else component.hands
    return Player(tuple(sorted(terms)), component.count, hands, component.row.text("voicing").casefold())


def _kind(term: str) -> str:
    if "chorus" in term:
        return "chorus"
    if "voice" in term or term == "singer":
        return "voice"
    return _ALIKE.get(term, term)


def _fit(ours: Scoring, theirs: Scoring) -> Fit:
    if (ours.players, ours.is_partial) == (theirs.players, theirs.is_partial):
        return Fit.ALIKE
    if _choruses_differ(ours, theirs):
        return Fit.DIFFERENT
    if ours.is_partial or theirs.is_partial:
        return Fit.OPEN if _is_part_of(ours, theirs) or _is_part_of(theirs, ours) else Fit.DOUBTFUL
    if _lacks_accompaniment(ours, theirs) or _lacks_accompaniment(theirs, ours):
        return Fit.DIFFERENT
    if not (ours.kinds <= theirs.kinds or theirs.kinds <= ours.kinds):
        return Fit.DIFFERENT
    if any(_numbers_differ(_playing(kind, ours), _playing(kind, theirs)) for kind in ours.kinds & theirs.kinds):
        # No two cataloguers count an orchestra's desks or an opera's cast alike.
        has_ensemble = any(is_ensemble(kind) for kind in (ours.kinds | theirs.kinds) - {"chorus"})
        return Fit.DOUBTFUL if has_ensemble else Fit.DIFFERENT
    return Fit.OPEN if _uncounted(ours) == _uncounted(theirs) else Fit.DOUBTFUL


def _is_part_of(ours: Scoring, theirs: Scoring) -> bool:
    return ours.is_partial and _uncounted(ours) <= _uncounted(theirs)


def _lacks_accompaniment(ours: Scoring, theirs: Scoring) -> bool:
    return ours.is_unaccompanied and not theirs.is_unaccompanied and not theirs.kinds <= SINGERS


def _uncounted(scoring: Scoring) -> set[tuple[object, ...]]:
    return {(one.terms, one.hands, one.voicing) for one in scoring.players}


def _playing(kind: str, scoring: Scoring) -> list[Player]:
    return [one for one in scoring.players if kind in map(_kind, one.terms)]


def _numbers_differ(ours: list[Player], theirs: list[Player]) -> bool:
    """An unknown count fits any, and a range fits every count within it."""
    if len(ours) == len(theirs) == 1 and ours[0].how_many == theirs[0].how_many == Count(1, 1):
        return ours[0].hands != theirs[0].hands
    return _are_fewer(ours, theirs) or _are_fewer(theirs, ours)


def _are_fewer(ours: list[Player], theirs: list[Player]) -> bool:
    if any(one.how_many.most is None for one in ours):
        return False
    return sum(one.how_many.most or 0 for one in ours) < sum(one.how_many.least for one in theirs)


def _choruses_differ(ours: Scoring, theirs: Scoring) -> bool:
    pairs = list(product(_playing("chorus", ours), _playing("chorus", theirs)))
    return bool(pairs) and all(_is_other_chorus(one, other) for one, other in pairs)


def _is_other_chorus(ours: Player, theirs: Player) -> bool:
    one, other = (_NOT_THE_VOICES.sub("", each.voicing) for each in (ours, theirs))
    if one.isdecimal() != other.isdecimal() and one and other:
        # Four parts may be SATB.
        return str(len(one)) != other and str(len(other)) != one
    if one and other:
        return one != other
    terms = {*ours.terms, *theirs.terms}
    return "chorus" not in terms and set(ours.terms).isdisjoint(theirs.terms)

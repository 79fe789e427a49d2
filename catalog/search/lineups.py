"""Whether a group of musicians can play a piece. Terms are LCMPT's headings, folded."""

import tomllib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from catalog.search.tokens import words_of
from vocab_cache.models import Term

MOST_OF_A_KIND = 24
_MOST_PARTS = 40
# Music for one of these is for any of its kind. Music for the flute, though, is not for the piccolo.
_UNSPECIFIED = ("instrument", "voice", "singer", "chorus")


class Part(NamedTuple):
    """What a piece asks for."""

    # The instrument, and what may replace it.
    terms: tuple[str, ...]
    doublings: tuple[str, ...]
    number: int
    hands: int
    optional: bool


# Stands for performers whom a list leaves out. Nobody fits it, so no group is ever exactly right.
OTHERS = Part(("",), (), 1, 0, False)


class Player(NamedTuple):
    """What the musicians have: so many of any of these terms."""

    terms: frozenset[str]
    number: int = 1
    # At one instrument, where that is more than one person's.
    hands: int = 0


def written(parts: Iterable[Part]) -> str:
    """The same text for every piece with this line-up."""
    return ";".join(
        f"{'/'.join(part.terms)},{'/'.join(part.doublings)},{part.number},{part.hands},{part.optional:d}"
        for part in sorted(parts)[:_MOST_PARTS]
    )


@lru_cache(maxsize=20_000)
def _part(text: str) -> Part:
    terms, doublings, number, hands, optional = text.split(",")
    return Part(tuple(terms.split("/")), tuple(doublings.split("/")), int(number), int(hands), optional == "1")


def playable(players: tuple[Player, ...], lineups: Iterable[str], exactly: bool) -> Iterator[str]:
    """Those in which everyone has a part. With `exactly`, no part is left over either, unless it is optional."""

    # Without the parts that make no difference, thousands of line-ups come to the same few.
    @cache
    def matters(text: str) -> bool:
        return exactly or any(_fits(player, _part(text), exactly) for player in players)

    @cache
    def suits(*texts: str) -> bool:
        return _can_play(players, list(map(_part, texts)), exactly)

    return (lineup for lineup in lineups if suits(*filter(matters, lineup.split(";"))))


def _can_play(players: tuple[Player, ...], parts: list[Part], exactly: bool) -> bool:
    people = sum(player.number for player in players)
    if exactly and sum(part.number for part in parts if not part.optional) > people:
        return False
    fitting = [{at for at, part in enumerate(parts) if _fits(player, part, exactly)} for player in players]
    if not _all_placed(fitting, [player.number for player in players], [part.number for part in parts]):
        return False
    # If each side can be placed by itself, both can be at once (Mendelsohn and Dulmage).
    fitted = [{who for who, fits in enumerate(fitting) if at in fits} for at in range(len(parts))]
    needed = [0 if part.optional else part.number for part in parts]
    return not exactly or _all_placed(fitted, needed, [player.number for player in players])


def _fits(player: Player, part: Part, exactly: bool) -> bool:
    if (exactly or player.hands) and player.hands != part.hands:
        return False
    return not player.terms.isdisjoint(part.terms) or not (exactly or player.terms.isdisjoint(part.doublings))


def _all_placed(choices: list[set[int]], numbers: list[int], room: list[int]) -> bool:
    """Whether so many of each kind can each have a place among their choices. One may move to make room."""
    seated: list[list[int]] = [[] for _ in room]

    def place(kind: int, tried: set[int]) -> bool:
        for at in choices[kind]:
            if at in tried:
                continue
            tried.add(at)
            if len(seated[at]) < room[at]:
                seated[at].append(kind)
                return True
            for other in set(seated[at]):
                if place(other, tried):
                    seated[at][seated[at].index(other)] = kind
                    return True
        return False

    return all(place(kind, set()) for kind, number in enumerate(numbers) for _ in range(number))


class Hierarchy:
    """The shipped relations, with those of LCMPT if the library has downloaded it."""

    def __init__(self) -> None:
        cached = Term.objects.filter(vocabulary="lcmpt").exclude(broader="").values_list("label", "broader")
        self._narrower, self._broader = _steps(tuple(cached))

    def within(self, term: str) -> frozenset[str]:
        """The term and all that are narrower."""
        return _reached(term, self._narrower)

    def playable_by(self, term: str) -> frozenset[str]:
        """Also the broader terms that leave the choice open: a pianist can play what is for keyboard instrument."""
        unspecified = {above for above in _reached(term, self._broader) if above.endswith(_UNSPECIFIED)}
        return self.within(term) | unspecified


@lru_cache(maxsize=1)
def _steps(cached: tuple[tuple[str, str], ...]) -> tuple[dict[str, set[str]], dict[str, set[str]]]:
    narrower, broader = defaultdict(set), defaultdict(set)
    pairs = [(above, label) for label, parents in cached for above in parents.split("; ")]
    for above, below in [*pairs, *shipped_relations()]:
        narrower[words_of(above)].add(words_of(below))
        broader[words_of(below)].add(words_of(above))
    return narrower, broader


def shipped_relations() -> list[tuple[str, str]]:
    families = tomllib.loads((files(__package__) / "families.toml").read_text("utf-8"))
    return [(above, below.strip()) for above, members in families.items() for below in members.split(",")]


def _reached(start: str, steps: dict[str, set[str]]) -> frozenset[str]:
    found, due = {start}, [start]
    while due:
        new = steps.get(due.pop(), set()) - found
        found |= new
        due += new
    return frozenset(found)

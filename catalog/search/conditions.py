"""What a search asks for. Every way of searching comes down to these."""

from dataclasses import dataclass
from typing import Protocol

from pyroaring import BitMap

from catalog.database.word_index.phrase import Phrase
from catalog.search.index_view import IndexView
from catalog.search.lineups import Player, playable
from catalog.search.models import Title


class Condition(Protocol):
    def among(self, entries: BitMap, index: IndexView) -> BitMap:
        """Those of the entries that meet it."""


class Text:
    """Has one of the phrases."""

    def __init__(self, *phrases: Phrase) -> None:
        self.phrases = phrases

    def among(self, entries: BitMap, index: IndexView) -> BitMap:
        return All(self).among(entries, index)


class All:
    def __init__(self, *conditions: Condition) -> None:
        self.conditions = conditions

    def among(self, entries: BitMap, index: IndexView) -> BitMap:
        # In one query, the rarest word spares reading all the places of the common ones.
        if entries and (groups := dict.fromkeys(one.phrases for one in self.conditions if isinstance(one, Text))):
            entries = entries & index.matching(tuple(groups))
        for condition in self.conditions:
            if entries and not isinstance(condition, Text):
                entries = condition.among(entries, index)
        return entries


class Either:
    def __init__(self, *conditions: Condition) -> None:
        self.conditions = conditions

    def among(self, entries: BitMap, index: IndexView) -> BitMap:
        found = BitMap()
        for condition in self.conditions:
            found |= condition.among(entries - found, index)
        return found


@dataclass(frozen=True)
class Not:
    condition: Condition

    def among(self, entries: BitMap, index: IndexView) -> BitMap:
        return entries - self.condition.among(entries, index)


class Has:
    """Has one of the values in that facet."""

    def __init__(self, facet: str, *values: str) -> None:
        self.facet, self.values = facet, values

    def among(self, entries: BitMap, index: IndexView) -> BitMap:
        return entries & index.having(self.facet, self.values)


@dataclass(frozen=True)
class Titled:
    key: str

    def among(self, entries: BitMap, index: IndexView) -> BitMap:
        return entries & index.rows_of(Title.objects.filter(key=self.key).values_list("entry", flat=True))


@dataclass(frozen=True)
class Between:
    """May have been published within those years."""

    first: int | None
    last: int | None

    def among(self, entries: BitMap, index: IndexView) -> BitMap:
        if self.first is not None:
            late_enough = [year for year in index.facet("latest").numbers if int(year) >= self.first]
            entries = entries & index.having("latest", late_enough)
        if self.last is not None:
            early_enough = [year for year in index.facet("earliest").numbers if int(year) <= self.last]
            entries = entries & index.having("earliest", early_enough)
        return entries


@dataclass(frozen=True)
class Playing:
    """Has a part for each of the players, and with `exactly` for nobody else."""

    players: tuple[Player, ...]
    exactly: bool = False

    def among(self, entries: BitMap, index: IndexView) -> BitMap:
        for player in self.players:
            entries = entries & index.having("performer", player.terms)
        if not self.exactly and self.players == (Player(self.players[0].terms),):
            return entries
        if self.exactly:
            entries = entries & index.having("parts", map(str, range(sum(one.number for one in self.players) + 1)))
        near = index.by_value("lineup", index.tally("lineup", entries))
        return entries & index.having("lineup", playable(self.players, near, self.exactly))

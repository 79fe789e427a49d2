"""Finds the names in the index that a query matches, and puts them in order."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from pyroaring import BitMap

from catalog.batching import batches
from catalog.database.plain_sql import listed
from catalog.database.word_index.phrase import Phrase
from vocab_cache.index import WORD_INDEX, list_scope, search_key, word_token, words_in
from vocab_cache.lists import term_list
from vocab_cache.models import Copy, Name
from vocab_cache.vocabularies import vocabularies

# Rows read from one vocabulary, which keeps a search's cost apart from the vocabulary's size.
CANDIDATES = 60
SHORTEST_LOOKED_UP = 3
MAX_WORDS = 8
LAST = 1_000_000


class Closeness(IntEnum):
    EXACT = 0
    PREFIX = 1
    WORDS = 2
    # The service matched on something that the cache does not hold.
    SERVICE = 3


class Row(NamedTuple):
    uri: str
    vocabulary: str
    label: str
    text: str
    variant: str
    position: int | None


@dataclass(frozen=True)
class Match:
    uri: str
    closeness: Closeness
    variant: str
    supplementary: bool
    # Two exact matches with the same merit are equally good readings of the text.
    merit: tuple[int, ...]
    text: str


def _beginning_with(text: str) -> Q:
    # A range, because SQLite's LIKE cannot use this index.
    return Q(text__gte=text, text__lt=text + "\U0010ffff")


def _rows(names: QuerySet[Name], limit: int | None = None) -> list[Row]:
    columns = names.values_list("term__uri", "term__vocabulary", "term__label", "text", "variant", "position")
    return [Row(*row) for row in columns[:limit]]


class Matcher:
    """One query against one list."""

    def __init__(self, list_key: str, query: str) -> None:
        self.list = term_list(list_key)
        self.query = query
        self.key = search_key(query)
        self.words = words_in(self.key)[:MAX_WORDS]
        self.own_scope = list_scope(list_key)

    @cached_property
    def vocabularies(self) -> list[str]:
        """In order of preference: those declared, then those that the library loaded into the list."""
        extra = Copy.objects.exclude(extra_lists=[]).order_by("pk").values_list("vocabulary", "extra_lists")
        return [*self.list.vocabularies, *(key for key, lists in extra if self.list.key in lists)]

    def exact(self) -> list[Match]:
        names = Name.objects.filter(scope__in=[self.own_scope, *self.vocabularies], text=self.key)
        return self._in_order(_rows(names), [])

    def all(self, wanted: int, replied: list[str]) -> list[Match]:
        """`replied` are the URIs that services gave for this query, in their order."""
        candidates = max(CANDIDATES, wanted * 3)
        starting = Name.objects.filter(_beginning_with(self.key)).order_by("text")
        rows = _rows(starting.filter(scope=self.own_scope))
        for scope in self.vocabularies:
            rows += _rows(starting.filter(scope=scope), candidates)
        if replied:
            rows += _rows(Name.objects.filter(term__uri__in=replied, position=None))
        if len({row.uri for row in rows}) < wanted * 2 or replied:
            rows += self._with_all_words([self.own_scope])
            rows += self._with_all_words(self.vocabularies, candidates)
        return self._in_order(rows, replied)

    def _must_be_whole(self, word: str) -> bool:
        """A lone letter is a word (the A of A minor), unless it is still being typed or may be an initial."""
        return len(word) == 1 and word != self.words[-1] and self.list.rdf_class != "bf:Agent"

    def _with_all_words(self, scopes: list[str], limit: int | None = None) -> list[Row]:
        """The beginning of a great many words is slow to look up, so a short word only sifts what the others find."""
        longest = max(self.words, key=len)
        looked_up, names = [], Name.objects.all()
        for word in dict.fromkeys(self.words):
            if word == longest or len(word) >= SHORTEST_LOOKED_UP or self._must_be_whole(word):
                looked_up.append(word)
            else:
                stem = word.rstrip("♯♭") or word
                names = names.filter(Q(text__startswith=stem) | Q(text__contains=f" {stem}"))
        found = self._in_index(looked_up, scopes)
        # Where not all can be read, "japan" should find Japan before Japanese.
        first = self._in_index(looked_up, scopes, whole=True) if limit and len(found) > limit else found
        rows: list[Row] = []
        for some in chain(batches(first), batches(found - first)):
            rows += _rows(names.filter(pk__in=listed(some)), limit)
            if limit and len(rows) >= limit:
                break
        return rows[:limit]

    def _in_index(self, words: list[str], scopes: list[str], *, whole: bool = False) -> BitMap:
        groups = []
        for word in words:
            goes_on = not (whole or self._must_be_whole(word))
            groups.append([Phrase(word_token(scope, word), prefix=goes_on) for scope in scopes])
        return WORD_INDEX.matching(groups)

    def _closeness(self, text: str) -> Closeness:
        if text.startswith(self.key):
            return Closeness.EXACT if text == self.key else Closeness.PREFIX
        theirs = words_in(text)
        for word in self.words:
            if not (word in theirs if self._must_be_whole(word) else any(each.startswith(word) for each in theirs)):
                return Closeness.SERVICE
        return Closeness.WORDS

    def _in_order(self, rows: Iterable[Row], replied: list[str]) -> list[Match]:
        """Each term once, by its best name."""
        places = {uri: place for place, uri in enumerate(replied)}
        matches = (self._match(row, places.get(row.uri, LAST)) for row in rows)
        best: dict[str, Match] = {}
        for match in sorted(matches, key=_order):
            if match.closeness < Closeness.SERVICE or match.uri in places:
                best.setdefault(match.uri, match)
        return list(best.values())

    def _match(self, row: Row, place: int) -> Match:
        closeness = self._closeness(row.text)
        preference = self.vocabularies.index(row.vocabulary) if row.vocabulary in self.vocabularies else 0
        is_variant, is_rare = bool(row.variant), row.position is None
        merit: tuple[int, ...]
        if closeness is Closeness.EXACT:
            merit = (preference, is_variant, (row.variant or row.label) != self.query, is_rare)
        else:
            merit = (is_rare, is_variant, preference if row.position is None else row.position, place)
        declared = vocabularies().get(row.vocabulary)
        supplementary = is_rare and declared is not None and declared.is_supplementary_in(self.list.key)
        # Among equals, the commoner shipped term and then the alphabet.
        text = f"{row.position or 0:06}{row.text}"
        return Match(row.uri, closeness, row.variant, supplementary, merit, text)


def _order(match: Match) -> tuple[Any, ...]:
    return match.supplementary, match.closeness, match.merit, match.text, match.uri

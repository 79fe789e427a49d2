"""What a reader may be typing, and what they may have meant. Neither comes from a record that they cannot see."""

import heapq
import re
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import islice, product

import numpy as np
from django.db.models import Q
from django.db.models.functions import Length
from django.utils.translation import gettext as _
from pyroaring import BitMap
from rapidfuzz import process
from rapidfuzz.distance import OSA

from catalog.database.word_index.phrase import Phrase
from catalog.schema.description import Ref
from catalog.search.conditions import All
from catalog.search.facets import FACETS
from catalog.search.filing import filing_key, title_key
from catalog.search.index_view import IndexView
from catalog.search.labels import in_readers_language
from catalog.search.models import Heading, Spelling
from catalog.search.query import Search
from catalog.search.search_run import SearchRun
from catalog.search.tokens import words_of
from catalog.search.withheld import public_titles
from catalog.search.words import word_conditions

_SUGGESTED_FACETS = ("contributor", "performer", "key", "genre", "period", "subject", "series")
_MOST_HEADINGS, _MOST_TITLES = 5, 4
_MOST_MISSPELT, _SPELLINGS_OF_EACH, _MOST_TRIED = 3, 3, 4
_WORD = re.compile(r"[^\W\d_]{4,40}")


@dataclass(frozen=True)
class Suggestion:
    label: str
    kind: str
    address: str


def suggestions(typed: str, index: IndexView) -> list[Suggestion]:
    if len(words := words_of(typed)) < 2:
        return []
    return [*_headings(words.split()[:6], index), *_titles(typed)]


def _headings(words: list[str], index: IndexView) -> list[Suggestion]:
    # The facets are picked afterwards, since going through the table is quicker than through their index.
    headings = Heading.objects.all()
    for word in words:
        # A letter that has been left behind is a whole word or an initial: the C of C minor.
        headings = headings.filter(words__contains=f" {word} " if len(word) == 1 and word != words[-1] else f" {word}")
    numbers = defaultdict(list)
    for facet, number in headings.values_list("facet", "pk"):
        if facet in _SUGGESTED_FACETS:
            numbers[facet].append(number)
    public = index.select(index.public)
    counted: list[tuple[int, int]] = []
    for facet, its_numbers in numbers.items():
        tally = index.facet(facet).tally(public).only(np.array(its_numbers)).commonest(_MOST_HEADINGS)
        counted += zip(tally.counts.tolist(), tally.headings.tolist(), strict=True)
    commonest = [number for _count, number in heapq.nlargest(_MOST_HEADINGS, counted)]
    stored = Heading.objects.in_bulk(commonest)
    best = [(one.facet, one.value, Ref(one.label, one.uri)) for one in map(stored.__getitem__, commonest)]
    labels = in_readers_language(ref for _facet, _value, ref in best)
    # Namesakes that nobody has merged yet could not be told apart, so they make one suggestion.
    alike = defaultdict(list)
    for facet, value, ref in best:
        alike[labels[ref], str(FACETS[facet].label)].append((facet, value))
    return [Suggestion(*wording, Search(chosen=tuple(chosen)).address) for wording, chosen in alike.items()]


def _titles(typed: str) -> list[Suggestion]:
    found: dict[str, str] = {}
    for start in dict.fromkeys([filing_key(typed), title_key(typed)]):
        # A range, because LIKE cannot use the index.
        titles = public_titles().filter(key__gte=start, key__lt=start + "\U0010ffff")
        for key, text in titles.order_by("key").values_list("key", "text")[:200]:
            found.setdefault(key, text)
    shown = islice(found.values(), _MOST_TITLES)
    return [Suggestion(text, _("Title"), Search(f'"{_quotable(text)}"').address) for text in shown]


def _quotable(title: str) -> str:
    return " ".join(re.sub('["“”„«»]', " ", title).split()[:12])[:250]


def better_spelling(search_run: SearchRun) -> Search | None:
    """The same search with its unknown words respelt, if that finds something."""
    search, index = search_run.search, search_run.index
    visible = index.staff if search.shows_drafts else index.public
    words = dict.fromkeys(_WORD.findall(search_run.reading.words if search_run.reading else ""))
    unknown = list(
        islice((word for word in words if not All(*word_conditions(word)).among(visible, index)), _MOST_MISSPELT)
    )
    for respelt in islice(
        product(*(_spellings(word, visible, index) for word in unknown)), _MOST_TRIED if unknown else 0
    ):
        changes = dict(zip(unknown, respelt, strict=True))
        other = replace(search, text=_WORD.sub(lambda word: changes.get(word[0], word[0]), search.text))  # noqa: B023
        if SearchRun(other, index).entries:
            return other
    return None


def _spellings(typed: str, visible: BitMap, index: IndexView) -> list[str]:
    """The nearest first, and among those the commonest."""
    word = words_of(typed)
    slips = 1 if len(word) < 6 else 2
    near = Spelling.objects.filter(Q(word__startswith=word[:2]) | Q(word__endswith=word[-2:]))
    near = near.alias(length=Length("word")).filter(length__gte=len(word) - slips, length__lte=len(word) + slips)
    close = process.extract(
        word, list(near.values_list("word", flat=True)), scorer=OSA.distance, score_cutoff=slips, limit=12
    )
    ranked = sorted(
        (distance, -index.matching(((Phrase(other),),)).intersection_cardinality(visible), other)
        for other, distance, _place in close
    )
    found = [re.sub("σ$", "ς", other) for _distance, count, other in ranked if count][:_SPELLINGS_OF_EACH]
    return [other.capitalize() for other in found] if typed.istitle() else found

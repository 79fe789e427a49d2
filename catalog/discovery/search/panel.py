"""The facets as a page shows them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import quote_plus

from django.urls import reverse

from catalog.schema.description import Ref
from catalog.search.facets import FACETS, Facet
from catalog.search.filing import filing_key
from catalog.search.labels import in_readers_language
from catalog.search.models import Heading
from catalog.search.search_run import SearchRun
from catalog.search.tokens import words_of

SHOWN = 6
_SHOWN_IN_ORDER = 12
# Past this, a list is of names, subjects or series, which are filed by their headings in any language.
_MOST_TRANSLATED = 1000


class Option(NamedTuple):
    label: str
    results: int
    is_chosen: bool
    # That of the search with it added, or taken away.
    address: str


@dataclass(frozen=True)
class Box:
    facet: Facet
    options: list[Option]
    has_more: bool

    @property
    def chosen(self) -> list[Option]:
        return [option for option in self.options if option.is_chosen]


def boxes_for(search_run: SearchRun) -> list[Box]:
    """A value that is chosen is always there, even if it finds nothing."""
    search, shown = search_run.search, {}
    for name, facet in FACETS.items():
        if facet.for_staff and not search.is_staff:
            continue
        most = _SHOWN_IN_ORDER if facet.numeric else SHOWN
        counts = search_run.counts(name, most + 1)
        kept = {value: search_run.count(name, value) for value in search.values_in(name)}
        kept |= dict(list(counts.items())[:most])
        if kept:
            shown[name] = dict(sorted(kept.items(), key=_by_number)) if facet.numeric else kept, len(counts) > most
    labels = _labels(search_run, [(name, value) for name, (counts, _more) in shown.items() for value in counts])
    return [
        Box(FACETS[name], _options(search_run, name, counts.items(), labels), more)
        for name, (counts, more) in shown.items()
    ]


def whole_list(search_run: SearchRun, name: str, words: str, *, by_name: bool) -> list[tuple[str, int]]:
    """Every value that has the words, with its count."""
    facet, counts = FACETS[name], search_run.counts(name)
    beginnings = [f" {word}" for word in words_of(words).split()[:8]]
    if facet.wording:
        labels = {value: " " + words_of(facet.wording(value)) for value in counts}
        values = sorted(
            (value for value in counts if all(word in labels[value] for word in beginnings)), key=labels.__getitem__
        )
    else:
        headings = Heading.objects.filter(facet=name).order_by("key")
        for word in beginnings:
            headings = headings.filter(words__contains=word)
        values = [value for value in headings.values_list("value", flat=True) if value in counts]
        if len(values) <= _MOST_TRANSLATED:
            worded = _labels(search_run, [(name, value) for value in values])
            values.sort(key=lambda value: filing_key(worded[name, value]))
    pairs = [(value, counts[value]) for value in values]
    if by_name:
        return sorted(pairs, key=_by_number) if facet.numeric else pairs
    return sorted(pairs, key=lambda pair: -pair[1])


def options_for(search_run: SearchRun, name: str, counts: Sequence[tuple[str, int]]) -> list[Option]:
    labels = _labels(search_run, [(name, value) for value, _count in counts])
    return _options(search_run, name, counts, labels, reverse("discovery:search"))


def _options(
    search_run: SearchRun,
    name: str,
    counts: Iterable[tuple[str, int]],
    labels: dict[tuple[str, str], str],
    path: str = "",
) -> list[Option]:
    search, options = search_run.search, []
    start = f"{path}{search.address}&" if search.parameters else f"{path}?"
    for value, count in counts:
        is_chosen = (name, value) in search.chosen
        address = path + search.toggled(name, value).address if is_chosen else f"{start}{name}={quote_plus(value)}"
        options.append(Option(labels[name, value], count, is_chosen, address))
    return options


def _labels(search_run: SearchRun, pairs: Sequence[tuple[str, str]]) -> dict[tuple[str, str], str]:
    stored = Heading.objects.filter(value__in={value for _name, value in pairs})
    refs = {
        (facet, value): Ref(label, uri)
        for facet, value, label, uri in stored.values_list("facet", "value", "label", "uri")
    }
    translated, labels = in_readers_language(refs.values()), {}
    for pair in pairs:
        if wording := FACETS[pair[0]].wording:
            labels[pair] = wording(pair[1])
        else:
            # Anyone can put a value in an address, so one that only drafts have must not get its label.
            is_secret = pair in search_run.search.chosen and not search_run.is_known(*pair)
            labels[pair] = pair[1] if is_secret or pair not in refs else translated[refs[pair]]
    return labels


def _by_number(pair: tuple[str, int]) -> tuple[int, str]:
    return len(pair[0]), pair[0]

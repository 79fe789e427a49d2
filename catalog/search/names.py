"""All the words that a name or term goes by."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from catalog.database.plain_sql import listed
from catalog.records import identifiers
from catalog.records.models import Agent
from catalog.schema.description import Ref
from catalog.search.documents import IndexDocument
from catalog.search.tokens import words_of
from vocab_cache.models import Term

_NAME_WORD = re.compile(r"(?:[^\W\d_]|[\u0300-\u036f\ufe20-\ufe23∆]){3,}")


class Known(NamedTuple):
    label: str
    others: list[str]
    # A language's.
    tag: str = ""


class Names:
    def __init__(self, documents: Iterable[IndexDocument]) -> None:
        rows = (row for document in documents for rows in document.values.values() for row in rows)
        uris = {value.uri for row in rows for value in row.values() if isinstance(value, Ref)}
        terms = Term.objects.filter(uri__in=uris).values_list("uri", "label", "labels", "variants", "tag")
        self._known = {
            uri: Known(label, [*labels.values(), *variants], tag) for uri, label, labels, variants, tag in terms
        }
        self._words: dict[tuple[str, str], list[str]] = {}
        numbers = [identifiers.parse(uri)[1] for uri in uris if uri.startswith("agents/")]
        for number, name, variants in Agent.objects.filter(pk__in=listed(numbers)).values_list(
            "pk", "name", "variants"
        ):
            self._known[identifiers.path("agent", number)] = Known(name, variants)

    def label(self, ref: Ref) -> str:
        """One for each URI, whatever a file called it."""
        return known.label if (known := self._known.get(ref.uri)) else ref.label

    def forms(self, ref: Ref) -> list[str]:
        known = self._known.get(ref.uri)
        return list(dict.fromkeys(filter(None, [ref.label, known.label, *known.others]))) if known else [ref.label]

    def words(self, ref: Ref) -> list[str]:
        """Each of its forms, folded. Its labels come first."""
        if (key := (ref.uri, ref.label)) not in self._words:
            self._words[key] = list(map(words_of, self.forms(ref)))
        return self._words[key]

    def tags(self, languages: Iterable[Ref]) -> set[str]:
        return {known.tag if (known := self._known.get(ref.uri)) else "" for ref in languages}


def name_words(name: str) -> list[str]:
    """With their marks, which change how they sound."""
    return _NAME_WORD.findall(name)

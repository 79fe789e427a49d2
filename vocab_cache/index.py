"""Writes the search index, which is derived from the terms and their listings."""

import re
import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence

from catalog.batching import batches
from catalog.database.loading import insert_rows
from catalog.database.word_index import WordIndex
from catalog.database.word_index.phrase import TOKEN_SIGN
from catalog.music.text import fold
from vocab_cache.models import LOCAL, MAX_KEY, Listing, Name, Term

BATCH = 250
WORD_INDEX = WordIndex("vocab_cache", "vocab_cache_name", "id", ("words",))

_NAME_COLUMNS = ("term_id", "scope", "text", "variant", "position", "words")
_SPELLED_ACCIDENTAL = re.compile(r"\b([a-g]) (sharp|flat)\b")
_SIGNS = {"sharp": "♯", "flat": "♭"}


def list_scope(list_key: str) -> str:
    """Where a list's shipped and local terms are indexed. Any other scope is a vocabulary."""
    return f"list:{list_key}"


def search_key(text: str) -> str:
    return fold(text)[:MAX_KEY]


def words_in(key: str) -> list[str]:
    """`c sharp` is the one word `c♯`, so that the words of C minor do not find it."""
    return _SPELLED_ACCIDENTAL.sub(lambda match: match[1] + _SIGNS[match[2]], key).split()


def word_token(scope: str, word: str) -> str:
    """A word is indexed after a code for its scope, so that a search of a small list reads nothing of a large one."""
    return f"{TOKEN_SIGN}{zlib.crc32(scope.encode()):08x}{word}"


def index_terms(terms: Sequence[Term]) -> None:
    """Replaces the terms' index rows. Call it inside the transaction that changed them."""
    for batch in batches(terms, BATCH):
        ids = [term.pk for term in batch]
        Name.objects.filter(term__in=ids).delete()
        listings = defaultdict(list)
        for listing in Listing.objects.filter(term__in=ids):
            listings[listing.term_id].append(listing)
        insert_rows(Name, _NAME_COLUMNS, (name for term in batch for name in _names(term, listings[term.pk])))


def _names(term: Term, listings: list[Listing]) -> Iterator[tuple[object, ...]]:
    if term.vocabulary != LOCAL:
        yield from _names_in(term.vocabulary, term, term.variants, None)
    for listing in listings:
        yield from _names_in(list_scope(listing.list_key), term, listing.variants + term.variants, listing.position)


def _names_in(scope: str, term: Term, variants: list[str], position: int | None) -> Iterator[tuple[object, ...]]:
    written = {search_key(heading): "" for heading in (term.label, *term.labels.values())}
    for variant in filter(None, (*variants, term.former_label)):
        written.setdefault(search_key(variant), variant)
    for text, variant in written.items():
        if text:
            words = " ".join(word_token(scope, word) for word in dict.fromkeys(words_in(text)))
            yield term.pk, scope, text, variant, position, words

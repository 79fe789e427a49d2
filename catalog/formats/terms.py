"""Finds terms in the shipped tables alone, for work that has no catalogue."""

from functools import cache, lru_cache

from catalog.music.text import fold
from catalog.schema.description import Ref
from vocab_cache.shipped import shipped_terms


@lru_cache(maxsize=20_000)
def shipped_term(list_key: str, text: str) -> Ref | None:
    """The term that has this URI, variant, or heading in any language."""
    exact, folded = _index(list_key)
    if "://" in text:
        return exact.get(text.replace("https://", "http://", 1))
    return exact.get(text) or folded.get(fold(text))


@cache
def _index(list_key: str) -> tuple[dict[str, Ref], dict[str, Ref]]:
    exact: dict[str, Ref] = {}
    folded: dict[str, Ref] = {}
    for term in shipped_terms(list_key):
        exact[term.uri] = exact[term.label] = ref = Ref(term.label, term.uri, term.type)
        for name in term.names:
            folded.setdefault(fold(name), ref)
    return exact, folded

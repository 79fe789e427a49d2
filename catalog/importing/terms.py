"""The terms of a catalogue, as readers ask for them."""

from functools import cache, lru_cache

from catalog.formats.incoming import TermFinder
from catalog.formats.terms import shipped_term
from catalog.music.text import fold
from catalog.records.models import Resource
from catalog.records.people import agents_at
from catalog.schema.description import Ref
from vocab_cache.index import list_scope
from vocab_cache.lists import term_lists
from vocab_cache.matching import Matcher
from vocab_cache.models import Name
from vocab_cache.search import exact_match

# Many people and works share a variant, so only a whole heading names one.
_BY_HEADING_ONLY = ("agent", "organization", "work")


def catalogue_terms() -> TermFinder:
    """Looks in the shipped tables, then in what the library has added, loaded or looked up. It asks no service."""

    @cache
    def has_more(list_key: str) -> bool:
        if list_key not in term_lists():
            return False
        scopes = [list_scope(list_key), *Matcher(list_key, "").vocabularies]
        return Name.objects.filter(scope__in=scopes, term__is_shipped=False).exists()

    @lru_cache(maxsize=20_000)
    def find(list_key: str, text: str) -> Ref | None:
        if list_key == "agent" and "://" in text and (name := _name_in_use(text)):
            return name
        if (shipped := shipped_term(list_key, text)) or not has_more(list_key):
            return shipped
        hit = exact_match(list_key, text)
        if hit is None or (list_key in _BY_HEADING_ONLY and "://" not in text and fold(hit.label) != fold(text)):
            return None
        return Ref(hit.label, hit.uri, hit.type)

    return find


def _name_in_use(uri: str) -> Ref | None:
    """The name that the catalogue already has for an outside address."""
    if agent := agents_at([uri]).get(uri):
        return Ref(agent.name, uri, agent.type)
    naming = Resource.objects.live().filter(references__uri=uri, references__key="contribution")
    for resource in naming.select_related("working")[:5]:
        for row in resource.draft.rows("contribution"):
            # What stands in for a missing name is in brackets.
            if (name := row.ref("agent")) and name.uri == uri and not name.label.startswith("["):
                return name
    return None

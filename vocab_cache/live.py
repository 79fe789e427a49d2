"""Type-ahead that asks the outside services, and caches what they answer."""

import math
from dataclasses import dataclass, field
from datetime import timedelta

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from vocab_cache.asking import Inquiry, ask
from vocab_cache.clients import CLIENTS
from vocab_cache.concept import Concept
from vocab_cache.hits import Hit
from vocab_cache.index import search_key
from vocab_cache.lists import term_list
from vocab_cache.models import MAX_URI, Copy, Name, Reply, Term
from vocab_cache.search import clean_query, search_cached
from vocab_cache.store import store_concepts
from vocab_cache.throttle import seconds_refused, seconds_to_turn
from vocab_cache.vocabularies import LOCAL_PREFIX, Vocabulary, is_address, vocabularies_in

MIN_QUERY = 3
FRESH_FOR = timedelta(days=7)
# A heading that was missing is the one most likely to be added soon.
FRESH_IF_EMPTY = timedelta(days=1)
KEPT_FOR = timedelta(days=90)
# Each refusal doubles the pause, so a box that is left open soon stops asking.
MAX_REFUSAL_WAIT_SECONDS = 120
# The encoding in which bodies are kept as text.
_ANY_BYTES = "latin-1"


@dataclass(frozen=True)
class Answer:
    hits: list[Hit]
    # The names of services that failed. Their silence does not mean that there is no such term.
    unavailable: list[str] = field(default_factory=list)
    # Those that Partbook has yet to ask, because the allowance is spent or too many searches are under way.
    awaited: list[str] = field(default_factory=list)
    # In how many seconds the same search would get further. With 0, there is nothing to wait for.
    retry_in: int = 0


def wants_live(list_key: str, query: str, *, again: bool = False) -> bool:
    """Whether `search_live` could add to what `search_cached` gives. With `again`, whether it would ask anyone."""
    query = clean_query(query)
    return bool(_to_ask(list_key, query, again) or _known_by_identifier_only(list_key, query))


def search_live(
    list_key: str, query: str, *, language: str = "en", again: bool = False, limit: int = 10, only: str = ""
) -> Answer:
    """`only` is the key of the one vocabulary to ask."""
    query = clean_query(query)
    for vocabulary, identifier in _known_by_identifier_only(list_key, query):
        # Not "from its source", so that its real label, if one comes, is not reported as a change.
        defaults = {"vocabulary": vocabulary.key, "label": identifier, "type": vocabulary.type}
        Term.objects.get_or_create(uri=vocabulary.uri(identifier), defaults=defaults)

    unfinished = {} if again else _unfinished(query)
    inquiries = []
    for vocabulary in _to_ask(list_key, query, again):
        if only in ("", vocabulary.key):
            inquiries.append(_inquiry(vocabulary, query, unfinished.get(vocabulary.key, {})))
    ask(inquiries)
    for inquiry in inquiries:
        _remember(inquiry, query, again)
    failed = [each for each in inquiries if each.has_failed]
    held_back = [each for each in inquiries if not (each.is_answered or each.has_failed)]
    hits = search_cached(list_key, query, language=language, limit=limit)
    return Answer(hits, _service_names(failed), _service_names(held_back), _retry_in(failed, held_back))


def _service_names(inquiries: list[Inquiry]) -> list[str]:
    return list(dict.fromkeys(CLIENTS[each.vocabulary.service].name for each in inquiries))


def _retry_in(failed: list[Inquiry], held_back: list[Inquiry]) -> int:
    waits = [max(seconds_to_turn(each.vocabulary.service), 1) for each in held_back]
    for inquiry in failed:
        if 0 < (wait := seconds_refused(inquiry.vocabulary.service)) <= MAX_REFUSAL_WAIT_SECONDS:
            waits.append(wait)
    return math.ceil(min(waits, default=0))


def _to_ask(list_key: str, query: str, again: bool) -> list[Vocabulary]:
    served = [each for each in vocabularies_in(list_key) if _is_served(each)]
    if settings.OFFLINE or query.startswith(LOCAL_PREFIX):
        return []
    if is_address(query):
        served = [each for each in served if each.identifier_in(query) and CLIENTS[each.service].has_records]
    elif len(search_key(query)) < MIN_QUERY:
        return []
    if again or not served:
        return served
    now = timezone.now()
    fresh = Q(received_at__gt=now - FRESH_IF_EMPTY)
    fresh |= Q(received_at__gt=now - FRESH_FOR, is_finished=True) & ~Q(uris=[])
    is_finished = dict(Reply.objects.filter(fresh, query=_reply_key(query)).values_list("vocabulary", "is_finished"))
    settled = _settled(list_key, query)
    return [each for each in served if not is_finished.get(each.key, each.key in settled)]


def _settled(list_key: str, query: str) -> set[str]:
    """The vocabularies that need no asking, though they have never been asked this."""
    if is_address(query):
        return set(term_list(list_key).vocabularies) if search_cached(list_key, query) else set()
    downloaded = Copy.objects.filter(is_complete=True).values_list("vocabulary", flat=True)
    guests = [each.key for each in vocabularies_in(list_key) if each.is_guest_in(list_key)]
    return {*downloaded, *guests}


def _unfinished(query: str) -> dict[str, dict[str, str]]:
    """For each vocabulary whose search was cut short, the answers that it had got."""
    recent = Reply.objects.filter(query=_reply_key(query), received_at__gt=timezone.now() - FRESH_IF_EMPTY)
    return dict(recent.filter(is_finished=False).values_list("vocabulary", "bodies"))


def _is_served(vocabulary: Vocabulary) -> bool:
    return bool(vocabulary.service and CLIENTS[vocabulary.service].address)


def _known_by_identifier_only(list_key: str, query: str) -> list[tuple[Vocabulary, str]]:
    """Pasted URIs whose label no service or file can give. They need no network."""
    return [
        (vocabulary, identifier)
        for vocabulary in vocabularies_in(list_key)
        if (identifier := vocabulary.identifier_in(query))
        and len(vocabulary.uri(identifier)) <= MAX_URI
        and not (_is_served(vocabulary) and CLIENTS[vocabulary.service].has_records)
        and not Copy.objects.filter(vocabulary=vocabulary.key).exists()
        and not Term.objects.filter(uri=vocabulary.uri(identifier)).exists()
    ]


def _inquiry(vocabulary: Vocabulary, query: str, bodies: dict[str, str]) -> Inquiry:
    client, identifier = CLIENTS[vocabulary.service], vocabulary.identifier_in(query)
    exchange = client.describe(vocabulary, identifier) if identifier else client.search(vocabulary, query)
    return Inquiry(vocabulary, exchange, {target: body.encode(_ANY_BYTES) for target, body in bodies.items()})


def _reply_key(query: str) -> str:
    return query if is_address(query) else search_key(query)


def _remember(inquiry: Inquiry, query: str, again: bool) -> None:
    if inquiry.vocabulary.branches:
        for concept in inquiry.found:
            concept.type = concept.type or _inherited_type(concept, inquiry.vocabulary)
    store_concepts(inquiry.found)
    # A search that is asked for anew must be known as unfinished, or the earlier reply would stand in for it.
    if not (inquiry.is_answered or inquiry.bodies or again):
        return
    now, vocabulary, key = timezone.now(), inquiry.vocabulary.key, _reply_key(query)
    uris = [concept.uri for concept in inquiry.found]
    bodies = {}
    if not inquiry.is_answered:
        uris += Reply.objects.filter(vocabulary=vocabulary, query=key).values_list("uris", flat=True).first() or []
        bodies = {target: body.decode(_ANY_BYTES) for target, body in inquiry.bodies.items()}
    state = {"uris": list(dict.fromkeys(uris)), "is_finished": inquiry.is_answered, "bodies": bodies}
    Reply.objects.update_or_create(vocabulary=vocabulary, query=key, defaults=state | {"received_at": now})
    Reply.objects.filter(received_at__lt=now - KEPT_FOR).delete()


def _inherited_type(concept: Concept, vocabulary: Vocabulary) -> str:
    """A reply names only the next broader terms, so the type is that of the term or its parents in the cache."""
    known = Term.objects.filter(uri=concept.uri).values_list("type", flat=True).first()
    parents = Name.objects.filter(scope=vocabulary.key, variant="", text__in=map(search_key, concept.broader))
    types = set(parents.values_list("term__type", flat=True))
    # A branch's own top term may be the parent, and not be cached.
    types |= {label.rpartition(" ")[2] for label in concept.broader}
    return known or next((type for type in vocabulary.branches.values() if type in types), "")

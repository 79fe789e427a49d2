"""The library's own terms."""

from collections import defaultdict
from uuid import uuid4

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from catalog.database.locks import lock_until_commit
from catalog.music.text import clean
from vocab_cache.errors import TermError
from vocab_cache.index import index_terms, list_scope, search_key
from vocab_cache.lists import term_list, term_lists
from vocab_cache.matching import Matcher
from vocab_cache.models import LOCAL, MAX_URI, Listing, Name, Term
from vocab_cache.store import TERMS
from vocab_cache.vocabularies import LOCAL_PREFIX, vocabularies_in

MAX_LABEL = 500
MAX_NOTE = 2000
_NOT_IN_A_URI = set(' <>"{}|\\^`')


def local_terms() -> QuerySet[Term]:
    """Those that the library added, and the shipped ones that have no outside identifier (`is_shipped`)."""
    return Term.objects.filter(vocabulary=LOCAL).prefetch_related("listings").order_by("label")


def add_local_term(
    list_key: str,
    label: str,
    *,
    type: str = "",
    labels: dict[str, str] | None = None,
    note: str = "",
    must_be_new: bool = False,
) -> Term:
    """The list's local term with this label, which is made if there is none. One that is there stays as it is."""
    chosen = term_list(list_key)
    name = chosen.names.get(get_language() or "en", chosen.names["en"])
    if chosen.closed:
        raise TermError(_("“%(list)s” takes no local terms. Choose one from the list.") % {"list": name})
    if type and type not in chosen.types:
        raise TermError(_("“%(list)s” has no terms of the type “%(type)s”.") % {"list": name, "type": type})
    label, labels, note = _checked(label, labels or {}, note)
    with transaction.atomic():
        lock_until_commit(TERMS)
        if existing := _namesake(list_key, label):
            if must_be_new:
                message = _("“%(list)s” already has “%(label)s”. To change it, open it under Local terms.")
                raise TermError(message % {"list": name, "label": existing.label})
            return existing
        term = Term.objects.create(uri=uuid4().urn, vocabulary=LOCAL, label=label, labels=labels, note=note)
        term.uri = f"{LOCAL_PREFIX}t{term.pk}"
        term.type = type or (chosen.types[0] if len(chosen.types) == 1 else "")
        term.save()
        Listing.objects.create(term=term, list_key=list_key)
        index_terms([term])
    return term


def edit_local_term(term: Term, *, label: str, labels: dict[str, str], note: str, same_as: str) -> Term:
    """A language that `labels` leaves out keeps its label, and one that it gives as empty loses it."""
    if not term.is_local:
        raise TermError(_("“%(label)s” belongs to an outside vocabulary and cannot be edited.") % {"label": term.label})
    with transaction.atomic():
        lock_until_commit(TERMS)
        # A form may already have written its values into the instance.
        stored = Term.objects.get(pk=term.pk)
        label, labels, note = _checked(label, stored.labels | labels, note)
        list_keys = list(term.listings.values_list("list_key", flat=True))
        same_as = _checked_uri(same_as, list_keys)
        if any(_namesake(key, label) not in (None, term) for key in list_keys):
            raise TermError(_("The list already has a local term “%(label)s”.") % {"label": label})
        if stored.same_as and not same_as:
            term.different_from = stored.same_as
        if note != stored.note:
            term.notes = {}
        term.label, term.labels, term.note, term.same_as, term.is_edited = label, labels, note, same_as, True
        term.save()
        index_terms([term])
        _lend_to_twin(term)
    return term


def link_local_terms() -> int:
    """Links each local term to the outside heading in its list that reads the same. Returns how many.

    A link moves to a more preferred vocabulary when one comes in, unless the library has edited the term.
    """
    open_to_links = Term.objects.filter(Q(same_as="") | Q(is_edited=False), vocabulary=LOCAL)
    by_list = defaultdict(list)
    for listing in Listing.objects.filter(term__in=open_to_links).select_related("term"):
        by_list[listing.list_key].append(listing.term)
    linked = 0
    for list_key in by_list.keys() & term_lists():
        twins = _outside_namesakes(list_key, [term.label for term in by_list[list_key]])
        for term in by_list[list_key]:
            twin = twins.get(term.label.casefold())
            if twin and twin not in (term.same_as, term.different_from):
                with transaction.atomic():
                    lock_until_commit(TERMS)
                    linked += open_to_links.filter(pk=term.pk).update(same_as=twin)
                    term.refresh_from_db()
                    _lend_to_twin(term)
    return linked


def _lend_to_twin(term: Term) -> None:
    """The twin is offered in the local term's place, so it should not lack the translated labels or the type."""
    if twin := Term.objects.filter(uri=term.same_as).first():
        twin.labels, twin.type = term.labels | twin.labels, twin.type or term.type
        twin.save(update_fields=["labels", "type"])
        index_terms([twin])


def _namesake(list_key: str, label: str) -> Term | None:
    names = Name.objects.filter(scope=list_scope(list_key), text=search_key(label), term__vocabulary=LOCAL)
    terms = (name.term for name in names.select_related("term"))
    return next((term for term in terms if term.label.casefold() == label.casefold()), None)


def _outside_namesakes(list_key: str, labels: list[str]) -> dict[str, str | None]:
    """The URI for each casefolded label, from the most preferred vocabulary that has it; None if that has two."""
    supplementary = {each.key for each in vocabularies_in(list_key) if each.is_supplementary_in(list_key)}
    scopes = [key for key in Matcher(list_key, "").vocabularies if key not in supplementary]
    names = Name.objects.filter(scope__in=scopes, text__in=map(search_key, labels), variant="", term__deprecated=False)
    uris: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
    for scope, label, uri in names.values_list("scope", "term__label", "term__uri"):
        uris[label.casefold()][scopes.index(scope)].add(uri)
    preferred = {label: found[min(found)] for label, found in uris.items()}
    return {label: found.pop() if len(found) == 1 else None for label, found in preferred.items()}


def _checked(label: str, labels: dict[str, str], note: str) -> tuple[str, dict[str, str], str]:
    label, note = clean(label), clean(note)
    labels = {code: text for code, typed in labels.items() if (text := clean(typed))}
    if any(len(text) > MAX_LABEL for text in (label, *labels.values())):
        raise TermError(_("A term can have at most %(limit)d characters.") % {"limit": MAX_LABEL})
    if len(note) > MAX_NOTE:
        raise TermError(_("A term's note can have at most %(limit)d characters.") % {"limit": MAX_NOTE})
    if not search_key(label):
        raise TermError(_("A term needs at least one letter or digit."))
    return label, labels, note


def _checked_uri(uri: str, list_keys: list[str]) -> str:
    uri = clean(uri)
    if not uri:
        return ""
    scheme, _separator, rest = uri.partition("://")
    if scheme not in ("http", "https") or not rest or len(uri) > MAX_URI or _NOT_IN_A_URI & set(uri):
        raise TermError(_("Give the other term's whole URI, beginning with http:// or https://."))
    known = (vocabulary.canonical(uri) for key in list_keys for vocabulary in vocabularies_in(key))
    return next(filter(None, known), uri)

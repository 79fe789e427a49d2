"""Turns matched terms into what a cataloguer is offered."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from textwrap import shorten
from urllib.parse import urlsplit

from django.utils import translation
from django.utils.translation import gettext as _

from vocab_cache.models import Term
from vocab_cache.vocabularies import uri_forms, vocabularies

NOTE_WIDTH = 180


@dataclass(frozen=True)
class Hit:
    uri: str
    label: str
    display: str
    type: str
    detail: str
    source: str
    exact: bool


@dataclass(frozen=True)
class Found:
    uri: str
    exact: bool = False
    variant: str = ""


def hits_for(found: Iterable[Found], language: str) -> list[Hit]:
    """Each term once. A deprecated heading gives way to its replacements, and a linked local term to its twin."""
    found = list(found)
    terms = Term.objects.in_bulk([each.uri for each in found], field_name="uri")
    hits: dict[str, Hit] = {}
    with translation.override(language):
        for each in found:
            if matched := terms.get(each.uri):
                for term in _offered_for(matched, set()):
                    if term.uri not in hits:
                        hits[term.uri] = _hit(term, matched, each, language)
    twins = {terms[uri].same_as for uri in hits if uri in terms}
    return [hit for hit in hits.values() if hit.uri not in twins]


def cached_term(address: str) -> Term | None:
    return Term.objects.filter(uri__in=uri_forms(address)).first()


def _offered_for(term: Term, seen: set[str]) -> Iterator[Term]:
    if term.uri in seen:
        return
    seen.add(term.uri)
    if term.deprecated:
        for replacement in filter(None, map(cached_term, term.replaced_by)):
            yield from _offered_for(replacement, seen)
    elif term.same_as and term.start is None and term.end is None:  # A period's years are on our term alone.
        twin = cached_term(term.same_as)
        yield twin if twin and not twin.deprecated else term
    else:
        yield term


def _hit(term: Term, matched: Term, found: Found, language: str) -> Hit:
    display = term.label_in(language)
    details = []
    if matched.deprecated:
        details.append(_("Replaces “%(heading)s”") % {"heading": matched.label})
    elif found.variant:
        details.append(_("Also: %(variant)s") % {"variant": found.variant})
    if display != term.label:
        details.append(term.label)
    if term.start is not None or term.end is not None:
        details.append(f"{term.start or ''}–{term.end or ''}")
    if note := term.note_in(language):
        # Most notes fit, and `shorten` is slow even then.
        details.append(note if len(note) <= NOTE_WIDTH else shorten(note, NOTE_WIDTH, placeholder="…"))
    if term.broader:
        details.append(_("Broader: %(terms)s") % {"terms": term.broader})
    return Hit(term.uri, term.label, display, term.type, " · ".join(details), _source(term), found.exact)


def _source(term: Term) -> str:
    if term.is_local:
        return _("Local")
    declared = vocabularies().get(term.vocabulary)
    return declared.name if declared else urlsplit(term.uri).hostname or term.vocabulary

"""What a box offers: terms, the library's own names and records, and new local entries."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from catalog.errors import PartbookError
from catalog.music.keys import parse_key
from catalog.music.text import fold
from catalog.records.agents import add_agent, find_agents
from catalog.records.models import Agent, Resource
from catalog.records.resolving import link_to
from catalog.schema.description import Ref
from catalog.schema.kinds import Part
from catalog.schema.profile import FieldSpec
from catalog.search.staff_lookup import resources_with_words
from vocab_cache.lists import term_lists
from vocab_cache.local import add_local_term
from vocab_cache.search import Hit, exact_match
from vocab_cache.shipped import language_names

_NAME_LISTS = ("agent", "organization")
_MOST_OF_OUR_OWN = 6


@dataclass(frozen=True)
class Addition:
    type: str
    caption: str


def language() -> str:
    return get_language() or "en"


def choices_for(part: Part) -> Mapping[str, object]:
    if part.widget != "language":
        return part.choices
    return {"": "—"} | language_names(language())


def term_named(list_key: str, text: str) -> Ref | None:
    hit = exact_match(list_key, _key_label(list_key, text))
    return Ref(hit.label, hit.uri, hit.type) if hit else None


def own_hits(list_key: str, query: str, link: FieldSpec | None, source: str) -> list[Hit]:
    """Our own records for a link, our own names for a name, and the key that the words spell."""
    if not fold(query):
        return []
    if link:
        return _record_hits(query, link, source)
    if list_key in _NAME_LISTS:
        agents = find_agents(query).filter(type__in=term_lists()[list_key].types)[:_MOST_OF_OUR_OWN]
        return [_agent_hit(agent, exact=fold(agent.name) == fold(query)) for agent in agents]
    label = _key_label(list_key, query)
    hit = exact_match(list_key, label, language=language()) if label != query else None
    return [hit] if hit else []


def additions(list_key: str, query: str, hits: list[Hit], hidden_types: set[str]) -> list[Addition]:
    term_list = term_lists()[list_key]
    if term_list.closed or not fold(query) or "://" in query:
        return []
    if list_key not in _NAME_LISTS and any(hit.label.casefold() == query.casefold() for hit in hits):
        return []
    captions = {
        "": _("Add “%(text)s” as a local term"),
        "Person": _("Add “%(text)s” as a local name: a person"),
        "Organization": _("Add “%(text)s” as a local name: an organisation"),
        "instrument": _("Add “%(text)s” as a local term: an instrument"),
        "voice": _("Add “%(text)s” as a local term: a voice"),
        "ensemble": _("Add “%(text)s” as a local term: an ensemble"),
        "chorus": _("Add “%(text)s” as a local term: a choir"),
    }
    types = [name for name in term_list.types if name in captions and name not in hidden_types] or [""]
    return [Addition(name, captions[name] % {"text": query}) for name in types]


def add_local(list_key: str, text: str, kind: str) -> Ref:
    if list_key not in _NAME_LISTS:
        term = add_local_term(list_key, text, type=kind)
        return Ref(term.label, term.uri, term.type)
    if kind not in term_lists()[list_key].types:
        raise PartbookError(_("Say whether this is a person or an organisation."))
    agent = add_agent(text, kind)
    return Ref(agent.name, agent.path, agent.type)


def _key_label(list_key: str, text: str) -> str:
    key = parse_key(text) if list_key == "key" else None
    return key.label if key and not key.assumed else text


def _agent_hit(agent: Agent, *, exact: bool) -> Hit:
    return Hit(agent.path, agent.name, agent.name, agent.type, agent.get_type_display(), _("Local"), exact)


def _record_hits(query: str, link: FieldSpec, source: str) -> list[Hit]:
    """Those at the same level as the source come first."""
    levels = sorted(link.levels, key=lambda level: not source.startswith(f"{level}s/"))
    hits: list[Hit] = []
    for level in levels:
        found = resources_with_words(level, query).exclude(pk__in=Resource.objects.named(source))
        hits += map(_record_hit, found.order_by("title")[: _MOST_OF_OUR_OWN - len(hits)])
        if len(hits) == _MOST_OF_OUR_OWN:
            break
    return hits


def _record_hit(resource: Resource) -> Hit:
    ref = link_to(resource)
    return Hit(ref.uri, ref.label, ref.label, ref.type, f"{ref.type} {resource.identifier}", _("Our catalogue"), False)

"""The other forms of names and subjects, and the "see" references that are made of them."""

from collections.abc import Iterable

from catalog.discovery.pages.models import SeeReference
from catalog.records.followers import Follower, Write
from catalog.records.models import Agent, Reference
from catalog.records.pending import PUBLIC_KINDS, Kind
from catalog.records.people import agents_at
from catalog.search.filing import filing_key
from vocab_cache.models import Term

_FACETS = {"contribution": "contributor", "subject": "subject"}


def other_forms(heading: str, agent: Agent | None, terms: Iterable[Term]) -> dict[str, str]:
    """Each with its language tag, where that is known: the library's own, then those of the outside authorities."""
    forms = dict(agent.forms) if agent else {}
    for term in terms:
        for tag, text in [*term.labels.items(), ("", term.label), *(("", variant) for variant in term.variants)]:
            forms[text] = forms.get(text) or tag
    return {text: tag for text, tag in forms.items() if text not in ("", heading)}


def _prepare(numbers: list[int], _kind: Kind) -> Write:
    uses = Reference.objects.filter(source__in=numbers, published=True, key__in=_FACETS)
    headings = _forms_by_heading(set(uses.values_list("key", "uri")))
    had = {}
    stored = SeeReference.objects.filter(value__in={value for _facet, value in headings})
    for number, facet, value, text in stored.values_list("pk", "facet", "value", "text"):
        if (facet, value) in headings:
            had[facet, value, text] = number
    wanted = {(*heading, text) for heading, texts in headings.items() for text in texts}

    def write() -> None:
        SeeReference.objects.filter(pk__in=[had[one] for one in had.keys() - wanted]).delete()
        SeeReference.objects.bulk_create(
            SeeReference(facet=facet, value=value, text=text, key=filing_key(text))
            for facet, value, text in sorted(wanted - had.keys())
        )

    return write


SEE_REFERENCES = Follower("see references", PUBLIC_KINDS, _prepare)


def _forms_by_heading(uses: set[tuple[str, str]]) -> dict[tuple[str, str], set[str]]:
    uris = {uri for _key, uri in uses}
    agents = agents_at(uris)
    terms = Term.objects.in_bulk(uris | {agent.same_as for agent in agents.values()}, field_name="uri")
    found = {}
    for key, uri in uses:
        agent = agents.get(uri)
        term = terms.get(agent.same_as if agent else uri)
        # A contribution refers to its role too.
        if agent or (term and (key == "subject" or term.type in Agent.Type.values)):
            heading = str(agent or term)
            forms = other_forms(heading, agent, filter(None, [term]))
            by_key = {filing_key(text): text for text in reversed(forms)}
            wanted = {text for filed, text in by_key.items() if filed not in ("", filing_key(heading))}
            found[_FACETS[key], agent.path if agent else uri] = wanted
    return found

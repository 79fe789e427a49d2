"""The page of a subject, an instrument, a genre or any other term."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from catalog.discovery.pages.lines import FactLine, Value
from catalog.discovery.pages.listings import Listing, Listings, arrange, describe, works_of
from catalog.discovery.pages.other_forms import other_forms
from catalog.discovery.pages.outside import as_published, outside_links
from catalog.schema.description import Ref
from catalog.schema.profile import Profile
from catalog.search.facet_values import value_for
from catalog.search.memory_index import current_index
from catalog.search.models import Heading
from vocab_cache.models import Term

_USES = {
    "subject": _("Subject"),
    "genre": _("Genre"),
    "performer": _("Instrument, voice or ensemble"),
    "key": _("Key"),
    "period": _("Period"),
    "difficulty": _("Difficulty"),
    "audience": _("Audience"),
    "format": _("Format"),
    "notation": _("Notation"),
    "language": _("Language"),
    "country": _("Country"),
    "content": _("Type of content"),
    "role": _("Role"),
    "availability": _("Availability"),
}


@dataclass(frozen=True)
class TermPage:
    ref: Ref
    title: str
    note: str
    forms: list[FactLine]
    links: list[FactLine]
    listings: Listings

    @property
    def kind(self) -> str:
        return " · ".join(str(one.heading) for one in self.listings.every) or gettext("Term")


def term_page(ref: Ref, query: Mapping[str, str], profile: Profile) -> TermPage | None:
    """None unless Partbook ships the term or a published record has it. The Ref has a URI, or else mere words."""
    term = Term.objects.filter(uri=ref.uri).first()
    if ref.uri and not (term and term.is_shipped):
        used = as_published(ref.uri)
        if used is None:
            return None
        ref = used
    ref = Ref(term.label, term.uri) if term else ref
    headings = list(Heading.objects.filter(facet__in=_USES, value__in=[ref.uri, value_for(ref.label)]))
    headings = [one for one in headings if one.uri == ref.uri != ""] or headings
    headings.sort(key=lambda one: list(_USES).index(one.facet))
    with current_index() as index:
        found = [(one, works_of(index, index.having(one.facet, [one.value]))) for one in headings]
        each = (Listing(one.facet, _USES[one.facet], works, {one.facet: one.value}) for one, works in found)
        listings = arrange(each, query)
    listings = describe(listings, profile)
    if term:
        return _described(term, listings)
    title = ref.label if ref.uri else next((one.label for one, works in found if works.total), "")
    links = [FactLine(_("Elsewhere"), outside_links([ref.uri]))] if ref.uri else []
    return TermPage(ref, title, "", [], links, listings) if title else None


def _described(term: Term, listings: Listings) -> TermPage:
    title = term.label_in(get_language() or "")
    shipped = {text: "" for listing in term.listings.all() for text in listing.variants if text != title}
    known = other_forms(title, None, [term])
    forms = [Value(text, language=tag) for text, tag in (known | shipped | known).items()]
    broader = [Value(term.broader)] if term.broader else []
    links = [FactLine(_("Broader"), broader), FactLine(_("Elsewhere"), outside_links([term.uri, term.same_as]))]
    links.append(FactLine(_("Nearest heading"), outside_links([term.close_match])))
    return TermPage(
        Ref(term.label, term.uri),
        title,
        term.note_in(get_language() or ""),
        [FactLine(_("Also called"), forms, runs_on=True)] if forms else [],
        [line for line in links if line.values],
        listings,
    )

"""The page of a person or body."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import get_language_info
from django.utils.translation import gettext as _

from catalog.discovery.pages.addresses import name_address
from catalog.discovery.pages.lines import FactLine, Value
from catalog.discovery.pages.listings import Listing, Listings, arrange, describe, works_of
from catalog.discovery.pages.other_forms import other_forms
from catalog.discovery.pages.outside import as_published, outside_links, source_of
from catalog.records.models import Agent
from catalog.records.people import Person
from catalog.records.resolving import in_users_language
from catalog.schema.description import Description, Level, Ref, Row
from catalog.schema.profile import Profile
from catalog.search.facet_values import value_for
from catalog.search.index_view import IndexView
from catalog.search.memory_index import current_index
from catalog.search.models import Heading
from vocab_cache.models import Term

_MOST_NAMESAKES = 20


@dataclass(frozen=True)
class NamePage:
    person: Person
    title: str
    note: str
    forms: list[FactLine]
    links: list[FactLine]
    listings: Listings

    @property
    def kind(self) -> str:
        return str(dict(Agent.Type.choices).get(self.person.type) or _("Name"))


def name_page(person: Person, query: Mapping[str, str], profile: Profile) -> NamePage | None:
    """None unless a published record names them. Someone named in mere words has an empty `uri`."""
    uris = person.uris() if person.uri else []
    values = uris or [value_for(person.name)]
    with current_index() as index:
        listings = arrange(_by_role(index, person, values), query)
        namesakes = _namesakes(index, values)
    if not listings.every and not (person.agent and person.named_in(public=True).exists()):
        return None
    if person.uri and not person.agent and (used := as_published(person.uri)):
        person = Person(person.uri, used.label, used.type)
    terms = list(Term.objects.filter(uri__in=uris))
    headings = Heading.objects.filter(facet__in=("contributor", "subject"), value__in=values)
    title = person.agent.name if person.agent else str(headings.order_by("facet").first() or person.name)
    see_also = [Value("", one.name, "", name_address(Ref(one.name, one.uri))) for one in person.see_also(public=True)]
    links = [
        FactLine(_("See also"), see_also),
        FactLine(_("More under this name"), namesakes),
        FactLine(_("Elsewhere"), outside_links(uris)),
    ]
    return NamePage(
        person,
        title,
        person.agent.note if person.agent else "",
        _by_language(other_forms(title, person.agent, terms)),
        [line for line in links if line.values],
        describe(listings, profile),
    )


def _namesakes(index: IndexView, values: list[str]) -> list[Value]:
    """Records from two libraries may name one person by two URIs, and stay apart until a supervisor merges those."""
    names = Heading.objects.filter(facet="contributor")
    alike = names.filter(key__in=names.filter(value__in=values).exclude(key="").values("key")).exclude(value__in=values)
    found = []
    for one in alike.order_by("pk")[:_MOST_NAMESAKES]:
        if index.facet("contributor").having([one.pk]) & index.public:
            source = source_of(one.uri)
            found.append(Value("", one.label, source and f" ({source})", name_address(Ref(one.label, one.uri))))
    return found


def _by_role(index: IndexView, person: Person, values: list[str]) -> list[Listing]:
    """The role with the most Works comes first."""
    headings, listings = index.headings_of("contributor", values), {}
    without_role = index.facet("contributor").having(headings)
    for role, entries in index.credits.by_role(headings).items():
        if entries.intersect(index.public):
            listings[index.facet("role").values[role]] = works_of(index, entries)
            without_role = without_role - entries
    others = works_of(index, without_role)
    about = works_of(index, index.having("subject", [*values, value_for(person.name)]))
    labels, search = _role_labels(), {"contributor": values[0]}
    return [
        *(
            Listing(role, _("As %(role)s") % {"role": labels[role]}, works, search | {"role": role})
            for role, works in sorted(listings.items(), key=lambda pair: -pair[1].total)
        ),
        Listing("-", _("Role not stated") if listings else _("Works"), others, search),
        Listing("-subject", _("As a subject"), about),
    ]


def _role_labels() -> dict[str, str]:
    headings = list(Heading.objects.filter(facet="role").values_list("value", "label", "uri"))
    roles = Description(Level.WORK, {"role": [Row(role=Ref(label, uri)) for _value, label, uri in headings]})
    [worded] = in_users_language([roles])
    return {value: row.text("role") for (value, *_rest), row in zip(headings, worded.rows("role"), strict=True)}


def _by_language(forms: dict[str, str]) -> list[FactLine]:
    groups: dict[str, list[Value]] = {}
    for text, tag in sorted(forms.items(), key=lambda form: (not form[1], form[1])):
        groups.setdefault(_language_name(tag), []).append(Value(text, language=tag))
    return [FactLine(name, values) for name, values in groups.items()]


def _language_name(tag: str) -> str:
    try:
        return str(get_language_info(tag.lower())["name_translated"]) if tag else _("Also written")
    except KeyError:
        return tag

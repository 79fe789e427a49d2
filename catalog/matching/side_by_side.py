"""Two Works, editions or names, line against line."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from catalog.matching.apart import Thing
from catalog.matching.models import Kind, Match
from catalog.records.display import Shown, card_of
from catalog.records.models import Agent, Resource, ResourceQuerySet
from catalog.records.people import Person
from catalog.schema.description import Level
from catalog.schema.profile import Profile

MOST_LISTED = 12


@dataclass(frozen=True)
class ComparedField:
    name: str
    sides: tuple[list[Shown], list[Shown]]
    is_listing: bool

    @property
    def differs(self) -> bool:
        """Where only one of them says anything, they do not disagree. Nor do two lists of their own records."""
        return (
            all(self.sides)
            and not self.is_listing
            and {one.text for one in self.sides[0]} != {one.text for one in self.sides[1]}
        )


def lines_of(one: Thing, other: Thing, profile: Profile) -> list[ComparedField]:
    ours, theirs = (_name(each) if isinstance(each, Agent) else _record(each, profile) for each in (one, other))
    order = {spec.name: position for position, spec in enumerate(profile.fields.values())}
    names = sorted(ours | theirs, key=lambda name: order.get(name, len(order)) if isinstance(one, Resource) else 0)
    listings = (_("Editions"), _("Our copies"), _("Named in"))
    lines = [ComparedField(name, (ours.get(name, []), theirs.get(name, [])), name in listings) for name in names]
    return [line for line in lines if any(line.sides)]


def with_things(matches: Sequence[Match]) -> list[tuple[Match, list[Thing]]]:
    """Each with what stands for its two today. It takes two queries, however many there are."""
    numbers = [number for match in matches for number in (match.first, match.second)]
    names: dict[int, Thing] = {
        one.pk: one.merged_into or one for one in Agent.objects.filter(pk__in=numbers).select_related("merged_into")
    }
    records: dict[int, Thing] = {
        one.pk: one.merged_into or one for one in Resource.objects.filter(pk__in=numbers).select_related("merged_into")
    }
    return [
        (match, [(names if match.kind == Kind.AGENT else records)[number] for number in (match.first, match.second)])
        for match in matches
    ]


def _record(resource: Resource, profile: Profile) -> dict[str, list[Shown]]:
    lines = {spec.name: values for spec, values in card_of([resource], profile).blocks[0].lines}
    below = _listed(Resource.objects.live().filter(parent=resource))
    if resource.level == Level.WORK:
        return lines | {_("Editions"): below}
    return lines | {_("The music"): _listed(Resource.objects.filter(children=resource)), _("Our copies"): below}


def _name(agent: Agent) -> dict[str, list[Shown]]:
    person = Person.of(agent)
    return {
        _("Kind"): [Shown(agent.get_type_display())],
        _("Variant forms"): [Shown(f"{text} ({tag})" if tag else text) for text, tag in agent.forms],
        _("Outside identifiers"): [Shown(uri) for uri in person.outside_uris()],
        _("See also"): [Shown(other.name) for other in person.see_also(public=False)],
        _("Biographical note"): [Shown(agent.note)] if agent.note else [],
        _("Named in"): _listed(person.named_in(public=False)),
    }


def _listed(resources: ResourceQuerySet) -> list[Shown]:
    shown = [Shown(one.label, one.path) for one in resources.order_by("pk")[:MOST_LISTED]]
    if len(shown) == MOST_LISTED and (more := resources.count() - MOST_LISTED):
        shown.append(Shown(_("and %(count)s more") % {"count": more}))
    return shown

"""The nodes of one record as a Work, an edition and its copies."""

from django.utils.translation import gettext as _

from catalog.formats.bibframe.reading.describing import Describer, Outcome
from catalog.formats.bibframe.reading.graph import Thing, short
from catalog.formats.bibframe.reading.outline import PARTBOOK_RECORD, level_of
from catalog.formats.bibframe.reading.terms import Terms
from catalog.formats.incoming import Incoming, TermFinder, Visibility
from catalog.formats.marks import says
from catalog.schema.description import Description, Level, Row
from catalog.schema.profile import Profile
from catalog.schema.wording import title_of

_LONGEST_SUMMARY = 1000
_MOST_NAMED = 10


def describe(
    entry: Incoming, roots: list[Thing], paths: dict[str, str], profile: Profile, find_term: TermFinder
) -> list[Outcome]:
    """Fills the entry, and gives what became of each statement."""
    works, instances, items = ([one for one in roots if level_of(one) == level] for level in Level)
    main_resource = (instances or works or roots)[0]
    own = PARTBOOK_RECORD.fullmatch(main_resource.iri)
    terms = Terms(find_term, own[1] if own else "", paths)
    describer = Describer(profile, terms)
    for work in works:
        describer.read(work, Level.WORK)
    for place, instance in enumerate(instances):
        # Of a secondary Instance, the edition takes only the address.
        describer.read(instance, Level.INSTANCE, only=("bf:electronicLocator",) if place else ())
    work_path, path = (paths.get(found[0].name, "") if found else "" for found in (works, instances))
    for item in items:
        describer.read(item, Level.ITEM)
        copies = entry.items if _visibility_of([item]) == Visibility.SHOWN else entry.hidden_items
        copies.append(Description(Level.ITEM, describer.values[Level.ITEM], paths.get(item.name, ""), path))
        describer.values[Level.ITEM] = {}
    entry.work = Description(Level.WORK, describer.values[Level.WORK], work_path)
    if instances or describer.values[Level.INSTANCE]:
        entry.instance = Description(Level.INSTANCE, describer.values[Level.INSTANCE], path, work_path)
        if not (own and works) and not title_of(entry.work) and (title := title_of(entry.instance)):
            entry.work.values["preferred_title"] = [Row(text=title, derived="yes")]
    entry.control_number, entry.agency = (
        (main_resource.iri.rpartition("/")[2], own[1]) if own else _number(main_resource, works, terms)
    )
    if terms.unlabelled:
        message = _("It gives an address, but no name or label, for: %(addresses)s")
        entry.remarks.append(message % {"addresses": ", ".join(list(dict.fromkeys(terms.unlabelled))[:_MOST_NAMED])})
    entry.visibility = _visibility_of([main_resource, *works])
    if not own:
        entry.set_aside_withdrawn_copies()
    return describer.outcomes


def _visibility_of(things: list[Thing]) -> Visibility:
    """By a status of LC's list, which a file may give as an address, a code or a label."""
    holders = [admin for thing in things for admin in thing.all("bf:adminMetadata")]
    # A copy's own status is its availability.
    holders += [thing for thing in things if level_of(thing) != Level.ITEM]
    statuses = [status for holder in holders for status in holder.all("bf:status")]
    for code, visibility in (("d", Visibility.DELETED), ("s", Visibility.HIDDEN)):
        for status in statuses:
            codes = (status.iri.partition("//id.loc.gov/vocabulary/mstatus/")[2], status.text("bf:code"), status.label)
            if code in codes or says(visibility, status.label):
                return visibility
    return Visibility.HIDDEN if any(says("withdrawn", status.label) for status in statuses) else Visibility.SHOWN


def _number(main_resource: Thing, works: list[Thing], terms: Terms) -> tuple[str, str]:
    """The number and agency that the same record has in MARC, or else its address."""
    for admin in (admin for one in (main_resource, *works) for admin in one.all("bf:adminMetadata")):
        for number in admin.all("bf:identifiedBy"):
            if number.is_a("bf:Local") and (assigner := number.first("bf:assigner", "bf:source")):
                agency = assigner.iri.rpartition("/")[2] or assigner.text("bf:code") or assigner.label
                if agency and number.text("rdf:value"):
                    return number.text("rdf:value"), agency
    return terms.uri(main_resource), ""


def summary(thing: Thing, depth: int = 2) -> str:
    """A value in a few words, for the page that sets the source beside its record."""
    if thing.label or thing.iri or not depth:
        return thing.label or short(thing.iri)
    values = [value for predicate, values in thing.said.items() if predicate != "rdf:type" for value in values]
    texts = [summary(value, depth - 1) for value in values[:100]]
    return " · ".join(dict.fromkeys(filter(None, texts)))[:_LONGEST_SUMMARY]

"""A revision keeps each label as it was. The library's own names, terms and records may have changed since."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain

from django.utils.translation import get_language

from catalog.records import identifiers
from catalog.records.audience import public_title
from catalog.records.models import Agent, Resource
from catalog.records.people import agents_at
from catalog.schema.description import Description, Ref, Row
from vocab_cache.models import Term

_NAME_TYPES = frozenset(["Agent", *Agent.Type.values])


def with_current_names(
    descriptions: Sequence[Description], *, linked: bool = False, same_uris: bool = False
) -> list[Description]:
    """Every name of one person becomes the same Ref.

    With `linked`, a local name or term that has been linked to an outside one gives way to that. `same_uris` is for
    values that may be saved again: they keep the name that they were given, so that its merge can still be undone.
    """
    return _renamed(descriptions, _refs(descriptions), linked, same_uris)


def with_current_names_and_links(
    descriptions: Sequence[Description], *, public: bool, linked: bool
) -> list[Description]:
    """A link to a record that the audience may not see is left out whole, since even its label would tell."""
    refs = _refs(descriptions)
    renamed = _renamed(descriptions, refs, linked, same_uris=False)
    return _mapped(renamed, _current_links(refs, public))


def _renamed(descriptions: Sequence[Description], refs: set[Ref], linked: bool, same_uris: bool) -> list[Description]:
    own = {ref.uri for ref in refs if ref.is_own and not ref.is_record}
    names = own if same_uris else own | {ref.uri for ref in refs if _may_be_a_name(ref)}
    current = {
        uri: Ref(agent.name, uri if same_uris else (linked and agent.same_as) or agent.path, agent.type)
        for uri, agent in agents_at(names).items()
    }
    current |= _current_terms([uri for uri in own if uri.startswith("terms/")], linked)
    renamed = _mapped(descriptions, {ref: current[ref.uri] for ref in refs if ref.uri in current})
    return renamed if same_uris else list(map(_without_repeated_names, renamed))


def _current_terms(uris: list[str], linked: bool) -> dict[str, Ref]:
    terms, current = list(Term.objects.filter(uri__in=uris)) if uris else [], {}
    outside = [term.same_as for term in terms if term.same_as and linked]
    headings = dict(Term.objects.filter(uri__in=outside).values_list("uri", "label")) if outside else {}
    for term in terms:
        if linked and term.same_as:
            current[term.uri] = Ref(headings.get(term.same_as, term.label), term.same_as, term.type)
        else:
            nearest = Ref(term.close_match_label, term.close_match) if term.close_match else None
            current[term.uri] = Ref(term.label, term.uri, term.type, nearest if linked else None)
    return current


def _without_repeated_names(one: Description) -> Description:
    """Two names of one person may have stood side by side."""
    rows = one.rows("contribution")
    if len(rows) < 2:
        return one
    distinct = list({frozenset(row.items()): row for row in rows}.values())
    return one if len(distinct) == len(rows) else replace(one, values=one.values | {"contribution": distinct})


def with_link_labels(descriptions: Sequence[Description]) -> list[Description]:
    """For a form, which must send back every link that it was given."""
    current = _current_links(_refs(descriptions), public=False)
    return _mapped(descriptions, {old: new for old, new in current.items() if new})


def _current_links(refs: set[Ref], public: bool) -> dict[Ref, Ref | None]:
    links = [ref for ref in refs if ref.is_record]
    if not links:
        return {}
    numbers = {identifiers.parse(ref.uri)[1] for ref in links}
    visible = Resource.objects.public().select_related("published") if public else Resource.objects.live()
    targets = visible.in_bulk(numbers)
    current = {target.path: link_to(target, public=public) for target in targets.values()}
    # A merge repoints every link, but an earlier revision may be restored afterwards.
    merged = list(Resource.objects.filter(pk__in=numbers - set(targets), merged_into__isnull=False))
    targets = visible.in_bulk([one.merged_into_id for one in merged])
    current |= {one.path: link_to(kept, public=public) for one in merged if (kept := targets.get(one.merged_into_id))}
    return {ref: current.get(ref.uri) for ref in links}


def link_to(target: Resource, *, public: bool = False) -> Ref:
    label = public_title(target) or target.identifier if public else target.label
    return Ref(label, target.path, target.bibframe_name)


def in_users_language(descriptions: Sequence[Description]) -> list[Description]:
    language = get_language() or "en"
    if language == "en":
        return list(descriptions)
    refs = [ref for ref in _refs(descriptions) if ref.uri]
    labels = {term.uri: term.label_in(language) for term in Term.objects.filter(uri__in={ref.uri for ref in refs})}
    return _mapped(descriptions, {ref: replace(ref, label=labels[ref.uri]) for ref in refs if ref.uri in labels})


def _may_be_a_name(ref: Ref) -> bool:
    return not ref.type or ref.type in _NAME_TYPES


def _refs(descriptions: Iterable[Description]) -> set[Ref]:
    """Equal ones are mostly one object, and telling those apart is far quicker than hashing them."""
    rows = chain.from_iterable(chain.from_iterable(one.values.values() for one in descriptions))
    return set({id(value): value for row in rows for value in row.values() if type(value) is Ref}.values())


def _mapped(descriptions: Sequence[Description], current: Mapping[Ref, Ref | None]) -> list[Description]:
    """What does not change is shared with the originals, since most does not, and an export has millions of rows."""
    if not (changes := {old: new for old, new in current.items() if new != old}):
        return list(descriptions)

    outdated: set[str | Ref] = set(changes)

    def changed(row: Row) -> Row:
        if outdated.isdisjoint(row.values()):
            return row
        parts = ((part, changes.get(value, value) if isinstance(value, Ref) else value) for part, value in row.items())
        return Row({part: value for part, value in parts if value is not None})

    return [
        replace(one, values={key: [changed(row) for row in rows] for key, rows in one.values.items()})
        for one in descriptions
    ]

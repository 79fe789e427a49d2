"""Stored resources as whole descriptions: with their children, their inverse links and today's labels."""

from collections import defaultdict
from collections.abc import Sequence

from catalog.database.plain_sql import listed
from catalog.records import identifiers
from catalog.records.audience import for_public
from catalog.records.links import inverse_links
from catalog.records.models import Resource
from catalog.records.resolving import with_current_names_and_links
from catalog.schema.description import Description, Values
from catalog.schema.profile import Profile


def whole_descriptions(
    resources: Sequence[Resource],
    profile: Profile,
    *,
    public: bool,
    linked: bool = False,
    with_staff_only: bool = False,
) -> list[Description]:
    """With `public`, nothing in the result comes from a draft, and nothing is for staff only unless that is asked for.

    The queries are as few for many as for one.
    """
    stored = [resource.describe(resource.published if public else resource.working) for resource in resources]
    if public and not with_staff_only:
        stored = for_public(stored, profile)
    descriptions = with_current_names_and_links(stored, public=public, linked=linked)
    inverses = inverse_links((one.path for one in descriptions), profile, public=public)
    parent = "published__parent" if public else "parent"
    below = Resource.objects.public() if public else Resource.objects.live()
    numbers, children = [resource.pk for resource in resources], defaultdict(list)
    for above, level, number in below.filter(**{f"{parent}__in": listed(numbers)}).values_list(parent, "level", "pk"):
        children[above].append((number, identifiers.path(level, number)))
    whole = []
    for resource, one in zip(resources, descriptions, strict=True):
        values = _merged(one.values, inverses.get(one.path, {}))
        paths = [path for _number, path in sorted(children[resource.pk])]
        whole.append(Description(one.level, values, one.path, one.parent, tuple(paths)))
    return whole


def _merged(typed: Values, derived: Values) -> Values:
    merged = dict(typed)
    for key, rows in derived.items():
        own = typed.get(key, [])
        merged[key] = own + [row for row in rows if row not in own]
    return merged

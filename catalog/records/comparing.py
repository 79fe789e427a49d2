"""What differs between two revisions, field by field."""

from collections.abc import Sequence
from dataclasses import dataclass

from catalog.records import identifiers
from catalog.records.differences import Run, differences
from catalog.records.display import for_staff
from catalog.records.models import Resource
from catalog.records.resolving import in_users_language
from catalog.schema.description import Description, Row
from catalog.schema.profile import FieldSpec, Profile


@dataclass(frozen=True)
class Comparison:
    spec: FieldSpec
    before: list[str]
    after: list[str]
    changed: bool

    @property
    def runs(self) -> list[Run]:
        return differences(self.before, self.after)


def changed_keys(before: Description, after: Description) -> set[str]:
    keys = {key for key in before.values | after.values if before.rows(key) != after.rows(key)}
    return keys | {"instance_of"} if before.parent and before.parent != after.parent else keys


def compare(before: Description, after: Description, profile: Profile) -> list[Comparison]:
    """Every field that has a value in either, in the profile's order."""
    changed = changed_keys(before, after)
    shown = in_users_language([before, after])
    comparisons = []
    for spec in profile.fields.values():
        if spec.key == "instance_of" and spec.key in changed:
            old, new = ([_label(one.parent)] for one in shown)
        else:
            old, new = (_texts(spec, one.rows(spec.key)) for one in shown)
            if spec.key in changed and old == new:
                # Only a link changed, under the same words.
                old, new = (_texts(spec, one.rows(spec.key), with_uris=True) for one in shown)
        if old or new:
            comparisons.append(Comparison(spec, old, new, spec.key in changed))
    return comparisons


def _texts(spec: FieldSpec, rows: Sequence[Row], *, with_uris: bool = False) -> list[str]:
    return [
        " ".join([for_staff(spec, row), *(f"<{ref.uri}>" for ref in row.refs() if ref.uri and with_uris)])
        for row in spec.filled(rows)
    ]


def _label(path: str) -> str:
    return Resource.objects.get(pk=identifiers.parse(path)[1]).label

"""Values written by heading, as the worksheets and the examples in profile/ have them."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from catalog.schema.description import Ref, Row, Values
from catalog.schema.profile import FieldSpec, Profile
from vocab_cache.shipped import shipped_terms


def shipped_ref(list_key: str, heading: str) -> Ref:
    """The shipped term of that heading, or else the mere words."""
    return _shipped_refs(list_key).get(heading) or Ref(heading)


def values_from_headings(written: Mapping[str, Any], profile: Profile) -> Values:
    """A row is a table of parts, or just the text of its first part; a lone row needs no list around it."""
    values: Values = {}
    for key, rows in written.items():
        if not isinstance(rows, list):
            rows = [rows]
        values[key] = [_row(profile[key], row) for row in rows]
    return values


def _row(spec: FieldSpec, written: str | Mapping[str, Any]) -> Row:
    given = {spec.parts[0].name: written} if isinstance(written, str) else written
    parts = {part.name: part for part in spec.parts}
    row = Row()
    for name, value in given.items():
        if isinstance(value, dict):
            row[name] = Ref(**value)
        else:
            row[name] = shipped_ref(parts[name].list, value) if parts[name].holds_ref else value
    return row


@cache
def _shipped_refs(list_key: str) -> dict[str, Ref]:
    return {term.label: Ref(term.label, term.uri, term.type) for term in shipped_terms(list_key)}

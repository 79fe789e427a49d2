"""Subfield 7, in which a field says where its value came from."""

from collections.abc import Iterable

from catalog.formats.marc.record import Field
from catalog.schema.description import Row

_DERIVED = "Derived from other words of the record"
_KNOWN = "Known from "


def provenance_of(rows: Iterable[Row]) -> tuple[str, str]:
    """The subfield, empty for stated values. A field of several values is only as sure as the least sure of them."""
    text = ""
    for row in rows:
        if row.is_derived:
            return "7", _DERIVED
        if "known" in row:
            text = _KNOWN + row.text("known")
    return "7", text


def marks_in(field: Field) -> dict[str, str]:
    text = field.first("7")
    if text == _DERIVED:
        return {"derived": "yes"}
    if text.startswith(_KNOWN):
        return {"known": text.removeprefix(_KNOWN)}
    return {}

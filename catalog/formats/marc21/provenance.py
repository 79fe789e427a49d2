"""Subfield 7, in which a field says where its value came from."""

from collections.abc import Iterable
from dataclasses import replace

from catalog.formats.marc.draft import Draft, Rule
from catalog.formats.marc.record import Field
from catalog.schema.description import Row
from catalog.schema.profile import shipped_profile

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


def marked(rule: Rule) -> Rule:
    """The rule, giving what it makes the mark that its field has."""

    def read(draft: Draft, field: Field) -> None:
        start = len(draft.made)
        rule.read(draft, field)
        if marks := marks_in(field):
            for target, row in draft.made[start:]:
                declared = shipped_profile()[target.partition(".")[2]].own_parts
                row.update({name: text for name, text in marks.items() if name in declared})

    targets = {f"{codes}7": target for codes, target in rule.targets.items()}
    return replace(rule, read=read, targets=targets)

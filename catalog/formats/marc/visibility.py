"""The marks by which library systems delete a record or a copy, or hide it from readers."""

from dataclasses import replace

from catalog.formats.incoming import Visibility
from catalog.formats.marc.flavours import MARC_21, is_authority
from catalog.formats.marc.record import LEADER_LENGTH, Field, Record

_YES = ("1", "y", "yes", "true")
_GONE = ("withdrawn", "discard", "discarded", "shadow")


def visibility_of(record: Record, flavour: str) -> Visibility:
    # An authority record that was split or replaced is deleted too.
    deleted = "dsx" if flavour == MARC_21 and is_authority(record, flavour) else "d"
    if record.leader[5].lower() in deleted:
        return Visibility.DELETED
    found = Visibility.SHOWN
    for field in record.fields:
        if field.tag < "942":
            continue
        # Aleph's own fields.
        status = (field.first("a") or field.data).strip().lower()
        if (field.tag == "DEL" and status in _YES) or (field.tag == "STA" and status.startswith("deleted")):
            return Visibility.DELETED
        is_koha_hidden = field.tag == "942" and field.first("n").strip().lower() in _YES
        is_folio_hidden = field.tag == "999" and _is_suppressed_by_folio(field)
        if is_koha_hidden or is_folio_hidden or (field.tag == "STA" and status.startswith("suppress")):
            found = Visibility.HIDDEN
    return found


def with_visibility(fields: list[Field], visibility: Visibility | None) -> list[Field]:
    """For an export. The marks that it carries over from a source give way to what holds here now."""
    if visibility is None:
        return fields
    kept = []
    for field in fields:
        code = {"942": "n", "999": "t"}.get(field.tag)
        if code and visibility_of(Record(" " * LEADER_LENGTH, [field]), MARC_21) == Visibility.HIDDEN:
            field = replace(field, subfields=[one for one in field.subfields if one[0] != code])
        if field.subfields or not code:
            kept.append(field)
    if visibility == Visibility.SHOWN:
        return kept
    # Koha has one 942 to a record.
    koha = next((field for field in kept if field.tag == "942"), Field("942", "  "))
    subfields = [one for one in koha.subfields if one[0] != "n"] + [("n", "1")]
    return [field for field in kept if field is not koha] + [replace(koha, subfields=subfields)]


def part_hidden_copies(records: list[Record], flavour: str) -> tuple[list[Field], list[Field]]:
    """Of a record and its holdings records: the fields to read, and those of the copies that readers do not see."""
    shown: list[Field] = []
    hidden: list[Field] = []
    for place, record in enumerate(records):
        is_hidden_holdings = place > 0 and visibility_of(record, flavour) != Visibility.SHOWN
        at_hidden_location = False
        for field in record.fields:
            if field.tag <= "840":
                if place == 0:
                    shown.append(field)
                continue
            is_hidden = is_hidden_holdings or _is_hidden_copy(field, flavour)
            if field.tag == "852":
                at_hidden_location = is_hidden
            if is_hidden or (at_hidden_location and "876" <= field.tag <= "878"):
                hidden.append(field)
            else:
                shown.append(field)
    return shown, hidden


def _is_hidden_copy(field: Field, flavour: str) -> bool:
    """One that Koha has withdrawn, FOLIO suppressed, Evergreen hidden, or Symphony put out of sight."""
    if field.tag == ("952" if flavour == MARC_21 else "995"):
        return field.first("0").strip() not in ("", "0") or _is_suppressed_by_folio(field)
    if field.tag == "852":
        return ("x", "hidden") in field.subfields
    if field.tag in ("949", "999") and field.first("w") and field.first("i"):
        return field.first("k").lower() in _GONE or field.first("l").lower() in _GONE
    return False


def _is_suppressed_by_folio(field: Field) -> bool:
    return field.indicators == "ff" and field.first("t").strip() == "1"

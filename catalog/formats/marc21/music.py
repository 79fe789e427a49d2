"""The fields that state a work's numbers and key, and an edition's format."""

from catalog.formats.marc.draft import Draft
from catalog.formats.marc.identities import uri_after
from catalog.formats.marc.music import add_keys
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import texts, trim
from catalog.formats.marc21.provenance import marks_in
from catalog.schema.description import Ref, Row

_NUMBERS = {"a": "work.serial_number", "b": "work.opus_number", "c": "work.thematic_number"}


def add_numbers(draft: Draft, field: Field) -> None:
    for code, text in field.subfields:
        if code in _NUMBERS:
            target = _NUMBERS["b" if code == "a" and text.lower().startswith("op") else code]
            catalogue = trim(field.first("d")) if code == "c" else ""
            draft.add_text(target, trim(text), catalogue=catalogue, **_marks(field))


def add_key(draft: Draft, field: Field) -> None:
    marks = {"transposed": "yes"} if field.indicators[0] == "1" else {}
    for text in texts(field, "a"):
        if draft.is_own:
            # Partbook writes a field for each key, so C/G is one, as it was typed.
            draft.add("work.key", Row(marks | _marks(field), term=_own_key(draft, text)))
        else:
            add_keys(draft, text, **marks, **_marks(field))


def _own_key(draft: Draft, text: str) -> Ref:
    known = draft.find_term("key", text)
    return known if known and known.label == text else Ref(text)


def _marks(field: Field) -> dict[str, str]:
    marks = marks_in(field)
    if piece := trim(field.first("3")).rstrip(" :"):
        marks["applies_to"] = piece
    return marks


def add_format(draft: Draft, field: Field) -> None:
    for place, (code, text) in enumerate(field.subfields):
        if code in "ac" and (text := trim(text)):
            key = "music_format" if code == "a" else "notation"
            # The GND qualifies its terms after a comma.
            known = draft.find_term(key, text) or draft.find_term(key, text.partition(",")[0])
            draft.add_term(f"instance.{key}", known or draft.named(key, text, uri_after(field, place, "ac")))

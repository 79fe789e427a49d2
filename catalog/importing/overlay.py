"""A later file's version of a field, laid over the stored one. It erases nothing that it does not mention."""

from dataclasses import dataclass, field
from difflib import SequenceMatcher

from catalog.schema.description import Description, Row
from catalog.schema.profile import FieldSpec

# Their rows together say one thing, so a new list takes the place of the whole.
_WHOLE_LISTS = ("performers", "contents")
# Each of their parts can be corrected alone. In any other row, the rest only describes the first part.
_LOOSE_PARTS = ("publication", "provider", "series")
# A composer is no correction of an arranger.
_SORTING_PARTS = ("role", "type", "scheme", "activity")
_MOST_COMPARED = 400


@dataclass
class Later:
    """What is known of a later version of a record, beyond its values."""

    # What was derived from the old title no longer holds.
    is_retitled: bool = False
    # It is the very source of all that is stored, so any difference is an earlier release's misreading.
    is_read_again: bool = False
    # The fields, such as work.contribution, for which a sheet's row still has every cell that it ever had.
    whole_fields: set[str] = field(default_factory=set)


def overlaid(spec: FieldSpec, ours: Description, incoming: list[Row], later: Later | None = None) -> list[Row]:
    stored, later = ours.rows(spec.key), later or Later()
    if later.is_read_again:
        return incoming
    if later.is_retitled:
        stored = [row for row in stored if not row.is_derived]
    if any(not row.is_derived for row in stored):
        incoming = [row for row in incoming if not row.is_derived]
    if not incoming:
        return stored
    stored = [row for row in stored if not row.is_derived]
    if not stored or f"{ours.level}.{spec.key}" in later.whole_fields:
        return incoming
    if spec.kind in _WHOLE_LISTS:
        return stored if all(row in stored for row in incoming) else incoming
    earlier = _pairs(spec, stored, incoming)
    rows = [_completed(spec, row, stored[earlier[at]]) if at in earlier else row for at, row in enumerate(incoming)]
    if spec.single:
        return rows
    for place, row in enumerate(stored):
        if place not in earlier.values():
            rows.insert(place, row)
    return rows


def _pairs(spec: FieldSpec, stored: list[Row], incoming: list[Row]) -> dict[int, int]:
    """For the place of an incoming row, that of the stored row which it repeats or corrects."""
    pairs: dict[int, int] = {}
    free = dict(enumerate(stored))
    for fits in (Row.__eq__, _agree):
        for at, row in enumerate(incoming):
            if at not in pairs and (places := [place for place, own in free.items() if fits(own, row)]):
                pairs[at] = places[0]
                del free[places[0]]
    left = [at for at in range(len(incoming)) if at not in pairs]
    scores = []
    for at in left:
        for place, own in free.items():
            if spec.single or _sort(own) == _sort(incoming[at]):
                likeness = _likeness(own, incoming[at]) if len(left) * len(free) <= _MOST_COMPARED else 0
                scores.append((-likeness, at, place))
    for _score, at, place in sorted(scores):
        if at not in pairs and place in free:
            pairs[at] = place
            del free[place]
    return pairs


def _completed(spec: FieldSpec, row: Row, earlier: Row) -> Row:
    if spec.kind not in _LOOSE_PARTS and not _agree(earlier, row):
        return row
    if all(earlier.get(part) == value for part, value in row.items()):
        return earlier
    return Row(earlier.unmarked() | row)


def _agree(first: Row, second: Row) -> bool:
    shared = first.keys() & second.keys()
    return bool(shared.difference(_SORTING_PARTS)) and all(first.text(part) == second.text(part) for part in shared)


def _sort(row: Row) -> list[str]:
    return [row.text(part) for part in _SORTING_PARTS]


def _likeness(first: Row, second: Row) -> float:
    ours, theirs = (" ".join(map(row.text, row))[:200] for row in (first, second))
    return SequenceMatcher(None, ours, theirs).ratio()

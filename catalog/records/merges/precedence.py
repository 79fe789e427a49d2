"""Whose value prevails when two descriptions become one: a stated one, then a known one, then a derived one."""

from collections.abc import Sequence
from enum import IntEnum

from catalog.schema.description import Row
from catalog.schema.performers import media_of

# In these, two values are rival answers to one question. Two subjects or two notes are not.
RIVAL_FIELDS = (
    *("key", "serial_number", "opus_number", "thematic_number"),
    *("original_medium", "origin_date", "period", "music_format"),
)


class Weight(IntEnum):
    DERIVED = 0
    KNOWN = 1
    STATED = 2


def weight_of(row: Row) -> Weight:
    if row.is_derived:
        return Weight.DERIVED
    return Weight.STATED if row.is_stated else Weight.KNOWN


def field_weight(rows: Sequence[Row]) -> Weight:
    """That of its firmest value. A heading over performers is no value."""
    return max((weight_of(row) for row in rows if "heading" not in row), default=Weight.DERIVED)


def prevails(key: str, theirs: Sequence[Row], ours: Sequence[Row]) -> bool:
    """Whether their rows should take the place of ours. Of two equally firm lists of performers, the fuller does."""
    if key == "performers" and field_weight(theirs) == field_weight(ours):
        return _fullness(theirs) > _fullness(ours)
    return field_weight(theirs) > field_weight(ours)


def _fullness(rows: Sequence[Row]) -> tuple[bool, bool]:
    media = media_of(rows)
    is_whole = bool(media) and not any(medium.is_partial for medium in media)
    return is_whole, all(one.count.most for medium in media for one in medium.components)

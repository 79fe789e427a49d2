"""The steps by which a merge or split changes a description, each of which can be taken back."""

from dataclasses import dataclass
from typing import Any

from catalog.schema.description import Row, Values, rows_from_json, rows_to_json


@dataclass(frozen=True)
class RowSwap:
    """Without `old` the row was added, and without `new` it was taken away from `position`."""

    key: str
    old: Row | None
    new: Row | None
    position: int = 0

    def to_json(self) -> list[Any]:
        return [self.key, self.position, *rows_to_json([self.old or Row(), self.new or Row()])]

    def applied(self, values: Values) -> Values:
        rows = list(values.get(self.key, []))
        at = rows.index(self.old) if self.old else len(rows)
        rows[at : at + 1] = [self.new] if self.new else []
        return values | {self.key: rows}


@dataclass(frozen=True)
class ListSwap:
    """For a field whose rows make one statement together, and so come and go together."""

    key: str
    old: list[Row]
    new: list[Row]

    def to_json(self) -> list[Any]:
        return [self.key, rows_to_json(self.old), rows_to_json(self.new)]

    def applied(self, values: Values) -> Values:
        return values | {self.key: list(self.new)}


Swap = RowSwap | ListSwap


def swap_from_json(stored: list[Any]) -> Swap:
    if isinstance(stored[1], list):
        return ListSwap(stored[0], rows_from_json(stored[1]), rows_from_json(stored[2]))
    old, new = rows_from_json(stored[2:])
    return RowSwap(stored[0], old or None, new or None, stored[1])

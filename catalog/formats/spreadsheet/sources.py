"""The source that is kept with an imported row, and how two such rows compare.

It is JSON: for each row of the edition, each cell that is not empty, as its header, its target and its text.
"""

import json
from collections import Counter
from functools import cached_property
from typing import NamedTuple

from catalog.formats.incoming import Source
from catalog.formats.spreadsheet.targets import NUMBER
from catalog.music.text import fold

FORMAT = "spreadsheet"


class Cell(NamedTuple):
    header: str
    target: str
    text: str


class Difference(NamedTuple):
    """Between two rows, neither of which contradicts the other."""

    # How many cells only one of them has.
    cells: int
    is_renumbered: bool


def source_of(rows: list[list[Cell]]) -> Source:
    return Source(FORMAT, json.dumps(rows, ensure_ascii=False).encode())


class SourceRows:
    def __init__(self, source: Source) -> None:
        rows = json.loads(source.data)
        self.count = len(rows)
        self.cells = list(dict.fromkeys(Cell(*cell) for row in rows for cell in row))
        self._by_header = {(cell.header, cell.text) for cell in self.cells}
        self._by_target = {(cell.target, cell.text) for cell in self.cells if cell.target}

    @cached_property
    def title(self) -> str:
        titles = [cell for cell in self.cells if cell.target.endswith("_title.text")]
        titles.sort(key=lambda cell: cell.target != "instance.main_title.text")
        return fold(titles[0].text) if titles else ""

    @cached_property
    def barcodes(self) -> set[str]:
        return {cell.text for cell in self.cells if cell.target == "item.barcode.text"}

    def difference_from(self, other: SourceRows) -> Difference | None:
        """None if they say different things of one field. A column that was renamed or matched anew is no matter."""
        ours, theirs = self._cells_beyond(other), other._cells_beyond(self)
        contested = {cell.target for cell in ours} & {cell.target for cell in theirs}
        if contested - {"", NUMBER}:
            return None
        return Difference(len(ours) + len(theirs), NUMBER in contested)

    def fields_beyond(self, later: SourceRows) -> set[str]:
        """The fields, such as work.contribution, for which the later row has fewer cells."""
        ours, theirs = (Counter(cell.target for cell in one.cells) for one in (self, later))
        return {".".join(target.split(".")[:2]) for target in ours - theirs}

    def _cells_beyond(self, other: SourceRows) -> list[Cell]:
        by_header, by_target = other._by_header, other._by_target
        return [
            cell
            for cell in self.cells
            if (cell.header, cell.text) not in by_header and (cell.target, cell.text) not in by_target
        ]

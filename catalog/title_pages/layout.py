"""Where a text's words stand on its pictures, even after someone has corrected it."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from catalog.music.page.lines import Print
from catalog.music.text import clean
from catalog.music.words import Span
from catalog.pictures.transcript import transcript
from catalog.title_pages.models import Picture

# The picture's place among the page's; then left, top, width and height, as shares of it.
type Spot = tuple[int, float, float, float, float]

_MARGIN = 0.006


class Layout:
    def __init__(self, text: str, pictures: Sequence[Picture]) -> None:
        pages = [picture.as_read() for picture in pictures]
        read, prints = transcript(pages)
        self._lines = text.split("\n")
        self._boxes = [(place, line.box) for place, page in enumerate(pages) for line in page.lines]
        read_lines = [clean(line) for line in read.split("\n")]
        self._origins = _origins(self._lines, read_lines)
        self.prints: dict[int, Print] = {}
        for number, origin in self._origins.items():
            if origin in prints:
                # What a person has retyped is no longer in doubt.
                is_retyped = self._lines[number] != read_lines[origin]
                self.prints[number] = Print(prints[origin].size) if is_retyped else prints[origin]

    def spots(self, spans: Iterable[Span]) -> list[Spot]:
        """Only whole lines were located, so a word is placed by counting letters."""
        spots = []
        for start, end in spans:
            offset = 0
            for number, line in enumerate(self._lines):
                first, last = max(start - offset, 0), min(end - offset, len(line))
                offset += len(line) + 1
                if first < last and self._origins.get(number, len(self._boxes)) < len(self._boxes):
                    spots.append(self._spot(self._origins[number], first / len(line), last / len(line)))
        return spots

    def _spot(self, origin: int, first: float, last: float) -> Spot:
        place, (left, top, right, bottom) = self._boxes[origin]
        x, width = left + first * (right - left) - _MARGIN, (last - first) * (right - left) + 2 * _MARGIN
        return place, round(x, 4), round(top, 4), round(width, 4), round(bottom - top, 4)


def _origins(lines: list[str], read: list[str]) -> dict[int, int]:
    """For each line that came from a picture, its number as it was read."""
    origins: dict[int, int] = {}
    for change, start, stop, read_start, read_stop in SequenceMatcher(None, lines, read).get_opcodes():
        if change == "equal" or stop - start == read_stop - read_start:
            origins.update(zip(range(start, stop), range(read_start, read_stop), strict=True))
    return origins

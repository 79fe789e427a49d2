"""Joins the pieces of print into lines, in the order of reading."""

from dataclasses import dataclass

lazy import numpy as np

from catalog.pictures.geometry import Box, Pixels, ink_of
from catalog.pictures.pages import PictureLine
from catalog.pictures.recognition import Reading
from catalog.pictures.spacing import tidied

# In heights of the box. Print that stands further apart is in another column.
_WIDEST_SPACE = 1.5


@dataclass(frozen=True)
class Piece:
    box: Box
    strip: Pixels
    reading: Reading


def lines_of(pieces: list[Piece], width: int, height: int) -> tuple[PictureLine, ...]:
    lines = []
    for row in _rows([piece for piece in pieces if not _is_speck(piece.reading)]):
        for run in _runs(row):
            line = _line(run, width, height)
            if any(character.isalnum() for character in line.text):
                lines.append(line)
    return tuple(lines)


def _is_speck(reading: Reading) -> bool:
    letters = sum(character.isalnum() for character in reading.text)
    if letters <= 1:
        return not reading.text or reading.confidence < 0.85
    return letters <= 3 and reading.confidence < 0.5


def _rows(pieces: list[Piece]) -> list[list[Piece]]:
    rows: list[list[Piece]] = []
    for piece in sorted(pieces, key=lambda piece: piece.box.y):
        if rows and all(_side_by_side(piece.box, other.box) for other in rows[-1]):
            rows[-1].append(piece)
        else:
            rows.append([piece])
    return rows


def _side_by_side(one: Box, other: Box) -> bool:
    level = abs(one.y - other.y) < 0.4 * max(one.height, other.height)
    overlap = (one.width + other.width) / 2 - abs(one.x - other.x)
    return level and overlap < max(one.height, other.height)


def _runs(row: list[Piece]) -> list[list[Piece]]:
    runs: list[list[Piece]] = []
    for piece in sorted(row, key=lambda piece: piece.box.x):
        if runs and _runs_on(runs[-1][-1].box, piece.box):
            runs[-1].append(piece)
        else:
            runs.append([piece])
    return runs


def _runs_on(left: Box, right: Box) -> bool:
    lower, higher = sorted((left.height, right.height))
    return higher < 2.2 * lower and right.bounds()[0] - left.bounds()[2] < _WIDEST_SPACE * lower


def _line(run: list[Piece], width: int, height: int) -> PictureLine:
    corners = np.array([piece.box.bounds() for piece in run]) / (width, height, width, height)
    left, top = corners.min(axis=0).clip(0, 1)[:2].tolist()
    right, bottom = corners.max(axis=0).clip(0, 1)[2:].tolist()
    longest = max(run, key=lambda piece: piece.box.width)
    return PictureLine(
        text=tidied(" ".join(piece.reading.text for piece in run)),
        box=(left, top, right, bottom),
        size=_type_height(longest.strip) / height,
        confidence=min(piece.reading.confidence for piece in run),
    )


def _type_height(strip: Pixels) -> float:
    """From the top of the tall letters to the baseline, so that a "g" or a wide margin makes no line larger."""
    ink = (ink_of(strip) < 128).sum(axis=1)
    body = np.flatnonzero(ink >= 0.4 * np.percentile(ink, 85))
    top = int(body[0])
    while top > 0 and ink[top - 1] > 0.04 * ink.max():
        top -= 1
    return float(body[-1] - top + 1)

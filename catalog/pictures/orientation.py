"""Turns a page upright, by its print."""

lazy import numpy as np

from catalog.pictures import networks
from catalog.pictures.detection import find_boxes
from catalog.pictures.geometry import Box, Pixels, cut_out, resized, turned

# The height and width that the classifier takes.
_HEIGHT, _WIDTH = 48, 192


def upright(page: Pixels) -> tuple[Pixels, list[Box]]:
    """The page with level lines, and its boxes."""
    boxes = find_boxes(page)
    slope = _slope(boxes)
    if abs(slope) > 0.5:
        page, boxes = turned(page, boxes, slope)
    if _is_upside_down(page, boxes):
        page, boxes = turned(page, boxes, 180)
    if abs(slope) > 20:
        # The detector parts lines better when they are level.
        boxes = find_boxes(page)
    return page, [_levelled(box) for box in boxes]


def _slope(boxes: list[Box]) -> float:
    """That of the line which most of the print runs along. Words up a margin or round an arch do not move it."""
    lines = [box for box in boxes if box.width > 2 * box.height]

    def disagreement(slope: float) -> float:
        return sum(box.width * min(abs((box.slope - slope + 90) % 180 - 90), 10) for box in lines)

    return min((box.slope for box in lines), key=disagreement, default=0)


def _is_upside_down(page: Pixels, boxes: list[Box]) -> bool:
    level = [box for box in boxes if abs(box.slope) < 20]
    votes = []
    for box in sorted(level, key=lambda box: -box.width)[:8]:
        strip = cut_out(page, box)
        strip = resized(strip, box.width * _HEIGHT / box.height, _HEIGHT)
        for left in range(0, max(strip.shape[1] - _WIDTH // 2, 1), _WIDTH)[:3]:
            piece = strip[:, left : left + _WIDTH]
            # Asking both ways cancels the classifier's leaning in a script or a type that is strange to it.
            votes.append(_chance_of_inverted(piece) - _chance_of_inverted(piece[::-1, ::-1]))
    return bool(votes) and float(np.mean(votes)) > 0.1


def _chance_of_inverted(piece: Pixels) -> float:
    return float(networks.run(networks.TURN_CLASSIFIER, piece, padded_width=_WIDTH)[1])


def _levelled(box: Box) -> Box:
    """The shape of one or two letters says nothing of the way that they run."""
    if box.width > 2 * box.height or (box.width > 1.4 * box.height and abs(box.slope) < 10):
        return box
    left, top, right, bottom = box.bounds()
    return Box(box.x, box.y, right - left, bottom - top, 0)

"""Boxes of print, and turning and cutting the page that they are on."""

import math
from dataclasses import dataclass, replace
from typing import Any

lazy import cv2
lazy import numpy as np

# Rows of pixels: blue, green and red, or grey.
type Pixels = np.ndarray[Any, Any]


@dataclass(frozen=True)
class Box:
    """In pixels, by its centre. Its width runs along the print, at `slope` degrees clockwise from level."""

    x: float
    y: float
    width: float
    height: float
    slope: float

    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom."""
        cos, sin = abs(math.cos(math.radians(self.slope))), abs(math.sin(math.radians(self.slope)))
        across = (self.width * cos + self.height * sin) / 2
        down = (self.width * sin + self.height * cos) / 2
        return self.x - across, self.y - down, self.x + across, self.y + down


def turned(page: Pixels, boxes: list[Box], degrees: float) -> tuple[Pixels, list[Box]]:
    """Anticlockwise, on a sheet large enough to lose no corner. Print runs from left to right afterwards."""
    height, width = page.shape[:2]
    left, top, right, bottom = Box(0, 0, width, height, degrees).bounds()
    size = round(right - left), round(bottom - top)
    matrix = cv2.getRotationMatrix2D(((width - 1) / 2, (height - 1) / 2), degrees, 1)
    matrix[:, 2] += np.array([(size[0] - width) / 2, (size[1] - height) / 2])
    moved = []
    for box in boxes:
        x, y = matrix @ (box.x, box.y, 1)
        moved.append(replace(box, x=float(x), y=float(y), slope=(box.slope - degrees + 90) % 180 - 90))
    edge = np.median(np.concatenate([page[0], page[-1], page[:, 0], page[:, -1]]), axis=0)
    return cv2.warpAffine(page, matrix, size, flags=cv2.INTER_CUBIC, borderValue=edge.tolist()), moved


def cut_out(page: Pixels, box: Box) -> Pixels:
    """The box as a level strip."""
    size = max(round(box.width), 1), max(round(box.height), 1)
    matrix = cv2.getRotationMatrix2D((box.x, box.y), box.slope, 1)
    matrix[0, 2] += size[0] / 2 - box.x
    matrix[1, 2] += size[1] / 2 - box.y
    return cv2.warpAffine(page, matrix, size, flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)


def resized(pixels: Pixels, width: float, height: float) -> Pixels:
    method = cv2.INTER_AREA if height < pixels.shape[0] else cv2.INTER_CUBIC
    return cv2.resize(pixels, (max(round(width), 1), max(round(height), 1)), interpolation=method)


def ink_of(strip: Pixels) -> Pixels:
    """The strip in grey, as black print on white paper, whatever their colours."""
    grey = cv2.cvtColor(strip, cv2.COLOR_BGR2GRAY)
    middle, _ = cv2.threshold(grey, 0, 255, cv2.THRESH_OTSU)
    if np.median(np.concatenate([grey[0], grey[-1]])) <= middle:
        grey = 255 - grey
    ink, paper = np.percentile(grey, (2, 60))
    return np.asarray(np.clip((grey - ink) * 255 / max(paper - ink, 1), 0, 255), np.uint8)

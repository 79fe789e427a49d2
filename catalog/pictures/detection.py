"""Finds where the print is."""

lazy import cv2
lazy import numpy as np

from catalog.pictures import networks
from catalog.pictures.geometry import Box, Pixels, resized

_MOST_PIXELS = 1280 * 960
_LONGEST_SIDE = 1920
# A page of notes or of small advertisements must not take minutes.
_MOST_BOXES = 120


def find_boxes(page: Pixels) -> list[Box]:
    height, width = page.shape[:2]
    scale = min((_MOST_PIXELS / (width * height)) ** 0.5, _LONGEST_SIDE / max(width, height), 2)
    # The network takes sides that are multiples of 32.
    small = resized(page, max(round(width * scale / 32), 1) * 32, max(round(height * scale / 32), 1) * 32)
    likelihood = networks.run(networks.DETECTOR, small)[0]
    marked = cv2.dilate((likelihood > 0.3).astype(np.uint8), np.ones((2, 2), np.uint8))
    to_page = np.array([width / small.shape[1], height / small.shape[0]])
    boxes = []
    for outline in cv2.findContours(marked, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        if min(cv2.minAreaRect(outline)[1]) >= 3 and _mean_within(likelihood, outline) >= 0.5:
            boxes.append(_box_round((outline * to_page).astype(np.float32)))
    boxes.sort(key=lambda box: -box.width * box.height**2)
    return boxes[:_MOST_BOXES]


def _mean_within(likelihood: Pixels, outline: Pixels) -> float:
    left, top, width, height = cv2.boundingRect(outline)
    inside = np.zeros((height, width), np.uint8)
    cv2.drawContours(inside, [outline], 0, (1,), cv2.FILLED, offset=(-left, -top))
    return float(likelihood[top : top + height, left : left + width][inside > 0].mean())


def _box_round(outline: Pixels) -> Box:
    (x, y), (width, height), slope = cv2.minAreaRect(outline)
    if height > width:
        width, height, slope = height, width, slope + 90
    # The network marks only the core of a line, shrunk in proportion to its area over its perimeter.
    margin = 1.6 * width * height / (width + height)
    return Box(x, y, width + margin, height + margin, (slope + 90) % 180 - 90)

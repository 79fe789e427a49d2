"""Tells a picture that is out of focus."""

lazy import cv2
lazy import numpy as np

from catalog.pictures.geometry import Pixels, resized

_SIDE = 1000


def is_blurred(page: Pixels) -> bool:
    """In sharp print, most of the change from paper to ink happens within three pixels. A blank page is not blurred."""
    scale = min(_SIDE / max(page.shape[:2]), 1)
    grey = resized(cv2.cvtColor(page, cv2.COLOR_BGR2GRAY), page.shape[1] * scale, page.shape[0] * scale)
    near, far = _strongest_change(grey, 3), _strongest_change(grey, 31)
    return far > 20 and near < 0.55 * far


def _strongest_change(grey: Pixels, within: int) -> float:
    change = cv2.morphologyEx(grey, cv2.MORPH_GRADIENT, np.ones((within, within), np.uint8))
    return float(np.percentile(change, 99.95))

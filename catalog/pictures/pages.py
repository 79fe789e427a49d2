"""What was found in a picture."""

from dataclasses import dataclass


@dataclass(frozen=True)
class PictureLine:
    text: str
    # Left, top, right and bottom, as shares of the page's width and height.
    box: tuple[float, float, float, float]
    # The height of its type, as a share of the page's.
    size: float
    # From 0 to 1.
    confidence: float


@dataclass(frozen=True)
class PicturePage:
    # In the order of reading.
    lines: tuple[PictureLine, ...]
    # The thirteen figures of each ISMN or ISBN barcode.
    barcodes: tuple[str, ...]
    # An upright JPEG to show, without the camera's notes of time and place.
    image: bytes
    # What the person should know, such as that Greek needs another program.
    warning: str = ""

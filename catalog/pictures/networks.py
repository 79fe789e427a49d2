"""Runs the neural networks that come in rapidocr's wheel. OpenCV does it, so no other engine is needed."""

from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from threading import Lock

lazy import cv2
lazy import numpy as np

from catalog.pictures.geometry import Pixels

DETECTOR = "PP-OCRv6_det_small.onnx"
RECOGNISER = "PP-OCRv6_rec_small.onnx"
TURN_CLASSIFIER = "ch_ppocr_mobile_v2.0_cls_mobile.onnx"
# A network keeps its input between two calls.
_IN_USE = Lock()


def run(name: str, pixels: Pixels, padded_width: int = 0) -> Pixels:
    values = pixels.transpose(2, 0, 1).astype(np.float32) / 127.5 - 1
    padding = max(padded_width - pixels.shape[1], 0)
    values = np.pad(values, ((0, 0), (0, 0), (0, padding)))
    with _IN_USE:
        network = _network(name)
        network.setInput(np.ascontiguousarray(values[np.newaxis]))
        return np.array(network.forward()[0])


@cache
def alphabet() -> tuple[str, ...]:
    """The character of each of the recogniser's outputs. The first is none, and the last is the space."""
    # OpenCV does not give a model's metadata. It is a protobuf string after its key, at the file's end.
    entry = _path(RECOGNISER).read_bytes().rpartition(b"\x0a\x09character\x12")[2]
    length = 0
    for place, byte in enumerate(entry):
        length |= (byte & 0x7F) << (7 * place)
        if byte < 0x80:
            break
    return ("", *entry[place + 1 : place + 1 + length].decode().split("\n"), " ")


@cache
def _network(name: str) -> cv2.dnn.Net:
    # From bytes, since OpenCV cannot open every path on Windows.
    return cv2.dnn.readNetFromONNX(np.fromfile(_path(name), np.uint8))


def _path(name: str) -> Path:
    return Path(str(distribution("rapidocr").locate_file(f"rapidocr/models/{name}")))

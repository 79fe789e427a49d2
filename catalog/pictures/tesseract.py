"""Reads strips of Greek or Cyrillic print with the program tesseract."""

import os
import re
import subprocess
import unicodedata
from dataclasses import dataclass
from io import BytesIO

from django.utils.translation import gettext as _
lazy import numpy as np
lazy from PIL import Image

from catalog.errors import PartbookError
from catalog.pictures.geometry import Pixels, ink_of, resized

GREEK, RUSSIAN = "ell", "rus"
_MOST_SECONDS = 20
_MARGIN = 12
_WIDEST = 4000


class TesseractError(PartbookError):
    """It is not installed, lacks the language, or did not finish."""


@dataclass(frozen=True)
class Word:
    text: str
    # As shares of the strip's width.
    left: float
    right: float
    confidence: float


def read_strips(strips: list[Pixels], language: str, height: int) -> list[list[Word]]:
    """The words of each strip, drawn that many pixels high. All go in one call, as the pages of a TIFF."""
    if not strips:
        return []
    pictures = []
    for strip in strips:
        ink = ink_of(resized(strip, min(strip.shape[1] * height / strip.shape[0], _WIDEST), height))
        pictures.append(Image.fromarray(np.pad(ink, _MARGIN, constant_values=255)))
    pictures[0].save(tiff := BytesIO(), "TIFF", save_all=True, append_images=pictures[1:])
    words: list[list[Word]] = [[] for _strip in strips]
    for row in _mended_greek(_table(tiff.getvalue(), language)).splitlines():
        cells = row.split("\t")
        # A row of level 5 is a word.
        if cells[0] == "5" and cells[11].strip():
            number, left = int(cells[1]) - 1, int(cells[6]) - _MARGIN
            width = pictures[number].width - 2 * _MARGIN
            text = cells[11].strip()
            words[number].append(Word(text, left / width, (left + int(cells[8])) / width, float(cells[10]) / 100))
    return words


def _mended_greek(text: str) -> str:
    """Tesseract writes the micro sign for mu, and sees a breathing on a capital where the page has none at all."""
    text = unicodedata.normalize("NFD", text.replace("\N{MICRO SIGN}", "μ"))
    is_polytonic = len(re.findall("[α-ω][\u0300\u0313\u0314\u0342]", text)) >= 2
    if not is_polytonic:
        text = re.sub("[\u0313\u0314]", "", text)
        text = re.sub("[\u0300\u0342]", "\u0301", text)
    return unicodedata.normalize("NFC", text)


def _table(tiff: bytes, language: str) -> str:
    # Mode 7 takes each page for a single line.
    command = ["tesseract", "-", "-", "-l", language, "--psm", "7", "-c", "tessedit_do_invert=0", "tsv"]
    environment = os.environ | {"OMP_THREAD_LIMIT": "1"}
    try:
        done = subprocess.run(command, input=tiff, capture_output=True, env=environment, timeout=_MOST_SECONDS)
    except OSError as error:
        raise _not_installed() from error
    except subprocess.TimeoutExpired as error:
        raise _failed() from error
    if b"Failed loading language" in done.stderr:
        raise _not_installed()
    if done.returncode:
        raise _failed()
    return done.stdout.decode(errors="replace")


def _not_installed() -> TesseractError:
    return TesseractError(
        _(
            "Greek and Cyrillic letters cannot be read here. If the page has any, type them, or ask your administrator "
            "to install tesseract-ocr, tesseract-ocr-ell and tesseract-ocr-rus."
        )
    )


def _failed() -> TesseractError:
    return TesseractError(_("Reading Greek and Cyrillic letters failed. If the page has any, type them or try again."))

"""From the bytes of a picture or a PDF to the lines and barcodes of its pages."""

from dataclasses import replace
from io import BytesIO
from statistics import fmean

from django.utils.translation import gettext as _
lazy import numpy as np
lazy from PIL import Image

from catalog.errors import PartbookError
from catalog.pictures.barcodes import barcodes_in
from catalog.pictures.files import check_picture
from catalog.pictures.geometry import Pixels, cut_out
from catalog.pictures.layout import Piece, lines_of
from catalog.pictures.orientation import upright
from catalog.pictures.pages import PicturePage
from catalog.pictures.recognition import recognise
from catalog.pictures.scripts import in_their_scripts
from catalog.pictures.sharpness import is_blurred
from catalog.pictures.sheets import sheets_of

_SMALLEST_SIDE = 16
_SHOWN_SIDE = 1600


def read_picture(data: bytes) -> list[PicturePage]:
    """One page for a picture, and for a PDF those of its first few that have print. It takes seconds."""
    check_picture(data)
    pages, reasons = [], []
    for sheet in sheets_of(data):
        if min(sheet.size) < _SMALLEST_SIDE:
            continue
        page = _read_sheet(np.ascontiguousarray(np.asarray(sheet)[:, :, ::-1]))
        if page.lines or page.barcodes:
            pages.append(page)
        elif page.warning:
            reasons.append(page.warning)
    if not pages:
        blank = _("No words were found in the picture. Take one of the title page, in good light.")
        raise PartbookError(reasons[0] if reasons else blank)
    if reasons and not pages[0].warning:
        pages[0] = replace(pages[0], warning=_("A page of the PDF could not be read, and was left out."))
    return pages


def _read_sheet(sheet: Pixels) -> PicturePage:
    page, boxes = upright(sheet)
    strips = [cut_out(page, box) for box in boxes]
    readings, warning = in_their_scripts(strips, [recognise(strip) for strip in strips])
    pieces = [Piece(*parts) for parts in zip(boxes, strips, readings, strict=True)]
    lines = lines_of(pieces, page.shape[1], page.shape[0])
    if is_blurred(sheet):
        if readings and fmean(reading.confidence for reading in readings) >= 0.7:
            warning = warning or _("The picture is blurred, so small print may be missing or wrong. Check the text.")
        else:
            lines, warning = (), _("The picture is too blurred to read. Hold the camera still, and take it again.")
    return PicturePage(lines, barcodes_in(sheet), _jpeg(page), warning)


def _jpeg(page: Pixels) -> bytes:
    picture = Image.fromarray(page[:, :, ::-1])
    picture.thumbnail((_SHOWN_SIDE, _SHOWN_SIDE))
    picture.save(written := BytesIO(), "JPEG", quality=80)
    return written.getvalue()

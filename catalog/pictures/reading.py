"""From the bytes of a picture or a PDF to the lines and barcodes of its pages."""

from io import BytesIO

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
from catalog.pictures.sheets import sheets_of

_SHOWN_SIDE = 1600


def read_picture(data: bytes) -> list[PicturePage]:
    """One page for a picture, and for a PDF those of its first few that have print. It takes seconds."""
    check_picture(data)
    pages = []
    for sheet in sheets_of(data):
        page = _read_sheet(np.ascontiguousarray(np.asarray(sheet)[:, :, ::-1]))
        if page.lines or page.barcodes:
            pages.append(page)
    if not pages:
        raise PartbookError(_("No words were found in the picture. Take one of the title page, in good light."))
    return pages


def _read_sheet(sheet: Pixels) -> PicturePage:
    page, boxes = upright(sheet)
    pieces = []
    for box in boxes:
        strip = cut_out(page, box)
        pieces.append(Piece(box, strip, recognise(strip)))
    return PicturePage(lines_of(pieces, page.shape[1], page.shape[0]), barcodes_in(sheet), _jpeg(page))


def _jpeg(page: Pixels) -> bytes:
    picture = Image.fromarray(page[:, :, ::-1])
    picture.thumbnail((_SHOWN_SIDE, _SHOWN_SIDE))
    picture.save(written := BytesIO(), "JPEG", quality=80)
    return written.getvalue()

"""Turns a file into the pixels of its pages."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
lazy import pypdfium2
lazy from PIL import Image

from catalog.errors import PartbookError
from catalog.pictures import files

MOST_PDF_PAGES = 4
# Enough for a copyright line and for the bars of a barcode.
_LONGEST_SIDE = 2400


def sheets_of(data: bytes) -> Iterator[Image.Image]:
    if files.is_pdf(data):
        yield from _pdf_sheets(data)
    else:
        yield _photo(data)


def _photo(data: bytes) -> Image.Image:
    picture = files.open_photo(data)
    files.load_picture(picture, _LONGEST_SIDE * 3 // 4)
    return files.flattened(picture, (_LONGEST_SIDE, _LONGEST_SIDE))


def _pdf_sheets(data: bytes) -> Iterator[Image.Image]:
    try:
        with pypdfium2.PdfDocument(data) as document:
            for number in range(min(len(document), MOST_PDF_PAGES)):
                page = document[number]
                yield page.render(scale=_LONGEST_SIDE / max(page.get_size())).to_pil().convert("RGB")
    except pypdfium2.PdfiumError as error:
        if error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
            raise PartbookError(_("The PDF is locked with a password. Save it again without one.")) from error
        raise files.damaged() from error

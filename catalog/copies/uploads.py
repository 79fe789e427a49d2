"""What may be attached to a copy. The bytes decide, never the file's name or the type that the browser states."""

from dataclasses import dataclass
from io import BytesIO

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
lazy from PIL import Image

from catalog.errors import PartbookError
from catalog.pictures import files

MOST_MEGABYTES = files.MOST_MEGABYTES
PDF = "application/pdf"
EXTENSIONS = {PDF: "pdf", "image/jpeg": "jpg", "image/png": "png", "image/webp": "webp", "image/tiff": "tif"}
# Phones write MPO, which is JPEG with further pictures after the first.
_MEDIA_TYPES = {
    "JPEG": "image/jpeg",
    "MPO": "image/jpeg",
    "PNG": "image/png",
    "WEBP": "image/webp",
    "TIFF": "image/tiff",
}
# The box that it must fit and the most bytes, so that a page of twenty thumbnails stays light.
_COVER = ((360, 540), 40_000)
_THUMBNAIL = ((88, 132), 2_000)


@dataclass(frozen=True)
class Upload:
    data: bytes
    media_type: str
    thumbnail: bytes = b""


def read_scan(file: UploadedFile[bytes] | None) -> Upload:
    """It is kept byte for byte."""
    data = _bytes_of(file)
    if not files.is_pdf(data):
        picture = _picture(data, _("A scan must be a PDF, JPEG, PNG, WebP or TIFF file. This is none of them."))
        return Upload(data, _MEDIA_TYPES[picture.format or ""])
    if b"%%EOF" not in data[-4096:]:
        raise files.damaged()
    return Upload(data, PDF)


def read_cover(file: UploadedFile[bytes] | None) -> Upload:
    """It is drawn afresh, upright and small, which also leaves out the camera's notes of time and place."""
    picture = _picture(_bytes_of(file), _("A cover must be a JPEG, PNG, WebP or TIFF picture. This is none of them."))
    flat = files.flattened(picture, _COVER[0])
    return Upload(_webp(flat, *_COVER), "image/webp", _webp(flat, *_THUMBNAIL))


def _bytes_of(file: UploadedFile[bytes] | None) -> bytes:
    if file is None:
        raise PartbookError(_("Choose a file first."))
    files.check_size(file.size or 0, MOST_MEGABYTES)
    return bytes(file.read())


def _picture(data: bytes, not_a_picture: str) -> Image.Image:
    picture = files.open_picture(data, not_a_picture)
    files.load_picture(picture, 1080)
    return picture


def _webp(picture: Image.Image, box: tuple[int, int], most_bytes: int) -> bytes:
    picture.thumbnail(box)
    for quality in (80, 60, 40, 20, 5):
        picture.save(written := BytesIO(), "WEBP", quality=quality)
        if written.tell() <= most_bytes:
            break
    return written.getvalue()

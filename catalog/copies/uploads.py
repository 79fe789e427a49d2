"""What may be attached to a copy. The bytes decide, never the file's name or the type that the browser states."""

import struct
import warnings
from dataclasses import dataclass
from io import BytesIO

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
lazy from PIL import Image, ImageOps, UnidentifiedImageError

from catalog.errors import PartbookError

MOST_MEGABYTES = 50
MOST_MEGAPIXELS = 80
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
    if not _is_pdf(data):
        picture = _picture(data, _("A scan must be a PDF, JPEG, PNG, WebP or TIFF file. This is none of them."))
        return Upload(data, _MEDIA_TYPES[picture.format or ""])
    if b"%%EOF" not in data[-4096:]:
        raise _damaged()
    return Upload(data, PDF)


def read_cover(file: UploadedFile[bytes] | None) -> Upload:
    """It is drawn afresh, upright and small, which also leaves out the camera's notes of time and place."""
    picture = _picture(_bytes_of(file), _("A cover must be a JPEG, PNG, WebP or TIFF picture. This is none of them."))
    picture = ImageOps.exif_transpose(picture)
    if picture.mode.startswith("I"):
        # Sixteen bits of grey would be cut off at white.
        picture = picture.convert("I").point(lambda grey: grey / 256).convert("L")
    picture = picture.convert("RGBA")
    picture.thumbnail(_COVER[0])
    flat = Image.new("RGB", picture.size, "white")
    flat.paste(picture, mask=picture)
    return Upload(_webp(flat, *_COVER), "image/webp", _webp(flat, *_THUMBNAIL))


def _bytes_of(file: UploadedFile[bytes] | None) -> bytes:
    if file is None:
        raise PartbookError(_("Choose a file first."))
    if not file.size:
        raise PartbookError(_("The file is empty."))
    if file.size > MOST_MEGABYTES * 2**20:
        raise PartbookError(_("The file is too large. The limit is %(limit)s MB.") % {"limit": MOST_MEGABYTES})
    return bytes(file.read())


def _is_pdf(data: bytes) -> bool:
    return data[:1024].removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"%PDF-")


def _picture(data: bytes, not_a_picture: str) -> Image.Image:
    too_large = _("The picture has too many pixels. The limit is %(limit)s million.") % {"limit": MOST_MEGAPIXELS}
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            picture = Image.open(BytesIO(data), formats=["JPEG", "PNG", "WEBP", "TIFF"])
        if picture.width * picture.height > MOST_MEGAPIXELS * 10**6:
            raise PartbookError(too_large)
        picture.draft(None, (1080, 1080))
        picture.load()
    except UnidentifiedImageError as error:
        raise PartbookError(not_a_picture) from error
    except Image.DecompressionBombError as error:
        raise PartbookError(too_large) from error
    except (OSError, ValueError, SyntaxError, EOFError, struct.error) as error:
        raise _damaged() from error
    return picture


def _damaged() -> PartbookError:
    return PartbookError(_("The file is damaged or incomplete. Scan or save it again."))


def _webp(picture: Image.Image, box: tuple[int, int], most_bytes: int) -> bytes:
    picture.thumbnail(box)
    for quality in (80, 60, 40, 20, 5):
        picture.save(written := BytesIO(), "WEBP", quality=quality)
        if written.tell() <= most_bytes:
            break
    return written.getvalue()

"""Checks and opens a picture's file. The bytes decide, never its name or the type that the browser states."""

import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from io import BytesIO

from django.utils.translation import gettext as _
lazy import pillow_heif
lazy from PIL import Image, ImageOps, UnidentifiedImageError

from catalog.errors import PartbookError

MOST_MEGABYTES = 50
MOST_MEGAPIXELS = 80
_PHOTOS_EXTRA = ("cv2", "pillow_heif", "pypdfium2", "rapidocr", "zxingcpp")
_SIGNATURES = (b"\xff\xd8\xff", b"\x89PNG\r\n\x1a\n", b"II*\0", b"MM\0*")
_HEIC_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1")


def is_picture(data: bytes) -> bool:
    """Whether it starts as a JPEG, PNG, HEIC, WebP, TIFF or PDF does."""
    is_webp = data.startswith(b"RIFF") and data[8:12] == b"WEBP"
    return data.startswith(_SIGNATURES) or is_webp or _is_heic(data) or is_pdf(data)


def is_pdf(data: bytes) -> bool:
    return data[:1024].removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"%PDF-")


def check_picture(data: bytes) -> None:
    """Refuses what could not be read. It decodes no pixels, so it is quick enough for the web process."""
    check_size(len(data), MOST_MEGABYTES)
    if not is_picture(data):
        raise PartbookError(_("A picture must be a JPEG, PNG, HEIC, WebP, TIFF or PDF file. This is none of them."))
    if not all(find_spec(module) for module in _PHOTOS_EXTRA):
        raise PartbookError(
            _("Reading pictures is not installed. Ask your administrator to install Partbook as “partbook[photos]”.")
        )
    if not is_pdf(data):
        open_photo(data)


def check_size(size: int, most_megabytes: int) -> None:
    if not size:
        raise PartbookError(_("The file is empty."))
    if size > most_megabytes * 2**20:
        raise PartbookError(_("The file is too large. The limit is %(limit)s MB.") % {"limit": most_megabytes})


def open_photo(data: bytes) -> Image.Image:
    """As `open_picture`, and HEIC too, which needs the `photos` extra."""
    if not _is_heic(data):
        return open_picture(data, str(damaged()))
    pillow_heif.register_heif_opener()
    return open_picture(data, str(damaged()), ("HEIF",))


def open_picture(
    data: bytes, not_a_picture: str, formats: tuple[str, ...] = ("JPEG", "PNG", "WEBP", "TIFF")
) -> Image.Image:
    """Only its head is read, until `load_picture`."""
    with _decoding():
        try:
            picture = Image.open(BytesIO(data), formats=formats)
        except UnidentifiedImageError as error:
            raise PartbookError(not_a_picture) from error
    if picture.width * picture.height > MOST_MEGAPIXELS * 10**6:
        raise _too_many_pixels()
    return picture


def load_picture(picture: Image.Image, least_side: int) -> None:
    """A large JPEG is decoded at a fraction of its size, but keeps at least that many pixels each way."""
    with _decoding():
        picture.draft(None, (least_side, least_side))
        picture.load()


def flattened(picture: Image.Image, box: tuple[int, int]) -> Image.Image:
    """Drawn afresh on white to fit the box, turned as the camera says, without its notes of time and place."""
    with _decoding():
        ImageOps.exif_transpose(picture, in_place=True)
        if picture.mode.startswith("I"):
            # Sixteen bits of grey would be cut off at white.
            picture = picture.convert("I").point(lambda grey: grey / 256).convert("L")
        mode = "L" if picture.mode in ("1", "L") else "RGB"
        if picture.has_transparency_data:
            mode = "RGBA"
        if picture.mode != mode:
            picture = picture.convert(mode)
        picture.thumbnail(box)
    flat = Image.new("RGB", picture.size, "white")
    flat.paste(picture, mask=picture if mode == "RGBA" else None)
    return flat


def damaged() -> PartbookError:
    return PartbookError(_("The file is damaged or incomplete. Scan or save it again."))


def _is_heic(data: bytes) -> bool:
    return data[4:8] == b"ftyp" and data[8:12] in _HEIC_BRANDS


def _too_many_pixels() -> PartbookError:
    return PartbookError(
        _("The picture has too many pixels. The limit is %(limit)s million.") % {"limit": MOST_MEGAPIXELS}
    )


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            yield
    except Image.DecompressionBombError as error:
        raise _too_many_pixels() from error
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError, struct.error) as error:
        raise damaged() from error

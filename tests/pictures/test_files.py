import numpy as np
import pillow_heif
import pytest
from PIL import Image, ImageOps

from catalog.errors import PartbookError
from catalog.pictures import files
from catalog.pictures.reading import read_picture
from catalog.pictures.sheets import MOST_PDF_PAGES, sheets_of
from tests.pictures.drawing import page, pdf, saved

pillow_heif.register_heif_opener()


def made(kind):
    if kind == "transparent":
        return saved(page(paper=(0, 0, 0, 0), mode="RGBA"))
    if kind == "sixteen bits":
        return saved(Image.fromarray(np.asarray(page(mode="L")).astype(np.uint16) * 250 + 1000))
    if kind == "turned by the camera":
        notes = Image.Exif()
        notes[0x0112] = 6
        return saved(page().rotate(90, expand=True), "JPEG", exif=notes)
    return saved(page(), kind)


def locked_pdf():
    lock = b"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <%s> /U <%s> >> /Root" % (b"11" * 32, b"22" * 32)
    return pdf(page()).replace(b"/Root", lock)


@pytest.mark.parametrize(
    "kind", ["JPEG", "PNG", "HEIF", "WEBP", "TIFF", "PDF", "transparent", "sixteen bits", "turned by the camera"]
)
def test_every_kind_of_file_gives_the_same_page(kind):
    data = made(kind)
    assert files.is_picture(data)
    files.check_picture(data)
    [sheet] = sheets_of(data)
    assert sheet.width > sheet.height
    difference = np.asarray(ImageOps.grayscale(sheet).resize((400, 300)), float) - np.asarray(page(mode="L"))
    assert np.percentile(abs(difference), 99) < 60


def test_only_the_first_pages_of_a_pdf_are_taken():
    assert len(list(sheets_of(pdf(*[page()] * 6)))) == MOST_PDF_PAGES


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: b"", "The file is empty"),
        (lambda: b"Sonata for flute", "This is none of them"),
        (lambda: saved(page(), "GIF"), "This is none of them"),
        (lambda: made("JPEG") + bytes(files.MOST_MEGABYTES * 2**20), "The limit is 50 MB"),
        (lambda: saved(Image.new("1", (9000, 9000))), "too many pixels"),
        (lambda: made("PNG")[:12], "damaged"),
    ],
)
def test_a_bad_file_is_refused_before_it_is_read(make, reason):
    with pytest.raises(PartbookError, match=reason):
        files.check_picture(make())


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "HEIF", "WEBP", "TIFF", "PDF"])
def test_half_a_file_is_called_damaged(kind):
    data = made(kind)
    with pytest.raises(PartbookError, match="damaged"):
        read_picture(data[: len(data) // 2])


def test_a_locked_pdf_is_refused():
    with pytest.raises(PartbookError, match="password"):
        read_picture(locked_pdf())


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setattr(files, "find_spec", lambda module: None)
    with pytest.raises(PartbookError, match=r"partbook\[photos\]"):
        read_picture(made("PNG"))

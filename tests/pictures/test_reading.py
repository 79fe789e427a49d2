import tomllib
from io import BytesIO

import numpy as np
import pytest
import zxingcpp
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from catalog.errors import PartbookError
from catalog.pictures.reading import read_picture
from tests.pictures.drawing import WORDS, page, pdf, saved


def texts(found):
    return [line.text for line in found.lines]


def photo(shared, number):
    return (shared / f"evaluation/photos/{number:02}.jpg").read_bytes()


def barcode(number):
    bars = zxingcpp.create_barcode(number, zxingcpp.BarcodeFormat.EAN13).to_image(scale=3)
    return Image.fromarray(np.asarray(bars))


@pytest.mark.parametrize(("number", "degrees"), [(5, 0), (29, 0), (28, 180)], ids=["Czech", "Greek", "Russian"])
def test_a_photograph_is_read_letter_for_letter(shared, number, degrees):
    truth = tomllib.loads((shared / "evaluation/pages.toml").read_text("utf-8"))["page"][number - 1]["text"]
    [found] = read_picture(saved(Image.open(BytesIO(photo(shared, number))).rotate(degrees), "TIFF"))
    assert (texts(found), found.warning) == (truth.splitlines(), "")


@pytest.mark.parametrize("degrees", [0, 8, 90, 180, 270])
def test_a_page_is_turned_upright(degrees):
    notes = Image.Exif()
    notes[0x010F] = "Camera maker"
    turned = page().rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor="white")
    [found] = read_picture(saved(turned, "JPEG", exif=notes))
    assert texts(found) == WORDS
    name, title, scoring = found.lines
    assert name.box[3] < title.box[1] < title.box[3] < scoring.box[1]
    assert title.size > 1.4 * max(name.size, scoring.size)
    assert min(line.confidence for line in found.lines) > 0.8
    shown = Image.open(BytesIO(found.image))
    assert (shown.format, shown.width > shown.height, dict(shown.getexif())) == ("JPEG", True, {})


def test_columns_stay_apart_in_light_print_on_a_dark_cover():
    cover = page(["", "Op.12"], "navy", "white")
    for left, words in ((10, "Leipzig"), (310, "London")):
        ImageDraw.Draw(cover).text((left, 240), words, "white", ImageFont.load_default(20))
    assert texts(read_picture(saved(cover))[0]) == ["Op. 12", "Leipzig", "London"]


def test_a_blank_page_of_a_pdf_is_skipped():
    [found] = read_picture(pdf(page([]), page()))
    assert (texts(found), found.warning) == (WORDS, "")


def test_barcodes_alone_are_enough_and_a_shops_own_is_left_out():
    back = Image.new("L", (400, 700), "white")
    for place, number in enumerate(["9790260000438", "4006381333931", "9780306406157"]):
        back.paste(barcode(number), (30, 20 + 230 * place))
    assert set(read_picture(saved(back))[0].barcodes) == {"9790260000438", "9780306406157"}


@pytest.mark.parametrize(
    ("picture", "reason"),
    [
        (page([]), "No words"),
        (Image.new("L", (5000, 2)), "No words"),
        (page().filter(ImageFilter.GaussianBlur(6)), "too blurred"),
    ],
)
def test_a_page_that_cannot_be_read_is_refused(picture, reason):
    with pytest.raises(PartbookError, match=reason):
        read_picture(saved(picture))


@pytest.mark.parametrize(("number", "missing"), [(7, "PATH"), (8, "TESSDATA_PREFIX")], ids=["program", "language"])
def test_without_tesseract_look_alikes_are_doubted(shared, monkeypatch, tmp_path, number, missing):
    monkeypatch.setenv(missing, str(tmp_path))
    [found] = read_picture(photo(shared, number))
    assert "install tesseract-ocr" in found.warning
    assert max(line.confidence for line in found.lines) <= 0.5


def test_a_latin_page_needs_no_tesseract(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    [found] = read_picture(saved(page()))
    assert (texts(found), found.warning) == (WORDS, "")


def test_a_slightly_blurred_page_is_read_with_a_warning():
    [found] = read_picture(saved(page().filter(ImageFilter.GaussianBlur(2))))
    assert "Three Romances" in texts(found)
    assert "small print may be missing" in found.warning

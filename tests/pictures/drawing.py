from io import BytesIO

from PIL import Image, ImageDraw, ImageFont

WORDS = ["Clara Schumann", "Three Romances", "for violin and piano"]


def page(lines=WORDS, paper="white", ink="black", mode="RGB"):
    picture = Image.new(mode, (400, 300), paper)
    for number, line in enumerate(lines):
        font = ImageFont.load_default(40 if number == 1 else 24)
        ImageDraw.Draw(picture).text((200, 60 + 80 * number), line, ink, font, anchor="mm")
    return picture


def saved(picture, kind="PNG", **options):
    picture.save(written := BytesIO(), kind, **options)
    return written.getvalue()


def pdf(*pages):
    return saved(pages[0], "PDF", save_all=True, append_images=pages[1:])

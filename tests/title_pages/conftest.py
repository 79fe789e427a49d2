"""Most tests here are about what happens around the reading of a picture, so a picture carries its own text."""

from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from catalog.errors import PartbookError
from catalog.jobs.attempts import attempt
from catalog.jobs.models import Job
from catalog.pictures.pages import PictureLine, PicturePage
from catalog.title_pages import reading


def picture_of(text, name="page.png"):
    notes = PngInfo()
    notes.add_text("text", text)
    Image.new("L", (600, 800), "white").save(written := BytesIO(), "PNG", pnginfo=notes)
    return SimpleUploadedFile(name, written.getvalue())


def read_its_text(data):
    text = Image.open(BytesIO(data)).info["text"]
    if text == "blurred":
        raise PartbookError("The picture is blurred.")
    if text == "fault":
        raise ValueError(text)
    lines = []
    for place, line in enumerate(text.split("\n"), 1):
        lines.append(PictureLine(line, (0.2, place / 10, 0.8, place / 10 + 0.05), 0.03, 1))
    return [PicturePage(tuple(lines), (), b"the picture")]


def run_jobs(lane):
    for job in Job.objects.due().filter(lane=lane):
        attempt(job)
        job.refresh_from_db()
        assert job.state == "done", job.error


def form_on(client, address):
    """As the browser would send it."""
    form = {}
    for name, value in html.fromstring(client.get(address).text).get_element_by_id("start").form_values():
        form.setdefault(name, []).append(value)
    return form


@pytest.fixture
def client(client_of, monkeypatch):
    monkeypatch.setattr(reading, "read_picture", read_its_text)
    return client_of("cataloguer")


@pytest.fixture
def photograph(client):
    """Gives the address of the check screen."""

    def send(*texts):
        address = client.post("/title-pages/", {"pictures": [picture_of(text) for text in texts]}).url
        run_jobs("pictures")
        return address

    return send

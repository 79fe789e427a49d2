import random
from io import BytesIO

import pytest
from PIL import Image

from catalog.copies import attaching, uploads
from catalog.copies.models import StoredFile
from catalog.records.publishing import publish, withdraw
from catalog.records.record import Record
from tests.making import LIBRARY, change, graph, make_record
from tests.pages.files import PDF, picture, send


@pytest.fixture
def record(library):
    return make_record(item={"barcode": "1"}, published=True)


@pytest.fixture
def desk(client_of):
    return client_of("cataloguer")


def last_file():
    return "/" + StoredFile.objects.latest("pk").path


def test_a_file_is_public_from_the_approval_that_adds_it_to_the_one_that_removes_it(record, desk, client, supervisor):
    copy, page = record.items[0], f"/{record.main_resource.path}"
    assert "Not yet approved" in send(desk, copy, "scan", PDF, caption="<b>Violin</b> part").text
    assert (client.get(last_file()).status_code, desk.get(last_file()).getvalue()) == (404, PDF)
    assert "Violin" not in client.get(page).text

    publish(record.main_resource, supervisor)
    assert client.get(last_file()).getvalue() == PDF
    assert f'href="{last_file()}">Scan: &lt;b&gt;Violin&lt;/b&gt; part' in client.get(page).text

    desk.post(f"/records/{copy.identifier}/files/", {"remove": last_file()[1:]})
    assert client.get(last_file()).status_code == 200
    publish(record.main_resource, supervisor)
    assert client.get(last_file()).status_code == 404


def test_a_supervisor_sees_a_new_file_as_a_change_to_review(record, desk, client_of):
    send(desk, record.items[0], "cover", picture(), "front.jpg")
    page = client_of("supervisor").get(f"/review/{record.main_resource.identifier}/").text
    assert "<ins>front.jpg (Anyone)</ins>" in page
    assert f"/records/{record.items[0].identifier}/files/" in page


def test_withdrawal_closes_a_file_even_to_a_browser_that_has_it(record, desk, client, supervisor):
    send(desk, record.items[0], "cover", picture())
    publish(record.main_resource, supervisor)
    known = {"If-None-Match": client.get(last_file())["ETag"]}
    assert client.get(last_file(), headers=known).status_code == 304
    withdraw(record.main_resource, supervisor)
    assert {client.get(last_file() + query, headers=known).status_code for query in ("", "?small")} == {404}


@pytest.mark.parametrize("level", [0, 1, 2])
@pytest.mark.parametrize(
    ("conditions", "is_open"),
    [
        (["Reading room only"], False),
        (["OPEN ACCESS.", "ελευθερη προσβαση"], True),
        (["Open access", "Hire material"], False),
        (["Open access from 2090"], False),
    ],
)
def test_conditions_at_any_level_decide_who_sees_a_scan(record, desk, client, supervisor, level, conditions, is_open):
    send(desk, record.items[0], "scan", picture())
    change(record.resources[level], supervisor, access_conditions=conditions)
    publish(record.main_resource, supervisor)
    assert client.get(last_file()).status_code == (200 if is_open else 404)
    assert (last_file() in client.get(f"/{record.main_resource.path}").text) == is_open
    assert ("Only staff can see it" in desk.get(f"/records/{record.items[0].identifier}/files/").text) != is_open
    assert desk.get(last_file()).status_code == 200


def test_lifting_a_restriction_in_a_draft_opens_nothing(record, desk, client, supervisor):
    send(desk, record.items[0], "scan", PDF)
    change(record.items[0], supervisor, access_conditions="Reading room only")
    publish(record.main_resource, supervisor)
    change(record.items[0], supervisor, access_conditions=[])
    assert client.get(last_file()).status_code == 404


@pytest.mark.parametrize(
    ("data", "media_type", "disposition"),
    [
        (PDF, "application/pdf", "attachment"),
        (picture("TIFF", (20, 20)), "image/tiff", "attachment"),
        (picture("PNG") + b"<script>alert(1)</script>", "image/png", "inline"),
        (picture("WEBP"), "image/webp", "inline"),
    ],
    ids=["pdf", "tiff", "png", "webp"],
)
def test_a_scan_is_served_as_what_its_bytes_are_and_never_as_a_page(record, desk, data, media_type, disposition):
    send(desk, record.items[0], "scan", data, "page.html")
    answer = desk.get(last_file())
    assert (answer.getvalue(), answer["Content-Type"]) == (data, media_type)
    assert answer["Content-Disposition"].startswith(disposition)
    assert answer["X-Content-Type-Options"] == "nosniff"
    assert {"sandbox", "default-src 'none'"} <= set(answer["Content-Security-Policy"].split("; "))


@pytest.mark.parametrize(
    ("kind", "data", "reason"),
    [
        ("scan", b"<html><script>alert(1)</script>%PDF-1.4 %%EOF", "This is none of them"),
        ("cover", b'<svg xmlns="http://www.w3.org/2000/svg"/>', "This is none of them"),
        ("cover", PDF, "A cover must be"),
        ("scan", b"", "The file is empty"),
        ("scan", PDF[:5000], "damaged or incomplete"),
        ("cover", picture()[:2000], "damaged or incomplete"),
        ("scan", picture("PNG", (9000, 9000), "1", 0), "too many pixels"),
        ("scan", PDF * 2, "The limit is 2 MB"),
    ],
    ids=["html", "svg", "pdf cover", "empty", "cut pdf", "cut jpeg", "huge", "long"],
)
def test_a_bad_file_is_refused_with_its_cause(record, desk, monkeypatch, kind, data, reason):
    monkeypatch.setattr(uploads, "MOST_MEGABYTES", 2)
    assert reason in send(desk, record.items[0], kind, data, "cover.jpg").text
    assert (StoredFile.objects.count(), Record.of(record.main_resource).changed) == (0, [])


def test_a_cover_is_upright_light_and_without_the_cameras_notes(record, desk):
    notes = Image.Exif()
    notes[0x0112], notes[0x010F] = 6, "Camera maker"
    noise = Image.frombytes("RGB", (800, 600), random.Random(1).randbytes(800 * 600 * 3))
    noise.save(photo := BytesIO(), "JPEG", exif=notes)
    send(desk, record.items[0], "cover", photo.getvalue())
    large, small = (desk.get(last_file() + query).getvalue() for query in ("", "?small"))
    assert [Image.open(BytesIO(one)).size for one in (large, small)] == [(360, 480), (88, 117)]
    assert (len(large) <= 40_000, len(small) <= 2_000, b"Camera maker" in large) == (True, True, False)


@pytest.mark.parametrize(
    ("kind", "mode", "colour", "grey"),
    [("PNG", "RGBA", (0, 0, 0, 0), 255), ("TIFF", "I;16", 32768, 128), ("JPEG", "CMYK", (0, 0, 0, 255), 0)],
)
def test_a_cover_keeps_its_look_whatever_the_scanner_wrote(record, desk, kind, mode, colour, grey):
    send(desk, record.items[0], "cover", picture(kind, (40, 40), mode, colour))
    shown = Image.open(BytesIO(desk.get(last_file()).getvalue())).convert("L")
    assert shown.getpixel((20, 20)) == pytest.approx(grey, abs=3)


def test_sending_a_file_twice_attaches_it_once_and_scans_have_a_limit(record, desk, monkeypatch):
    monkeypatch.setattr(attaching, "MOST_SCANS", 1)
    for caption in ("First", "Second"):
        send(desk, record.items[0], "scan", PDF, caption=caption)
    assert "at most 1 scans" in send(desk, record.items[0], "scan", picture()).text
    assert Record.of(record.main_resource).items[0].draft.texts("scan", "target") == ["Second"]
    assert StoredFile.objects.count() == 1


def test_a_record_with_files_can_still_be_edited_and_exported(record, desk, supervisor):
    send(desk, record.items[0], "scan", PDF)
    change(record.items[0], supervisor, shelf_mark="M 1")
    publish(record.main_resource, supervisor)
    assert LIBRARY[last_file()[1:]] in set(graph().objects(LIBRARY[record.items[0].path]))
    pages = [f"/records/{record.items[0].identifier}/{page}" for page in ("", "history/", "graph/")]
    pages += [f"/export/published/{record.main_resource.identifier}/?format={name}" for name in ("marcxml", "csv")]
    assert {desk.get(page).status_code for page in pages} == {200}

from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from catalog.jobs.models import Job
from catalog.records.models import Resource
from catalog.title_pages import receiving
from catalog.title_pages.models import Picture, Pile, TitlePage
from catalog.title_pages.piles import heaps_of
from tests.making import make_record
from tests.title_pages.conftest import picture_of, run_jobs

ISMN = "9790003027869"
SONATA = "Ludwig van Beethoven\nSonate cis-Moll op. 27 Nr. 2\nfür Klavier"


@pytest.fixture
def add(client):
    address = client.post("/piles/").url
    return lambda **form: client.post(f"{address}add/", form, headers={"HX-Request": "true"})


def heaps():
    return {heap.key: [page.name for page in heap.pages] for heap in heaps_of(Pile.objects.get())}


def take(client, name):
    page = TitlePage.objects.get(name=name)
    for _click in range(2):
        assert client.post(f"/title-pages/{page.pk}/take/").status_code == 204
    return TitlePage.objects.get(name=name).resource


def test_a_pile_is_sorted_past_its_bad_pictures_and_each_score_takes_one_click(examples, client, add):
    ours = make_record(instance={"main_title": "Twelve studies", "ismn": ISMN})
    add(picture=SimpleUploadedFile("letter", b"Dear Sir"))
    texts = {"blurred": "blurred", "fault": "fault", "sonata": SONATA, "elegy": "Gabriel Fauré\nÉlégie op. 24"}
    for name, text in texts.items():
        add(picture=picture_of(text, name))
    add(barcode=ISMN)
    assert Job.objects.count() == 1
    run_jobs("piles")
    scanned = f"ISMN {ISMN}"
    unread = ["letter", "blurred", "fault"]
    assert heaps() == {"edition": [scanned], "music": ["sonata"], "new": ["elegy"], "unread": unread}
    assert "The picture is blurred." in client.get(Pile.objects.get().get_absolute_url()).text

    before = Resource.objects.count()
    assert take(client, scanned).parent == ours.instance
    assert take(client, "sonata").parent == examples[2].work
    assert take(client, "elegy").parent.draft.first("opus_number") == "op. 24"
    assert Resource.objects.count() == before + 1 + 2 + 3


def test_the_second_of_two_new_twins_becomes_a_copy(client, add):
    for name in ("first", "second"):
        add(picture=picture_of(f"Sonate\nISMN {ISMN}", name))
    run_jobs("piles")
    edition = take(client, "first")
    assert take(client, "second").parent == edition


def test_an_unknown_barcode_makes_a_draft_without_a_made_up_title(client, add):
    add(barcode=ISMN)
    edition = take(client, f"ISMN {ISMN}").draft
    assert (edition.first("ismn"), edition.rows("main_title")) == (ISMN, [])


def test_a_single_picture_does_not_wait_for_a_pile(add, photograph):
    add(picture=picture_of(SONATA))
    photograph("Sonate")
    assert list(TitlePage.objects.order_by("pk").values_list("is_waiting", flat=True)) == [True, False]


def test_a_picture_that_has_twice_killed_its_process_is_given_up(add):
    add(picture=picture_of(SONATA, "deadly"))
    Picture.objects.update(attempts=2)
    add(picture=picture_of(SONATA, "sound"))
    run_jobs("piles")
    assert heaps() == {"new": ["sound"], "unread": ["deadly"]}


def test_a_wrong_barcode_a_repeated_request_and_one_too_many_add_nothing(add, monkeypatch):
    monkeypatch.setattr(receiving, "MOST_IN_A_PILE", 1)
    token = uuid4()
    assert "no ISMN or ISBN" in add(barcode="9790003027860").text
    assert [add(barcode=ISMN, token=token).status_code for _ in range(2)] == [204, 204]
    assert "at most 1 scores" in add(barcode=ISMN).text
    assert TitlePage.objects.count() == 1

import pytest

from catalog.records.models import Resource
from catalog.records.record import Record
from tests.making import link, make_record


@pytest.fixture
def duplicate(client_of):
    def press(record, **button):
        client_of("cataloguer").post(f"/records/{record.main_resource.identifier}/duplicate/", button)
        return Record.of(Resource.objects.latest("pk"))

    return press


@pytest.fixture
def record(library):
    other = make_record()
    work = {
        "preferred_title": "Träumerei",
        "variant_title": "Dreaming",
        "contribution": {"agent": "Schumann, Robert", "role": "composer"},
        "performers": "guitar",
        "original_medium": "piano",
        "opus_number": "op. 15, no. 7",
        "serial_number": "no. 7",
        "thematic_number": "WoO 1",
        "key": "F major",
        "duration": "3:00",
        "origin_date": "1838",
        "history": "Written for Clara",
        "identifier": "Q123",
        "arrangement_of": link(other.work),
        "part_of": {"target": {"label": "Kinderszenen"}},
    }
    edition = {
        "main_title": "Träumerei",
        "subtitle": "op. 15 Nr. 7",
        "publication": "Schott",
        "series": {"text": "Gitarren-Archiv", "number": "12"},
        "dimensions": "30 cm",
        "key": {"term": "D major", "transposed": "yes"},
        "plate_number": "1234",
        "contents": "Träumerei",
        "other_edition": link(other.instance),
    }
    return make_record(work, edition)


def test_other_music_gets_nothing_that_identifies_the_first(record, duplicate):
    copy = duplicate(record)
    assert set(copy.work.draft.values) == {"preferred_title", "contribution", "performers"}
    assert set(copy.instance.draft.values) == {"main_title", "publication", "series", "dimensions"}
    assert copy.instance.draft.rows("series") == [{"text": "Gitarren-Archiv"}]


def test_another_edition_keeps_the_music_and_leaves_its_own_numbers(record, duplicate):
    copy = duplicate(record, same_work="")
    assert copy.work == record.work
    assert set(record.instance.draft.values) - set(copy.instance.draft.values) == {"plate_number"}
    assert copy.instance.draft.first("series", "number") == ""


@pytest.mark.parametrize(
    "title",
    ["Sonatas, piano, no. 14, op. 27, no. 2, C♯ minor", "Sonate cis-Moll", "Σονάτα, έργο 27", "Partita BWV 1004"],
)
def test_a_title_that_states_the_number_or_the_key_is_left_too(library, duplicate, title):
    copy = duplicate(make_record({"preferred_title": title}, {"main_title": title}))
    assert (copy.work.draft.values, copy.instance.draft.values) == ({}, {})


def test_what_was_derived_from_the_first_is_not_said_of_other_music(library, duplicate):
    record = make_record({"preferred_title": "Airs", "performers": {"medium": "piano", "derived": "yes"}})
    assert "performers" not in duplicate(record).work.draft.values

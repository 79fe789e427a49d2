"""Loading and downloading lists of works."""

import codecs
import gzip
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from catalog.administration.setup import SetupForm, setup_token
from catalog.errors import PartbookError
from catalog.jobs.models import State
from catalog.music.medium import Performer
from catalog.reference.jobs import DownloadWorks
from catalog.reference.loading import load_file
from catalog.reference.models import Composer, Work
from catalog.reference.works import works_of
from tests.reference.records import BEETHOVEN, SONATA, authority

pytestmark = pytest.mark.usefixtures("library")

SAVED = {
    "plain": lambda data: data,
    "marked": lambda data: codecs.BOM_UTF8 + data,
    "wide": lambda data: data.decode().encode("utf-16"),
    "packed": gzip.compress,
}


@pytest.fixture
def load(tmp_path):
    def load(data):
        (tmp_path / "file").write_bytes(data)
        return load_file(tmp_path / "file")

    return load


@pytest.fixture
def reference(monkeypatch):
    monkeypatch.setattr("catalog.site.command.PartbookCommand.needs_catalogue", False)

    def run(*arguments):
        output = StringIO()
        call_command("reference", *arguments, stdout=output, stderr=output)
        return output.getvalue()

    return run


def test_files_load_however_they_were_saved_and_never_double(load, dump_of):
    for saved in SAVED.values():
        assert load(saved(dump_of("Antonín Dvořák"))).works == 3
        assert load(saved(authority(SONATA))).works == 1
        assert (len(works_of("Dvořák, Antonín")), len(works_of(BEETHOVEN))) == (3, 1)


def test_a_dump_replaces_the_last_but_not_the_authority_records(load, dump_of):
    load(authority(SONATA))
    load(dump_of("Antonín Dvořák"))
    load(dump_of("Robert Schumann"))
    assert {one.heading for one in Composer.objects.all()} == {BEETHOVEN, "Schumann, Robert, 1810-1856"}


def test_an_authority_record_gives_its_facts_and_a_later_copy_replaces_it(load):
    load(authority(SONATA, "046|k1805", "400|aBeethoven, Ludwig van,|d1770-1827.|tAppassionata"))
    [work] = works_of(BEETHOVEN)
    assert work.preferred_title == "Sonatas, piano, no. 23, op. 57, F minor"
    assert (work.date, work.other_titles, work.medium) == ("1805", ("Appassionata",), (Performer("piano"),))
    load(authority(SONATA, "046|k1806"))
    load(authority(SONATA.replace("no. 23, op. 57", "no. 1, op. 2, no. 1"), number="2"))
    assert [(one.serial, one.date) for one in works_of(BEETHOVEN)] == [("no. 23", "1806"), ("no. 1", "")]


@pytest.mark.parametrize("heading", [f"{SONATA};|oarranged", f"{SONATA}.|pAndante", "100|aBeethoven, L.|tPiano music"])
def test_a_record_for_an_arrangement_a_part_or_a_collection_is_left_out(load, heading):
    loaded = load(authority(heading))
    assert (loaded.works, loaded.left_out) == (0, 1)


def test_the_library_of_congresss_own_records(shared):
    assert load_file(shared / "reference/lc-name-title-authorities.xml").works > 100
    [work] = [one for one in works_of("John Cage") if one.title == "Some of the harmony of Maine"]
    assert (work.medium, work.date) == ((Performer("organ"),), "1978")


def test_a_bad_file_gets_a_message_and_loses_nothing(load, dump_of):
    dump = dump_of("Robert Schumann")
    load(dump)
    for data, message in [
        (b"", "empty"),
        (dump[:-40], "damaged or cut short"),
        (gzip.compress(dump)[:-20], "damaged or cut short"),
        (b'{"composers": []}', "holds no works"),
        (b'{"composers": [{"name": 1}]}', "shape"),
        (b'{"composers": "Bach"}', "shape"),
        (b'{"composers": [{"name": "A", "complete_name": "A", "works": [{"title": 5}]}]}', "shape"),
        (b"title,composer\nSonata,Bach\n", "neither"),
        (authority("100|aBach, Johann Sebastian"), "no authority record for a name with a title"),
    ]:
        with pytest.raises(PartbookError, match=message):
            load(data)
    assert Work.objects.count() == 3


def test_sync_is_a_job_and_a_failed_one_loses_nothing(double, reference):
    assert "Open Opus: not loaded" in reference("status")
    assert "by 2 composers" in reference("sync")
    assert DownloadWorks.latest().state == State.DONE
    double.fail("openopus", status=200)
    with pytest.raises(CommandError, match="damaged"):
        reference("sync")
    status = reference("status")
    assert "by 2 composers" in status
    assert "The last sync failed" in status


def test_sync_asks_nobody_when_offline(double, settings, reference):
    settings.OFFLINE = True
    with pytest.raises(CommandError, match="offline"):
        reference("sync")
    assert double.requests == []


def test_the_settings_page_offers_the_download(client_of, double, worker_away):
    client = client_of("administrator")
    assert 'name="works"' in client.get("/settings/vocabularies/").text
    page = client.post("/settings/vocabularies/", {"works": "yes"}, follow=True).text
    assert DownloadWorks.latest().get_absolute_url() in page


def test_set_up_offers_the_download(worker_away):
    typed = {"library_name": "Ours", "base_url": "https://library.example/", "username": "ann", "full_name": "Ann"}
    form = SetupForm(typed | {"password": "seven quiet violas", "download_works": "on"})
    assert form.is_valid(), form.errors
    form.complete(setup_token())
    assert DownloadWorks.latest().is_unfinished

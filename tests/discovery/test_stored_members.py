"""A process that starts from the stored bitmaps must see what one that reads every entry sees."""

import json
import zipfile

import pytest
from django.core.management import call_command

from catalog.backup.archive import MANIFEST, write_backup
from catalog.records.deleting import delete
from catalog.records.publishing import publish
from catalog.search.facet_bitmaps import store_bitmaps_if_due
from catalog.search.memory_index import MemoryIndex
from catalog.search.models import Entry, Heading, StoredFacet
from tests.importing.samples import many
from tests.making import change, make_record


@pytest.fixture(autouse=True)
def due_after_two(monkeypatch, settings, tmp_path):
    monkeypatch.setattr("catalog.search.facet_bitmaps._MOST_UNSTORED", 2)
    settings.DATA_DIR = tmp_path


def in_keys(*keys):
    return [make_record({"key": key}, published=True) for key in keys]


def seen_at_a_start():
    return seen_by(MemoryIndex())


def seen_by(index):
    assert index.catch_up()
    return {
        (facet, value, audience): list(index.facets[facet][value] & visible)
        for facet, value in Heading.objects.values_list("facet", "value")
        for audience, visible in (("public", index.public), ("staff", index.staff))
    }


def is_stored_whole():
    return set(StoredFacet.objects.values_list("last_entry", flat=True)) == {Entry.objects.latest("pk").pk}


def test_what_changed_since_they_were_stored_is_seen(supervisor):
    _kept, transposed, drafted, binned = in_keys("C major", "C major", "D major", "D major")
    store_bitmaps_if_due()
    assert is_stored_whole()
    change(transposed.work, supervisor, key="E minor")
    publish(transposed.main_resource, supervisor)
    change(drafted.work, supervisor, key="C major")
    delete(binned.main_resource, supervisor)
    in_keys("D major")

    seen = seen_at_a_start()
    counts = {key[1:]: len(entries) for key, entries in seen.items() if key[0] == "key"}
    assert counts == {
        **{("c major", "public"): 1, ("d major", "public"): 2, ("e minor", "public"): 1},
        **{("c major", "staff"): 2, ("d major", "staff"): 1, ("e minor", "staff"): 1},
    }
    StoredFacet.objects.all().delete()
    assert seen == seen_at_a_start()


def test_a_start_does_not_read_the_headings_of_stored_entries(library):
    in_keys("C major", "D major", "E minor")
    store_bitmaps_if_due()
    seen = seen_at_a_start()
    Entry.objects.update(headings="")
    assert seen_at_a_start() == seen


def test_they_are_stored_only_once_enough_is_new_and_without_replaced_entries(supervisor):
    first, _second = in_keys("C major", "D major")
    store_bitmaps_if_due()
    assert not StoredFacet.objects.exists()
    in_keys("E minor")
    store_bitmaps_if_due()
    delete(first.main_resource, supervisor)
    in_keys("F major")
    store_bitmaps_if_due()
    assert not is_stored_whole()
    in_keys("G major", "A minor")
    store_bitmaps_if_due()
    assert is_stored_whole()
    index = MemoryIndex()
    index.catch_up()
    assert list(index.facets.commonest("key"))[-2:] == [(1, "a minor"), (0, "c major")]


def test_they_may_be_stored_again_before_a_running_process_has_read_them(library):
    in_keys("C major", "D major", "E minor")
    store_bitmaps_if_due()
    running = MemoryIndex()
    running.catch_up()
    in_keys("C major", "F major", "F major")
    running.catch_up()
    store_bitmaps_if_due()
    assert is_stored_whole()
    in_keys("D major", "F major", "G major")
    seen = seen_by(running)
    counts = [(3, "f major"), (2, "d major"), (2, "c major"), (1, "g major"), (1, "e minor")]
    assert list(running.facets.commonest("key")) == counts
    StoredFacet.objects.all().delete()
    assert seen == seen_at_a_start()


def test_an_import_and_a_rebuild_store_them(library, tmp_path):
    (tmp_path / "three.mrk").write_text(many(3))
    call_command("import", tmp_path / "three.mrk", "--publish")
    assert is_stored_whole()
    seen = seen_at_a_start()
    StoredFacet.objects.update(bitmaps=b"damaged")
    call_command("rebuild")
    assert is_stored_whole()
    assert {key: len(entries) for key, entries in seen_at_a_start().items()} == {
        key: len(entries) for key, entries in seen.items()
    }


def test_a_backup_leaves_them_out(library, tmp_path):
    in_keys("C major", "D major", "E minor")
    store_bitmaps_if_due()
    assert is_stored_whole()
    write_backup(tmp_path / "backup.zip")
    with zipfile.ZipFile(tmp_path / "backup.zip") as archive:
        tables = json.loads(archive.read(MANIFEST))["tables"]
    assert (tables["discovery.entry"]["rows"], tables["discovery.storedfacet"]["rows"]) == (3, 0)

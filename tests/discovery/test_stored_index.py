"""However a process came by its index, it must see what one that reads every entry sees."""

import json
import random
import zipfile

import pytest
from django.core.management import call_command

from catalog.backup.archive import MANIFEST, write_backup
from catalog.database.word_index.phrase import Phrase
from catalog.records.deleting import delete
from catalog.records.models import Resource
from catalog.records.publishing import publish
from catalog.search.fulltext import entries_matching
from catalog.search.index_updates import caught_up, from_entries
from catalog.search.memory_index import current_index
from catalog.search.models import Entry, Heading, IndexChange, IndexPart, StoredIndex
from catalog.search.query import Search
from catalog.search.search_run import editions_found
from catalog.search.stored_index import load_index, store_index, store_index_if_due
from tests.importing.samples import many
from tests.making import change, make_record


@pytest.fixture(autouse=True)
def small_limits(monkeypatch, settings, tmp_path):
    monkeypatch.setattr("catalog.search.index_log._MOST_UNSTORED", 2)
    monkeypatch.setattr("catalog.search.facet_index._COMMON_LEAST", 2)
    settings.DATA_DIR = tmp_path


def in_keys(*keys):
    composer = {"agent": {"label": "Known as Anon"}, "role": "composer"}
    return [make_record({"key": key, "contribution": composer}, published=True) for key in keys]


def seen_by(index):
    """All that it says of the entries, which go by their numbers in the database."""

    def numbers(rows):
        return index.numbers.values[list(rows)].tolist()

    seen = {}
    for audience, visible in (("public", index.public), ("staff", index.staff)):
        for facet, value in Heading.objects.values_list("facet", "value"):
            if entries := index.having(facet, [value]) & visible:
                seen[facet, value, audience] = numbers(entries)
        for by in ("title", "date", "changed"):
            seen["order", by, audience] = numbers(index.in_order(visible, by))
        for role, entries in index.credits.by_role(index.headings_of("contributor", ["known as anon"])).items():
            seen["credit", role, audience] = numbers(entries & visible)
        seen["editions", "", audience] = index.main_resources_of(list(index.editions & visible))
    return seen


def keys_counted_by(index):
    return index.by_value("key", index.tally("key", index.public))


def is_stored_whole():
    return StoredIndex.objects.filter(last_entry=Entry.objects.latest("pk").pk).exists()


def test_what_changed_since_it_was_stored_is_seen(supervisor):
    _kept, transposed, drafted, binned = in_keys("C major", "C major", "D major", "D major")
    store_index()
    change(transposed.work, supervisor, key="E minor")
    publish(transposed.main_resource, supervisor)
    change(drafted.work, supervisor, key="C major")
    delete(binned.main_resource, supervisor)
    in_keys("D major")

    index = load_index()
    assert index.facet("key").bitmaps
    assert keys_counted_by(index) == {"c major": 1, "d major": 2, "e minor": 1}
    assert index.by_value("key", index.tally("key", index.staff)) == {"c major": 2, "d major": 1, "e minor": 1}
    assert len(index.credits.rows) == index.size
    assert seen_by(index) == seen_by(from_entries())
    store_index()
    assert seen_by(load_index()) == seen_by(index)


def test_a_start_does_not_read_the_headings_of_stored_entries(library):
    in_keys("C major", "D major", "E minor")
    store_index()
    seen = seen_by(load_index())
    Entry.objects.update(headings="")
    assert seen_by(load_index()) == seen


def test_it_is_stored_only_once_enough_is_new(library):
    in_keys("C major")
    store_index()
    in_keys("D major")
    store_index_if_due()
    assert not is_stored_whole()
    in_keys("E minor", "F major")
    store_index_if_due()
    assert is_stored_whole()


def test_edits_leave_nothing_behind_in_a_running_process_once_it_is_stored_again(supervisor):
    record, _other = in_keys("C major", "D major")
    with current_index() as index:
        assert index.size == 2
    for key in ("E minor", "F major", "G major"):
        change(record.work, supervisor, key=key)
    with current_index() as index:
        assert index.size == 4
    store_index()
    assert IndexChange.objects.count() == 1
    in_keys("A minor")
    with current_index() as index:
        assert index.size == Entry.objects.count() == 4
        assert seen_by(index) == seen_by(from_entries())


def test_new_titles_take_their_places_in_the_order(supervisor, monkeypatch):
    monkeypatch.setattr("catalog.search.title_order._NEW_SHARE", 1)
    rng, records = random.Random(1), []

    def title():
        return rng.choice(("Air", "Ballade", "Gigue", "Sonata no. 2", "Sonata no. 10", "Waltz", "Χορός"))

    records.append(make_record({"preferred_title": title()}, published=True))
    index = from_entries()
    for _ in range(5):
        records += [make_record({"preferred_title": title()}, published=True) for _ in range(2)]
        change(rng.choice(records).work, supervisor, preferred_title=title())
        index = caught_up(index)
        in_order = index.numbers.values[index.in_order(index.public | index.staff, "title")].tolist()
        assert in_order == list(Entry.objects.order_by("title_key", "pk").values_list("pk", flat=True))


def test_a_long_load_gives_what_a_short_one_does(library, monkeypatch):
    in_keys("C major", "D major", "C major", "E minor", "C major")
    seen = seen_by(from_entries())
    monkeypatch.setattr("catalog.search.index_updates._AT_ONCE", 2)
    monkeypatch.setattr("catalog.search.index_updates._MOST_UNPACKED", 3)
    assert seen_by(from_entries()) == seen


def test_a_view_stays_as_it_was_while_newer_ones_are_made(supervisor):
    in_keys("C major", "C major", "C major", "C major")
    first = from_entries()
    [binned] = in_keys("C major")
    older = caught_up(first)
    seen = seen_by(older)
    delete(binned.main_resource, supervisor)
    in_keys("D major")
    newer = caught_up(older)
    assert keys_counted_by(newer) == {"c major": 4, "d major": 1}
    assert seen_by(older) == seen


def test_words_found_for_a_newer_view_are_not_given_to_an_older_one(library):
    words = ((Phrase("studies"),),)
    in_keys("C major")
    older = from_entries()
    in_keys("D major")
    assert len(caught_up(older).matching(words)) == 2
    assert len(older.matching(words)) == 1


def test_an_import_and_a_rebuild_store_it(library, tmp_path):
    (tmp_path / "three.mrk").write_text(many(3))
    call_command("import", tmp_path / "three.mrk", "--publish")
    assert is_stored_whole()
    IndexPart.objects.update(arrays=b"damaged")
    call_command("rebuild")
    assert is_stored_whole()
    assert seen_by(load_index()) == seen_by(from_entries())


def test_a_backup_leaves_it_out(library, tmp_path):
    in_keys("C major", "D major", "E minor")
    store_index()
    write_backup(tmp_path / "backup.zip")
    with zipfile.ZipFile(tmp_path / "backup.zip") as archive:
        tables = json.loads(archive.read(MANIFEST))["tables"]
    assert [tables[f"discovery.{name}"]["rows"] for name in ("entry", "storedindex", "indexpart")] == [3, 0, 0]


def test_a_common_word_is_answered_from_what_is_stored_and_what_came_later(supervisor, monkeypatch):
    def titled(title):
        return make_record({"preferred_title": title}, published=True)

    def titles_found(words):
        found = editions_found(Search(text=words))
        return sorted(Resource.objects.filter(pk__in=found).values_list("parent__title", flat=True))

    def ask_database(groups, after=0, found_so_far=0):
        asked.append(([group[0].words for group in groups], bool(after)))
        return entries_matching(groups, after, found_so_far)

    monkeypatch.setattr("catalog.search.common_words.FEWEST_ENTRIES", 3)
    binned, renamed, *_kept = map(titled, ["Lark one", "Lark two", "Lark rising", "Lark alone", "Wren rising"])
    delete(binned.main_resource, supervisor)
    store_index()
    change(renamed.work, supervisor, preferred_title="Wren two")
    publish(renamed.main_resource, supervisor)
    titled("Lark later")

    asked = []
    monkeypatch.setattr("catalog.search.index_view.entries_matching", ask_database)
    assert titles_found("lark") == ["Lark alone", "Lark later", "Lark rising"]
    assert titles_found("lark rising") == ["Lark rising"]
    assert [words for words, is_of_later_entries in asked if not is_of_later_entries] == [["rising"]]

from datetime import timedelta

import pytest
from django.utils import timezone

from catalog.errors import PartbookError
from catalog.records.deleting import delete, undelete
from catalog.records.history import history_of
from catalog.records.models import Resource, Revision
from catalog.records.publishing import publish
from catalog.records.record import Record
from catalog.records.revisions import Overtaken, write_revision
from catalog.records.saving import restore_revision, save_edits
from tests.making import change, edits, exported, link, make_record


def now_holds(resource, key):
    return Record.of(resource).member(resource).draft.first(key)


def test_changes_to_different_fields_merge(cataloguer, supervisor):
    opened = make_record().instance
    assert not save_edits(opened, edits(opened, dimensions="30 cm"), cataloguer, "one", 1)
    assert not save_edits(opened, edits(opened, extent="12 pages"), supervisor, "two", 1)
    assert (now_holds(opened, "dimensions"), now_holds(opened, "extent")) == ("30 cm", "12 pages")


def test_a_clash_overwrites_nothing_and_holds_up_no_other_field(cataloguer, supervisor):
    opened = make_record().instance
    save_edits(opened, edits(opened, dimensions="30 cm"), cataloguer, "one", 1)
    clashes = save_edits(opened, edits(opened, dimensions="31 cm", extent="12 pages"), supervisor, "two", 1)
    assert [clash.key for clash in clashes] == ["dimensions"]
    assert (now_holds(opened, "dimensions"), now_holds(opened, "extent")) == ("30 cm", "12 pages")


def test_one_persons_two_tabs_clash_too(cataloguer):
    opened = make_record().instance
    save_edits(opened, edits(opened, dimensions="30 cm"), cataloguer, "one", 1)
    assert save_edits(opened, edits(opened, dimensions="31 cm"), cataloguer, "two", 1)


def test_a_pages_late_request_does_not_undo_its_later_one(cataloguer):
    opened = make_record().instance
    save_edits(opened, edits(opened, dimensions="30 cm"), cataloguer, "one", 2)
    save_edits(opened, edits(opened, dimensions="3"), cataloguer, "one", 1)
    assert now_holds(opened, "dimensions") == "30 cm"


def test_the_update_itself_checks_the_version(cataloguer):
    stale = make_record().instance
    change(stale, cataloguer, dimensions="30 cm")
    with pytest.raises(Overtaken):
        write_revision(stale, {}, cataloguer)


def test_a_sitting_of_autosaves_is_one_entry_in_the_history(library, cataloguer, supervisor):
    edition = make_record().instance
    for typed in ("3", "30", "30 cm"):
        change(edition, cataloguer, dimensions=typed)
    change(edition, supervisor, extent="12 pages")
    Revision.objects.update(replaceable_until=timezone.now() - timedelta(seconds=1))
    change(edition, supervisor, extent="13 pages")
    told = [(str(entry.author), entry.changed) for entry in history_of(edition, library.profile)[:-1]]
    assert told == [("supervisor", ["Extent"]), ("supervisor", ["Extent"]), ("cataloguer", ["Dimensions"])]


def test_an_autosave_never_takes_the_place_of_a_published_revision(cataloguer):
    edition = change(make_record().instance, cataloguer, dimensions="30 cm")
    publish(edition, cataloguer)
    change(edition, cataloguer, dimensions="31 cm")
    assert "30 cm" in exported()


def test_restoring_makes_a_new_draft_and_keeps_what_it_replaced(cataloguer, supervisor):
    edition = make_record().instance
    first = edition.working
    publish(change(edition, cataloguer, main_title="Twenty studies"), supervisor)
    restore_revision(first, cataloguer)
    assert (now_holds(edition, "main_title"), edition.revisions.count()) == ("Twelve studies", 3)
    assert "Twenty studies" in exported()


def test_the_bin_gives_back_the_whole_record_under_its_old_uris(examples, supervisor):
    before = exported()
    delete(examples[2].main_resource, supervisor)
    assert "Moonlight" not in exported(drafts=True)
    assert list(Resource.objects.in_bin()) == [examples[2].main_resource]
    undelete(examples[2].main_resource, supervisor)
    assert exported() == before


def test_deletion_is_refused_with_the_list_of_what_depends_on_it(cataloguer):
    original, arrangement = make_record(), make_record({"preferred_title": "Etudes; arranged"})
    change(arrangement.work, cataloguer, arrangement_of=link(original.work))
    with pytest.raises(PartbookError, match="Twelve studies; Etudes; arranged"):
        delete(original.work, cataloguer)


def test_deleting_an_edition_leaves_a_work_that_has_another(cataloguer):
    first = make_record()
    second = make_record(under=first.work)
    delete(first.instance, cataloguer)
    assert set(Resource.objects.live()) == set(second.resources)


def test_a_cataloguer_cannot_delete_what_is_published(examples, cataloguer):
    with pytest.raises(PartbookError, match="Only a supervisor"):
        delete(examples[0].main_resource, cataloguer)

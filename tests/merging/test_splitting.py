import pytest

from catalog.errors import PartbookError
from catalog.matching import deciding
from catalog.matching.apart import kept_apart
from catalog.records.merges.splitting import Division
from catalog.records.revisions import Overtaken
from tests.making import change, exported, link, make_record
from tests.merging.helpers import fresh, published, work


def test_a_split_divides_editions_links_and_values_and_can_be_undone(supervisor, client):
    first = work("Sonatas", opus_number=["op. 27, no. 1", "op. 27, no. 2"], performers="piano")
    second = make_record(under=first.work, published=True)
    guitar = work("For guitar", arrangement_of=link(first.work))
    division = Division([second.instance.pk], [guitar.work.pk], [("opus_number", 0)], [("opus_number", 1)])
    done = deciding.split(fresh(first.work), division, supervisor)
    new = deciding.thing_named(done.other)
    assert (published(first.work).texts("opus_number"), published(new).texts("opus_number")) == (
        ["op. 27, no. 1"],
        ["op. 27, no. 2"],
    )
    assert published(new).rows("performers") == published(first.work).rows("performers") != []
    assert (published(first.instance).parent, published(second.instance).parent) == (first.work.path, new.path)
    assert published(guitar.work).rows("arrangement_of")[0].ref("target").uri == new.path
    assert kept_apart("work")[new.pk] == {first.work.pk}

    change(new, supervisor, note="Since")
    deciding.undo(done, supervisor)
    assert published(first.work) == first.work.draft
    assert fresh(first.work).draft.texts("note") == ["Since"]
    assert published(second.instance).parent == first.work.path
    assert client.get(f"/{new.path}")["Location"] == f"/{first.work.path}"


def test_an_edition_is_split_by_its_copies_without_publishing_its_draft(supervisor):
    record = make_record(item={"barcode": "1"}, published=True)
    edition = change(record.instance, supervisor, main_title="Zyzzyva")
    new = deciding.thing_named(deciding.split(edition, Division([record.items[0].pk]), supervisor).other)
    assert (published(new).first("main_title"), new.draft.first("main_title")) == ("Twelve studies", "Zyzzyva")
    assert (published(new).parent, published(record.items[0]).parent) == (record.work.path, new.path)
    assert "Zyzzyva" not in exported()


def test_splitting_off_a_draft_changes_nothing_for_the_public(supervisor):
    record = work("Sonatas", note="Theirs")
    draft, before = make_record(under=record.work), exported()
    deciding.split(fresh(record.work), Division([draft.instance.pk], going=[("note", 0)]), supervisor)
    assert fresh(draft.instance).parent.draft.texts("note") == ["Theirs"]
    assert exported() == before


def test_a_split_needs_something_to_go_and_the_record_as_it_is_now(supervisor):
    record, stranger = work("Sonatas"), work("Other")
    with pytest.raises(PartbookError, match="Choose what goes"):
        deciding.split(record.work, Division([stranger.instance.pk]), supervisor)
    change(record.work, supervisor, note="Since")
    with pytest.raises(Overtaken):
        deciding.split(record.work, Division([record.instance.pk]), supervisor)

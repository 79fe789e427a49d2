"""Merging Works and editions, and undoing it."""

import io

import pymarc
import pytest
from rdflib import DCTERMS

from catalog.errors import PartbookError
from catalog.exporting.export import export_catalogue
from catalog.importing.models import Import
from catalog.importing.running import import_file
from catalog.records import deleting
from catalog.records.merges.merging import merge
from catalog.records.merges.undoing import undo
from catalog.records.models import Event, Resource
from catalog.records.publishing import publish, withdraw
from catalog.records.saving import restore_revision
from catalog.records.signals import records_changed
from tests.making import LIBRARY, change, exported, graph, link, make_record
from tests.merging.helpers import by, fresh, published, state, work

SECRET = "Zyzzyva"


def test_a_merged_work_keeps_every_value_link_and_edition(supervisor):
    jupiter = work(
        "Symphonies, K. 551",
        thematic_number="K. 551",
        contribution={"agent": by("Mozart")["agent"]},
        performers="orchestra",
    )
    other = work(
        "Jupiter", thematic_number="KV 551", key="C major", contribution=by("Mozart"), performers=["flute", "violin"]
    )
    duet = work("Jupiter for four hands", arrangement_of=link(other.work))
    merge(jupiter.work, other.work, supervisor)
    kept = published(jupiter.work)
    assert kept == fresh(jupiter.work).draft
    assert kept.texts("preferred_title") + kept.texts("variant_title") == ["Symphonies, K. 551", "Jupiter"]
    assert (kept.texts("thematic_number"), kept.texts("key", "term")) == (["K. 551"], ["C major"])
    assert kept.texts("contribution", "role") == ["composer"]
    assert kept.texts("performers", "medium") == ["orchestra"]
    assert kept.texts("note") == ["Performers: flute, violin"]
    assert published(other.instance).parent == kept.path
    assert published(duet.work).rows("arrangement_of")[0].ref("target").uri == kept.path
    assert not Resource.objects.filter(has_draft=True).exists()
    merged = Event.objects.filter(action="merged").values_list("resource", flat=True)
    assert set(merged) == {jupiter.work.pk, other.work.pk, other.instance.pk, duet.work.pk}


@pytest.mark.parametrize("kept_first", [True, False])
def test_a_stated_value_prevails_over_the_same_one_derived_from_a_title(supervisor, kept_first):
    pair = [work("One", opus_number="op. 27").work, work("Two", opus_number={"text": "op. 27", "derived": "on"}).work]
    kept, other = pair if kept_first else reversed(pair)
    merge(kept, other, supervisor)
    assert published(kept).rows("opus_number") == [{"text": "op. 27"}]


def test_importing_its_source_or_our_export_again_does_not_bring_a_merged_edition_back(supervisor, tmp_path):
    def bring(text):
        (path := tmp_path / "records").write_text(text)
        import_file(Import(name=path.name, state=Import.State.RUNNING, publish=True), path, lambda share: None)
        return list(Resource.objects.main_resources().order_by("pk"))

    source = "Main title,Plate number\nStudies,1\nPreludes,2\n"
    kept, other = bring(source)
    merge(kept, other, supervisor)
    assert bring(source) == bring(exported()) == [kept]
    assert Import.objects.latest("pk").report["counts"] == {"unchanged": 1}


def test_a_merged_edition_brings_its_copies_and_the_work_that_it_leaves_empty(supervisor, client):
    ours = make_record({"preferred_title": "Etudes"}, {"main_title": "Studies"}, {"barcode": "1"}, published=True)
    theirs = make_record(
        {"preferred_title": "Etudes", "opus_number": "op. 10"},
        {"main_title": "Études", "plate_number": "9462"},
        {"barcode": "2"},
        published=True,
    )
    before = state()
    done = merge(ours.instance, theirs.instance, supervisor)
    assert published(theirs.items[0]).parent == ours.instance.path
    assert published(ours.instance).texts("plate_number") == ["9462"]
    assert published(ours.work).texts("opus_number") == ["op. 10"]
    assert client.get(f"/{theirs.work.path}")["Location"] == f"/{ours.work.path}"
    [record] = pymarc.MARCReader(io.BytesIO(b"".join(export_catalogue("marc"))))
    assert record["035"]["z"] == theirs.instance.identifier
    undo(done, supervisor)
    assert state() == before


def test_a_work_with_other_editions_stays_when_one_of_them_is_merged_away(supervisor):
    ours, theirs = work("Etudes"), work("Preludes")
    make_record(under=theirs.work)
    merge(ours.instance, theirs.instance, supervisor)
    assert fresh(theirs.work).is_public


def test_a_chain_of_merges_redirects_in_one_step_and_is_undone_from_its_end(supervisor, client):
    first, second, third = (work(title).work for title in ("One", "Two", "Three"))
    before = state()
    earlier, later = merge(second, first, supervisor), merge(third, second, supervisor)
    answer = client.get(f"/{first.path}")
    assert (answer.status_code, answer["Location"]) == (301, f"/{third.path}")
    replaced = set(graph().subject_objects(DCTERMS.isReplacedBy))
    assert replaced == {(LIBRARY[one.path], LIBRARY[third.path]) for one in (first, second)}
    with pytest.raises(PartbookError, match="has been merged into “Three”"):
        undo(earlier, supervisor)
    undo(later, supervisor)
    assert client.get(f"/{first.path}")["Location"] == f"/{second.path}"
    undo(earlier, supervisor)
    assert state() == before
    with pytest.raises(PartbookError, match="already been undone"):
        undo(earlier, supervisor)


def test_undoing_keeps_what_people_did_since(supervisor):
    ours, theirs = work("One", note="Ours"), work("Two", note=["Theirs", "Misspelt"], key="C major")
    done = merge(ours.work, theirs.work, supervisor)
    change(ours.work, supervisor, note=["Ours", "Theirs", "Corrected", "New"], history="Written since")
    added = make_record(under=ours.work, published=True)
    change(theirs.instance, supervisor, extent="12 pages")
    undo(done, supervisor)
    for kept in (fresh(ours.work).draft, published(ours.work)):
        assert kept.texts("note") == ["Ours", "Corrected", "New"]
        assert (kept.texts("history"), kept.rows("key")) == (["Written since"], [])
    assert published(theirs.work) == theirs.work.draft
    assert (published(added.instance).parent, published(theirs.instance).parent) == (ours.work.path, theirs.work.path)
    assert (fresh(theirs.instance).draft.texts("extent"), published(theirs.instance).texts("extent")) == (
        ["12 pages"],
        [],
    )


def test_a_value_that_two_merges_brought_stays_until_both_are_undone(supervisor):
    ours, second, third = work("One"), work("Two", key="C major"), work("Three", key="C major")
    before = state()
    earlier, later = merge(ours.work, second.work, supervisor), merge(ours.work, third.work, supervisor)
    undo(earlier, supervisor)
    assert (published(ours.work).texts("key", "term"), published(ours.work).texts("variant_title")) == (
        ["C major"],
        ["Three"],
    )
    undo(later, supervisor)
    assert state() == before


def test_links_between_the_two_or_to_both_are_not_doubled_and_come_back(supervisor):
    ours = work("One")
    theirs = work("Two", arrangement_of=link(ours.work))
    change(ours.work, supervisor, part_of=link(theirs.work))
    both = work("Anthology", has_part=[link(theirs.work), link(ours.work)])
    before = state()
    done = merge(ours.work, theirs.work, supervisor)
    assert {"part_of", "arrangement_of"}.isdisjoint(fresh(ours.work).draft.values)
    assert len(published(both.work).rows("has_part")) == 1
    undo(done, supervisor)
    assert state() == before


@pytest.mark.parametrize("other_is", ["a draft", "withdrawn", "edited"])
def test_neither_a_merge_nor_its_undoing_publishes_anything(supervisor, client, other_is):
    ours = work("One")
    theirs = work("Two") if other_is == "edited" else work(SECRET, note=SECRET, public=other_is == "withdrawn")
    if other_is == "withdrawn":
        withdraw(theirs.main_resource, supervisor)
    linking = work("Three", part_of=link(theirs.work))
    for one in (ours.work, theirs.work, theirs.instance, linking.work):
        change(one, supervisor, preferred_title=f"{SECRET} {one.pk}", note=f"{SECRET} {one.pk}")
    before = state()
    done = merge(ours.work, theirs.work, supervisor)
    assert f"{SECRET} {theirs.work.pk}" in fresh(ours.work).draft.texts("note")
    assert SECRET not in exported() + str(
        [one.published.values for one in Resource.objects.public().exclude(pk=linking.work.pk)]
    )
    assert client.get(f"/{theirs.work.path}").status_code == (404 if other_is == "a draft" else 301)
    assert (theirs.work.path in exported()) == (other_is != "a draft")
    undo(done, supervisor)
    assert state() == before


def test_what_the_public_knows_must_be_the_one_kept(supervisor):
    with pytest.raises(PartbookError, match="must be the one to keep"):
        merge(work("Draft", public=False).work, work("Public").work, supervisor)


def test_an_edition_published_since_stays_public_when_its_draft_work_comes_back(supervisor, client):
    ours, theirs = work("One"), work("Two", public=False, key="C major")
    done = merge(ours.work, theirs.work, supervisor)
    publish(theirs.instance, supervisor)
    undo(done, supervisor)
    assert published(ours.work).rows("key") == []
    assert (published(theirs.instance).parent, fresh(theirs.instance).draft.parent) == (
        ours.work.path,
        theirs.work.path,
    )
    assert client.get(f"/{theirs.instance.path}").status_code == 200


def test_a_copy_published_since_is_not_left_public_under_a_draft(supervisor, client):
    ours = work("One")
    theirs = make_record(under=ours.work, item={"barcode": "2"})
    done = merge(ours.instance, theirs.instance, supervisor)
    publish(ours.instance, supervisor)
    undo(done, supervisor)
    assert client.get(f"/{theirs.items[0].path}").status_code == 410


@pytest.mark.parametrize("level", ["work", "instance"])
def test_what_was_withdrawn_since_does_not_come_back_public(supervisor, level):
    ours, theirs = work("One"), work(SECRET)
    done = merge(getattr(ours, level), getattr(theirs, level), supervisor)
    withdraw(theirs.instance if level == "work" else ours.instance, supervisor)
    undo(done, supervisor)
    assert SECRET not in exported()


def test_a_merged_record_is_not_in_the_bin_and_takes_no_edit(supervisor):
    ours, theirs = work("One"), work("Two")
    merge(ours.work, theirs.work, supervisor)
    assert not Resource.objects.in_bin().exists()
    with pytest.raises(PartbookError, match="Undo the merge"):
        deleting.undelete(theirs.work, supervisor)
    with pytest.raises(PartbookError, match="merged into “One”"):
        change(theirs.work, supervisor, note="Late")


def test_an_edition_in_the_bin_comes_back_under_the_work_that_was_kept(supervisor):
    ours, theirs = work("One"), work("Two")
    binned = make_record(under=theirs.work, published=True).instance
    deleting.delete(binned, supervisor)
    merge(ours.work, theirs.work, supervisor)
    deleting.undelete(binned, supervisor)
    assert published(binned).parent == ours.work.path


def test_a_restored_revision_still_links_to_what_took_its_target_in(supervisor):
    ours, theirs = work("One"), work("Two")
    linking = work("Three", part_of=link(theirs.work))
    merge(ours.work, theirs.work, supervisor)
    restore_revision(linking.work.working, supervisor)
    publish(linking.main_resource, supervisor)
    assert (LIBRARY[linking.work.path], None, LIBRARY[ours.work.path]) in graph()


def test_a_merge_announces_all_that_it_changed_and_is_all_or_nothing(supervisor):
    ours, theirs = work("One"), work("Two")
    before, heard = state(), set()

    def fail_at_the_end(numbers, **_signal):
        heard.update(numbers)
        if theirs.work.pk in numbers:
            raise OSError

    records_changed.connect(fail_at_the_end)
    with pytest.raises(OSError):  # noqa: PT011
        merge(ours.work, theirs.work, supervisor)
    records_changed.disconnect(fail_at_the_end)
    assert heard == {ours.work.pk, theirs.work.pk, theirs.instance.pk}
    assert state() == before

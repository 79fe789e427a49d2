from datetime import UTC, datetime

import pytest

from catalog.harvesting.models import Datestamp
from catalog.records.agents import add_agent, save_agent
from catalog.records.deleting import delete, undelete
from catalog.records.merges.merging import merge
from catalog.records.merges.undoing import undo
from catalog.records.publishing import publish, reinstate, withdraw
from catalog.records.starting import create
from catalog.schema.description import Level
from catalog.schema.models import Library
from catalog.site.rebuild import rebuild_derived
from tests.harvesting.asking import ask, headers
from tests.making import change, link, make_record, values
from tests.merging.helpers import by, fresh
from vocab_cache.models import Term


def moved():
    """What a harvester gets that has seen everything up to the last call."""
    found = headers(ask("ListIdentifiers", metadataPrefix="oai_dc", from_="2001-01-01"))
    Datestamp.objects.update(changed_at=datetime(2000, 1, 1, tzinfo=UTC))
    return found


def changed(*records):
    return {one.main_resource.path: "" for one in records}


@pytest.fixture
def three(library):
    """Two editions of one Work and one of another, all harvested."""
    music = {"preferred_title": "Etudes", "contribution": by("Sor"), "period": "Baroque"}
    first = make_record(music, item={"barcode": "1"}, published=True)
    records = first, make_record(under=first.work, published=True), make_record(published=True)
    assert moved() == changed(*records)
    return records


def test_nothing_moves_for_a_draft_or_a_rebuild(three, cataloguer):
    first, _second, other = three
    for resource in first.resources:
        change(resource, cataloguer, note="Drafted")
    change(other.work, cataloguer, arrangement_of=link(first.work))
    make_record(under=first.work)
    create(Level.ITEM, values(barcode="2"), cataloguer, other.instance)
    save_agent(add_agent("Sor"))
    rebuild_derived()
    assert moved() == {}


def test_a_shared_work_moves_all_its_editions_and_a_copy_only_its_own(three, supervisor):
    first, second, _other = three
    change(first.work, supervisor, key="D major")
    publish(first.main_resource, supervisor)
    assert moved() == changed(first, second)
    change(first.items[0], supervisor, shelf_mark="M 5")
    publish(first.main_resource, supervisor)
    assert moved() == changed(first)
    delete(fresh(first.items[0]), supervisor)
    assert moved() == changed(first)
    third = make_record(under=first.work, published=True)
    assert moved() == changed(third)


def test_a_renamed_name_a_linked_term_and_a_new_base(three):
    agent = add_agent("Sor")
    agent.name = "Sor, Fernando"
    save_agent(agent)
    assert moved() == changed(*three[:2])
    Term.objects.filter(uri="terms/period-baroque").update(same_as="https://terms.example/baroque")
    assert moved() == changed(*three[:2])
    Library.objects.update(base_url="https://new.example/")
    assert set(moved()) == {f"https://new.example/{one.main_resource.path}" for one in three}


def test_a_link_moves_both_its_ends(three, supervisor):
    first, _second, other = three
    for edit in ({"arrangement_of": link(first.work)}, {"preferred_title": "Studies"}, {"arrangement_of": []}):
        change(other.work, supervisor, **edit)
        publish(other.main_resource, supervisor)
        assert moved() == changed(*three)


def test_withdrawn_binned_and_merged_records_are_deleted_and_can_come_back(three, supervisor):
    first, second, other = three
    for leave, come_back in ((withdraw, reinstate), (delete, undelete)):
        leave(fresh(other.main_resource), supervisor)
        assert moved() == {other.main_resource.path: "deleted"}
        come_back(fresh(other.main_resource), supervisor)
        assert moved() == changed(other)
    merging = merge(fresh(first.main_resource), fresh(second.main_resource), supervisor)
    assert moved() == changed(first) | {second.main_resource.path: "deleted"}
    undo(merging, supervisor)
    assert moved() == changed(first, second)


def test_a_work_is_a_record_while_it_has_no_edition(supervisor):
    work = create(Level.WORK, values(preferred_title="Etudes"), supervisor, None)
    publish(work, supervisor)
    assert moved() == {work.path: ""}
    record = make_record(under=work, published=True)
    assert moved() == changed(record) | {work.path: "deleted"}

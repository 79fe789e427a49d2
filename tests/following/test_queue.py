"""A change is only noted. What is derived follows afterwards, and loses nothing on the way."""

import re

import pytest
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext

from catalog.records import followers
from catalog.records.agents import add_agent, save_agent
from catalog.records.followers import catch_up, follow_batch, next_batch
from catalog.records.models import PendingChange, Resource
from catalog.records.pending import Kind, note_pending
from catalog.records.publishing import publish
from catalog.search import indexing
from catalog.search.models import Entry
from catalog.search.query import Search
from catalog.search.search_run import editions_found
from tests.making import change, make_record


def found(text):
    return editions_found(Search(text))


def drafted_titles():
    return sorted(Entry.objects.filter(for_staff=True).values_list("title_key", flat=True))


def follow_one_batch():
    follow_batch(next_batch(PendingChange.objects.due()))


@pytest.fixture
def work(library):
    """With five editions."""
    work = make_record({"preferred_title": "Etudes"}, published=True).work
    for _ in range(4):
        make_record(under=work, published=True)
    return work


def test_a_save_writes_its_revision_and_one_pending_change(work, cataloguer, worker_away):
    with CaptureQueriesContext(connection) as queries:
        change(work, cataloguer, preferred_title="Berceuse")
    writes = (re.match(r'(?:INSERT INTO|UPDATE|DELETE FROM|COPY) "?(\w+)', query["sql"]) for query in queries)
    assert {write[1] for write in writes if write} == {"records_revision", "records_resource", "records_pendingchange"}
    assert (PendingChange.objects.count(), drafted_titles()) == (1, ["etudes"] * 5)
    catch_up()
    assert (PendingChange.objects.count(), drafted_titles()) == (0, ["berceuse"] * 5)


def test_a_change_made_while_its_record_is_being_indexed_is_not_struck_off(work, cataloguer, worker_away, monkeypatch):
    def prepare_and_be_overtaken(changes, prepare=followers._prepare):
        writes = prepare(changes)
        change(work, cataloguer, preferred_title="Barcarolle")
        # Transactions commit out of order, so its row may have the lower number.
        PendingChange.objects.filter(pk__gt=changes[0].pk).update(id=-1)
        return writes

    change(work, cataloguer, preferred_title="Berceuse")
    with monkeypatch.context() as patch:
        patch.setattr(followers, "_prepare", prepare_and_be_overtaken)
        follow_one_batch()
    assert drafted_titles() == ["berceuse"] * 5
    catch_up()
    assert drafted_titles() == ["barcarolle"] * 5


def test_a_work_with_many_editions_keeps_nobody_waiting(work, supervisor, worker_away, monkeypatch):
    monkeypatch.setattr(followers, "AT_ONCE", 2)
    small = make_record({"preferred_title": "Pavane"}, published=True)
    catch_up()
    change(work, supervisor, preferred_title="Berceuse")
    change(small.work, supervisor, preferred_title="Galliard")
    follow_one_batch()
    assert drafted_titles() == ["berceuse", *["etudes"] * 4, "galliard"]

    change(small.work, supervisor, preferred_title="Gigue")
    follow_one_batch()
    assert drafted_titles() == ["berceuse", *["etudes"] * 4, "gigue"]
    catch_up()
    assert drafted_titles() == [*["berceuse"] * 5, "gigue"]


def test_typing_on_does_not_queue_a_works_editions_again(work, cataloguer, worker_away, monkeypatch):
    monkeypatch.setattr(followers, "AT_ONCE", 2)
    for title in ("B", "Ber", "Berceuse"):
        change(work, cataloguer, preferred_title=title)
        follow_one_batch()
        assert PendingChange.objects.count() == 3


def test_a_persons_change_goes_before_an_imports(work, cataloguer, worker_away):
    note_pending(range(10_000, 10_100), Kind.RECORD)
    change(work, cataloguer, preferred_title="Berceuse")
    assert [one.number for one in next_batch(PendingChange.objects.due())] == [work.pk]


def test_a_batch_that_is_cut_off_is_done_again_whole(work, cataloguer, worker_away, monkeypatch):
    def lose_the_database(*_):
        raise OperationalError

    change(work, cataloguer, preferred_title="Berceuse")
    with monkeypatch.context() as patch:
        patch.setattr(indexing, "_add", lose_the_database)
        with pytest.raises(OperationalError):
            catch_up()
    assert drafted_titles() == ["etudes"] * 5
    catch_up()
    assert drafted_titles() == ["berceuse"] * 5


def test_a_record_that_cannot_be_indexed_holds_up_no_other(supervisor, worker_away, monkeypatch, caplog):
    def choke(document, *others, texts_of=indexing.texts_of):
        if document.texts("main_title") == ["Poison"]:
            raise ValueError("Unreadable")
        return texts_of(document, *others)

    monkeypatch.setattr(indexing, "texts_of", choke)
    first, bad, last = (make_record(None, {"main_title": title}, published=True) for title in ("A", "Poison", "Z"))
    assert catch_up()
    assert sorted(found("etudes")) == [first.instance.pk, last.instance.pk]
    assert set(PendingChange.objects.values_list("failure", flat=True)) == {"ValueError('Unreadable')"}
    assert f"Resource {bad.instance.pk} could not be indexed" in caplog.text

    change(bad.instance, supervisor, main_title="Antidote")
    publish(bad.instance, supervisor)
    catch_up()
    assert found("antidote") == [bad.instance.pk]
    assert not PendingChange.objects.filter(number=bad.instance.pk).exists()


def test_a_corrected_name_reaches_every_record_that_has_it(library, worker_away, monkeypatch):
    monkeypatch.setattr(followers, "BATCH", 3)
    agent = add_agent("Faure, Gabriel")
    for _ in range(3):
        make_record({"contribution": {"agent": {"label": agent.name, "uri": agent.path}}}, published=True)
    catch_up()
    agent.name = "Fauré, Gabriel Urbain"
    save_agent(agent)
    assert found("urbain") == []
    catch_up()
    assert len(found("urbain")) == 3
    assert Resource.objects.filter(byline__contains="Urbain").count() == 3


def test_waiting_for_the_worker_can_be_given_up(work, cataloguer, worker_away):
    change(work, cataloguer, preferred_title="Berceuse")
    assert not catch_up(seconds=0)
    assert catch_up(seconds=0, leaving=1)

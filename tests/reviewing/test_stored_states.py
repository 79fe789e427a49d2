"""States that earlier releases could reach, and what the migrations make of them."""

from importlib import import_module
from types import SimpleNamespace

from django.apps import apps
from django.db import connection

from catalog.records.indexing import reindex_outdated
from catalog.records.models import Event, Resource
from catalog.records.publishing import withdraw
from catalog.records.starting import create, start_edition
from catalog.review.cycle import send_back, submit
from catalog.review.models import Submission
from catalog.schema.description import Level
from tests.making import change, exported, make_record, values


def migrate(name):
    for operation in import_module(name).Migration.operations:
        operation.code(apps, SimpleNamespace(connection=connection))


def test_a_copy_left_public_under_a_withdrawn_edition_is_withdrawn(supervisor, client):
    stranded, sound = (make_record(item={"barcode": barcode}, published=True) for barcode in ("B-1", "B-2"))
    withdraw(stranded.main_resource, supervisor)
    Resource.objects.filter(level=Level.ITEM).update(withdrawn=False)
    migrate("catalog.records.migrations.0007_follow_parents")
    assert reindex_outdated()
    assert set(Resource.objects.public()) == set(sound.resources)
    assert (client.get(f"/{stranded.items[0].path}").status_code, "B-1" in exported()) == (410, False)


def test_stuck_returns_end_and_their_messages_are_in_the_history(cataloguer, supervisor):
    undone, still_due = make_record(published=True), make_record()
    change(undone.instance, cataloguer, extent="1 score")
    alone = create(Level.WORK, values(preferred_title="Pavane"), cataloguer, None)
    main_resources = [undone.main_resource, still_due.main_resource, alone]
    for main_resource in main_resources:
        submit(main_resource, cataloguer)
        send_back(main_resource, supervisor, f"About {main_resource.identifier}")
    change(undone.instance, cataloguer, extent=[])
    start_edition(alone, {}, cataloguer)
    Submission.objects.update(state="returned")
    Event.objects.update(message="")
    migrate("catalog.review.migrations.0002_ended_reviews")
    assert [one.main_resource for one in Submission.objects.returned()] == [still_due.main_resource]
    for main_resource in main_resources:
        assert main_resource.events.get(action="returned").message == f"About {main_resource.identifier}"

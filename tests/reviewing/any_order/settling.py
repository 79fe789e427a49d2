"""A record is settled when all of it is public, with no draft and no review under way."""

from django.db import transaction

from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.review.models import Submission


def can_settle(people, resources):
    """Takes them there by the usual buttons, and then takes it all back."""
    with transaction.atomic():
        cataloguer, supervisor = people["cataloguer"], people["supervisor"]
        ours = Resource.objects.filter(pk__in=[one.pk for one in resources]).order_by("pk")
        for one in ours.exclude(deleted_at=None).reverse():
            assert supervisor.send(f"/records/{one.identifier}/undelete/"), f"{one.path} cannot leave the bin"
        for main_resource in ours.main_resources():
            _settle(Record.of(main_resource), cataloguer, supervisor, people["administrator"])
        unsettled = ours.exclude(pk__in=ours.public().filter(has_draft=False))
        assert not unsettled, f"These cannot be settled: {[one.path for one in unsettled]}"
        assert not Submission.objects.active().filter(main_resource__in=ours), "A review never ends"
        transaction.set_rollback(True)


def _settle(record, cataloguer, supervisor, administrator):
    address = f"/review/{record.main_resource.identifier}/"
    if record.changed:
        if not (record.work.title or record.main_resource.title):
            cataloguer.type(record.work, "preferred_title", {"text": "Untitled"})
        if record.work.has_draft and record.work.draft.rows("part_of"):
            # It may close a circle with what is published.
            cataloguer.type(record.work, "part_of", {})
        record = Record.of(record.main_resource)
    if record.changed:
        assert cataloguer.send(f"{address}submit/"), f"{record.main_resource.path} cannot be submitted"
        is_own = record.main_resource.submissions.waiting().get().cataloguer.username == supervisor.name
        approver = administrator if is_own else supervisor
        assert approver.send(f"{address}approve/", seen=record.version_token), (
            f"{record.main_resource.path} cannot be approved"
        )
    if any(one.withdrawn for one in Record.of(record.main_resource).resources):
        assert supervisor.send(f"{address}reinstate/"), f"{record.main_resource.path} cannot be restored"

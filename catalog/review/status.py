"""Where a record stands in the cycle."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import TextChoices
from django.utils.translation import pgettext_lazy

from catalog.database.plain_sql import INDEXED_TRUE
from catalog.records import states
from catalog.records.models import Resource, ResourceQuerySet
from catalog.records.record import Record
from catalog.review.models import Submission


class Status(TextChoices):
    DRAFT = "draft", pgettext_lazy("status", "Draft")
    SUBMITTED = "submitted", pgettext_lazy("status", "Submitted")
    RETURNED = "returned", pgettext_lazy("status", "Returned")
    PUBLISHED = "published", pgettext_lazy("status", "Published")
    WITHDRAWN = "withdrawn", pgettext_lazy("status", "Withdrawn")


@dataclass(frozen=True)
class RecordStatus:
    record: Record
    submission: Submission | None

    @property
    def is_waiting(self) -> bool:
        return self.submission is not None and self.submission.state == Submission.State.WAITING

    @property
    def is_withdrawn(self) -> bool:
        return states.is_withdrawn(self.record)

    @property
    def has_withdrawn_part(self) -> bool:
        return any(resource.withdrawn for resource in self.record.resources)

    @property
    def can_be_withdrawn(self) -> bool:
        return bool(states.withdrawn_with(self.record))

    @property
    def statuses(self) -> list[Status]:
        """That of its published revision, if it has one, and that of its draft, if it has one."""
        anchor, found = self.record.anchor, []
        if anchor.published_id:
            found.append(Status.WITHDRAWN if anchor.withdrawn else Status.PUBLISHED)
        if self.submission:
            found.append(Status.SUBMITTED if self.is_waiting else Status.RETURNED)
        elif self.record.changed:
            found.append(Status.DRAFT)
        return found


def record_statuses(records: Sequence[Record]) -> list[RecordStatus]:
    active = Submission.objects.active().filter(anchor__in=[record.anchor for record in records])
    by_anchor = {one.anchor_id: one for one in active.select_related("cataloguer", "supervisor")}
    return [RecordStatus(record, by_anchor.get(record.anchor.pk)) for record in records]


def anchors_with(status: str) -> ResourceQuerySet:
    anchors, submissions = Resource.objects.anchors(), Submission.objects
    return {
        Status.DRAFT.value: anchors.in_record_with(has_draft=INDEXED_TRUE).exclude(
            pk__in=submissions.active().values("anchor")
        ),
        Status.SUBMITTED.value: anchors.filter(pk__in=submissions.waiting().values("anchor")),
        Status.RETURNED.value: anchors.filter(pk__in=submissions.returned().values("anchor")),
        Status.PUBLISHED.value: anchors.public(),
        Status.WITHDRAWN.value: anchors.filter(withdrawn=True),
    }.get(status, anchors)

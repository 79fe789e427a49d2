"""Where in a record the cataloguer is: one resource, seen as part of one edition's record."""

from dataclasses import dataclass
from functools import cached_property

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse

from catalog.database.read_snapshot import read_snapshot
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.review.comments import open_comments
from catalog.review.models import Comment
from catalog.review.status import RecordStatus, record_statuses
from catalog.schema.description import Level
from catalog.schema.models import current_profile
from catalog.schema.profile import FieldSpec


def main_resource_for(request: HttpRequest, resource: Resource) -> Resource:
    """A Work is opened through the edition that `?edition=` names, or else through its first."""
    if resource.level != Level.WORK:
        return resource
    editions = Resource.objects.live().filter(parent=resource).order_by("pk")
    return editions.named(request.GET.get("edition", "")).first() or editions.first() or resource


@dataclass(frozen=True)
class EditorContext:
    record: Record
    resource: Resource

    @classmethod
    def of(cls, request: HttpRequest, identifier: str) -> EditorContext:
        # Between two queries, someone could move the edition or bin the copy.
        with read_snapshot():
            resource = get_object_or_404(Resource.objects.live().named(identifier))
            record = Record.of(main_resource_for(request, resource))
        return cls(record, record.member(resource))

    @property
    def query(self) -> str:
        return self._query(self.resource)

    @property
    def url(self) -> str:
        return self.url_of(self.resource)

    @property
    def work_url(self) -> str:
        return self.url_of(self.record.work)

    @cached_property
    def record_status(self) -> RecordStatus:
        return record_statuses([self.record])[0]

    @cached_property
    def comments(self) -> list[tuple[str, FieldSpec, Comment]]:
        """Those that are open anywhere in the record, each with its field and the address of that."""
        comments = list(open_comments(self.record))
        if not comments:
            return []
        profile, urls = current_profile(), {one.pk: self.url_of(one) for one in self.record.resources}
        known = [one for one in comments if one.key in profile.fields]
        return [(f"{urls[one.resource_id]}#field-{one.key}", profile[one.key], one) for one in known]

    def url_of(self, resource: Resource) -> str:
        return reverse("editor:edit", args=[resource.identifier]) + self._query(resource)

    def _query(self, resource: Resource) -> str:
        edition = self.record.instance
        return f"?edition={edition.identifier}" if edition and resource.level == Level.WORK else ""

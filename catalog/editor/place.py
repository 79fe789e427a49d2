"""Where in a record the cataloguer is: one resource, seen as part of one edition's record."""

from dataclasses import dataclass
from functools import cached_property

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse

from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.review.standing import Standing, standings
from catalog.schema.description import Level


@dataclass(frozen=True)
class Place:
    record: Record
    resource: Resource

    @classmethod
    def of(cls, request: HttpRequest, identifier: str) -> "Place":
        return cls.around(request, get_object_or_404(Resource.objects.live().named(identifier)))

    @classmethod
    def around(cls, request: HttpRequest, resource: Resource) -> "Place":
        """A Work is opened through the edition that `?edition=` names, or else through its first."""
        anchor = resource
        if resource.level == Level.WORK:
            editions = Resource.objects.live().filter(parent=resource).order_by("pk")
            anchor = editions.named(request.GET.get("edition", "")).first() or editions.first() or resource
        record = Record.of(anchor)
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
    def standing(self) -> Standing:
        return standings([self.record])[0]

    def url_of(self, resource: Resource) -> str:
        return reverse("editor:edit", args=[resource.identifier]) + self._query(resource)

    def _query(self, resource: Resource) -> str:
        edition = self.record.instance
        return f"?edition={edition.identifier}" if edition and resource.level == Level.WORK else ""

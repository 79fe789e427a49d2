"""Finding records: the home page, the list, and the bin."""

from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from catalog.database.plain_sql import INDEXED_TRUE
from catalog.records.models import Resource, ResourceQuerySet
from catalog.records.recency import LatestFirst
from catalog.records.record import Record
from catalog.review.status import RecordStatus, Status, main_resources_with, record_statuses
from catalog.search.staff_lookup import records_with_words

PAGE_SIZE = 50


def _statuses(main_resources: ResourceQuerySet) -> list[RecordStatus]:
    return record_statuses(Record.of_each(LatestFirst(main_resources)[:PAGE_SIZE]))


@login_not_required
def home(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        return redirect("discovery:search")
    mine = request.user.submissions
    drafts = main_resources_with(Status.DRAFT).in_record_with(has_draft=INDEXED_TRUE, working__author=request.user)
    context = {
        "returned": _statuses(Resource.objects.filter(pk__in=mine.returned().values("main_resource"))),
        "submitted": _statuses(Resource.objects.filter(pk__in=mine.waiting().values("main_resource"))),
        "drafts": _statuses(drafts),
    }
    return render(request, "editor/home.html", context)


def records(request: HttpRequest) -> HttpResponse:
    query, status = request.GET.get("q", ""), request.GET.get("status", "")
    found: Any = LatestFirst(records_with_words(main_resources_with(status), query))
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "record_statuses": record_statuses(Record.of_each(list(page))),
        "query": query,
        "status": status,
    }
    return render(request, "editor/records.html", context | {"statuses": Status.choices})


def recycle_bin(request: HttpRequest) -> HttpResponse:
    page = Paginator(Resource.objects.in_bin().select_related("parent"), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "editor/bin.html", {"page": page})

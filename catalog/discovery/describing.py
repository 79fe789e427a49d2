"""Descriptions and citations for the public: of one record, and of a search's results."""

from django.contrib.auth.decorators import login_not_required
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.gzip import gzip_page

from catalog.database.read_snapshot import read_snapshot
from catalog.errors import PartbookError
from catalog.exporting.export import outgoing_records
from catalog.formats.describing import CITATIONS, described, style_names
from catalog.formats.isbd.areas import description
from catalog.formats.isbd.styles import styles
from catalog.formats.outgoing import Outgoing
from catalog.records.models import Resource
from catalog.schema.description import Level
from catalog.schema.models import Library
from catalog.search.memory_index import current_index
from catalog.search.query import search_in
from catalog.search.search_run import SearchRun

LIST_SIZE = 500


@login_not_required
def citation(request: HttpRequest, identifier: str) -> HttpResponse:
    resource = get_object_or_404(Resource.objects.public().exclude(level=Level.ITEM).named(identifier))
    if (style := request.GET.get("style", "ris")) not in CITATIONS:
        raise Http404
    return _download(_published([resource.pk]), style, identifier)


@login_not_required
@gzip_page
def result_list(request: HttpRequest) -> HttpResponse:
    """Only what is published, whoever asks."""
    search, style = search_in(request.GET), request.GET.get("style", "isbd")
    if style not in style_names():
        raise PartbookError(_("The style is one of %(styles)s.") % {"styles": ", ".join(style_names())})
    with current_index() as index:
        editions = SearchRun(search, index).editions_in_order()
        page = Paginator(range(len(editions)), LIST_SIZE).get_page(request.GET.get("page"))
        numbers = index.main_resources_of(editions[list(page)])
    records = _published(numbers)
    if style in CITATIONS:
        return _download(records, style, f"results-{page.number}")
    entries = [
        (one.instance, description(one, styles()[style], with_notes=False), _shelf_marks(one)) for one in records
    ]
    context = {"search": search, "page": page, "entries": entries, "chosen": style}
    return render(request, "discovery/describing/list.html", context | {"styles": styles(), "citations": CITATIONS})


def _published(numbers: list[int]) -> list[Outgoing]:
    with read_snapshot():
        found = Resource.objects.public().select_related("published").in_bulk(numbers)
        return outgoing_records([found[number] for number in numbers if number in found], Library.current().profile)


def _shelf_marks(record: Outgoing) -> list[str]:
    return list(dict.fromkeys(mark for copy in record.items for mark in copy.texts("shelf_mark")))


def _download(records: list[Outgoing], style: str, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{name}.{CITATIONS[style].extension}") or ""
    text = described(records, style, Library.current().base_url)
    return HttpResponse(text, CITATIONS[style].media_type, headers={"Content-Disposition": disposition})

from collections.abc import Iterable

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from catalog.errors import PartbookError
from catalog.exporting.export import export_catalogue, export_resources
from catalog.exporting.output_formats import FORMATS
from catalog.formats.bibframe.dctap import dctap
from catalog.records.models import Resource
from catalog.records.record import Record, published_resources
from catalog.schema.models import Library
lazy from catalog.formats.bibframe.shacl import shacl


class ExportForm(forms.Form):
    format = forms.ChoiceField(label=_("Format"), choices=[(key, syntax.name) for key, syntax in FORMATS.items()])
    bibframe = forms.TypedChoiceField(label="BIBFRAME", coerce=int, choices=[(3, "3.0"), (2, "2")])
    drafts = forms.BooleanField(label=_("Include drafts"), required=False)
    staff = forms.BooleanField(
        label=_("Include what is for staff only"),
        help_text=_("Such a file is not for readers or other catalogues. One with drafts always includes it."),
        required=False,
    )

    @classmethod
    def chosen(cls, request: HttpRequest) -> tuple[str, int, bool, bool]:
        form = cls({"format": "turtle", "bibframe": "3"} | request.GET.dict())
        if not form.is_valid():
            reason = _("The format is one of %(formats)s, and the BIBFRAME version is 2 or 3.")
            raise PartbookError(reason % {"formats": ", ".join(FORMATS)})
        data = form.cleaned_data
        return data["format"], data["bibframe"], data["drafts"], data["staff"]


def export_page(request: HttpRequest) -> HttpResponse:
    if _is_empty(drafts=True):
        messages.warning(request, _("The catalogue has no records, so there is nothing to export."))
    elif _is_empty(drafts=False):
        messages.warning(request, _("Nothing is published, so there is nothing to export unless you include drafts."))
    return render(request, "exporting/export.html", {"form": ExportForm()})


def whole_catalogue(request: HttpRequest) -> HttpResponseBase:
    syntax, version, drafts, staff = ExportForm.chosen(request)
    # A person is told why; a program gets the empty file that it can read.
    if "text/html" in request.headers.get("Accept", "") and _is_empty(drafts):
        messages.error(request, _("No file was made, since it would have held no records."))
        return export_page(request)
    chunks = export_catalogue(syntax, version=version, drafts=drafts, with_staff_only=staff)
    return _download(chunks, "catalogue", syntax)


def draft_record(request: HttpRequest, identifier: str) -> StreamingHttpResponse:
    syntax, version, *_scope = ExportForm.chosen(request)
    record = Record.of(get_object_or_404(Resource.objects.live().named(identifier)))
    return _download([export_resources(record.resources, syntax, version=version, drafts=True)], identifier, syntax)


@login_not_required
def published_record(request: HttpRequest, identifier: str) -> StreamingHttpResponse:
    syntax, version, *_scope = ExportForm.chosen(request)
    resources = published_resources(get_object_or_404(Resource.objects.public().named(identifier)))
    data = export_resources(resources, syntax, version=version, for_staff=request.user.is_authenticated)
    return _download([data], identifier, syntax)


@login_not_required
def shapes(request: HttpRequest) -> HttpResponse:
    library = Library.current()
    return HttpResponse(shacl(library.profile.public, library.base_url), content_type=FORMATS["turtle"].media_type)


@login_not_required
def tabular_profile(request: HttpRequest) -> HttpResponse:
    return HttpResponse(dctap(Library.current().profile.public), content_type="text/csv; charset=utf-8")


def _is_empty(drafts: bool) -> bool:
    resources = Resource.objects.live() if drafts else Resource.objects.public()
    return not resources.exists()


def _download(chunks: Iterable[bytes], name: str, syntax: str) -> StreamingHttpResponse:
    disposition = content_disposition_header(True, f"{name}.{FORMATS[syntax].extension}") or ""
    return StreamingHttpResponse(
        chunks, content_type=FORMATS[syntax].media_type, headers={"Content-Disposition": disposition}
    )

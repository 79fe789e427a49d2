"""From a picture to a submitted record."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from catalog.accounts.access import StaffRequest
from catalog.copies.views import INERT
from catalog.editor.views.changing import form_token
from catalog.errors import PartbookError
from catalog.music.page.reader import LONGEST_PAGE
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.schema.description import Level
from catalog.title_pages import receiving
from catalog.title_pages.answers import LONGEST_ANSWER
from catalog.title_pages.checking import Check
from catalog.title_pages.jobs import ReadPictures, SortPile
from catalog.title_pages.models import Picture, TitlePage


@require_POST
def photograph(request: StaffRequest) -> HttpResponse:
    return redirect(receiving.photograph(request.FILES.getlist("pictures"), request.user))


@require_POST
def add_pages(request: StaffRequest, number: int) -> HttpResponse:
    page = get_object_or_404(TitlePage, pk=number, resource=None)
    return redirect(receiving.photograph(request.FILES.getlist("pictures"), request.user, page))


@require_POST
def typed(request: StaffRequest) -> HttpResponse:
    """Carries the start page over to the check screen."""
    if not (request.POST.get("title", "").strip() or request.POST.get("score")):
        raise PartbookError(_("Type the title page first."))
    page, _is_new = TitlePage.objects.get_or_create(token=form_token(request), defaults={"author": request.user})
    Check(page, request.POST).save()
    return redirect(page)


def check(request: StaffRequest, number: int) -> HttpResponse:
    page = get_object_or_404(TitlePage, pk=number)
    if page.is_waiting:
        return _progress(request, page)
    if "HX-Request" in request.headers:
        return HttpResponseClientRefresh()
    if request.method == "POST":
        return _make(request, Check(page, request.POST))
    if page.resource:
        return render(request, "title_pages/kept.html", {"page": page})
    return render(request, "title_pages/check.html", _context(Check(page)))


@require_POST
def reading(request: HttpRequest, number: int) -> HttpResponse:
    page = get_object_or_404(TitlePage, pk=number)
    if page.resource_id or page.is_waiting:
        raise PartbookError(_("This title page has changed in another window. Reload it."))
    state = Check(page, request.POST)
    state.save()
    return render(request, "title_pages/reading.html", _context(state))


@require_POST
def discard(request: HttpRequest, number: int) -> HttpResponse:
    page = TitlePage.objects.filter(pk=number).first()
    if page:
        receiving.discard(page)
    return redirect(page.pile if page and page.pile else "editor:start")


@require_safe
def picture(request: HttpRequest, number: int) -> HttpResponse:
    content = get_object_or_404(Picture, pk=number, is_read=True).content()
    return HttpResponse(content, content_type="image/jpeg", headers={"Content-Security-Policy": INERT})


def _context(state: Check) -> dict[str, object]:
    limits = {"longest": LONGEST_PAGE, "longest_answer": LONGEST_ANSWER}
    return {"page": state.page, "check": state, "new_record": state.new_record, **limits}


def _progress(request: HttpRequest, page: TitlePage) -> HttpResponse:
    job = ReadPictures.job_for(page.pk) or SortPile.job_for(page.pile_id or 0)
    template = "progress" if "HX-Request" in request.headers else "waiting"
    return render(request, f"title_pages/{template}.html", {"page": page, "job": job})


def _make(request: StaffRequest, state: Check) -> HttpResponse:
    state.save()
    submit = "submit" in request.POST
    made = state.make(request.user, submit=submit)
    record = Record.of(made)
    for warning in state.warnings:
        messages.warning(request, warning)
    if not submit or _is_held_back(record):
        return redirect("editor:edit", _first_to_edit(made, record).identifier)
    messages.success(request, _("“%(title)s” is submitted for review.") % {"title": record})
    return redirect(state.page.pile or "editor:start")


def _is_held_back(record: Record) -> bool:
    return bool(record.changed) and not record.main_resource.submissions.waiting().exists()


def _first_to_edit(made: Resource, record: Record) -> Resource:
    is_new_music = made.level == Level.INSTANCE and not record.other_editions().exists()
    return record.work if is_new_music else made

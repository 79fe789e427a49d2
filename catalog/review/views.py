from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from catalog.accounts.access import StaffRequest, supervisors_only
from catalog.errors import PartbookError
from catalog.records import publishing
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.records.revisions import Overtaken
from catalog.review import comments, cycle, words
from catalog.review.absence import follows_the_record
from catalog.review.models import Comment
from catalog.review.queue import QueueFilter, next_to_review
from catalog.review.sheet import review_sheets
from catalog.review.status import record_statuses
from catalog.schema.models import Library


def _record(identifier: str) -> Record:
    return Record.of(get_object_or_404(Resource.objects.live().named(identifier)))


@supervisors_only
def queue(request: StaffRequest) -> HttpResponse:
    form = QueueFilter(request.GET)
    page, entries = form.page(request.GET.get("page"))
    return render(request, "review/queue.html", {"form": form, "page": page, "entries": entries})


@supervisors_only
@follows_the_record
def review_record(request: StaffRequest, identifier: str) -> HttpResponse:
    record, library = _record(identifier), Library.current()
    [record_status] = record_statuses([record])
    context = {
        "record": record,
        "record_status": record_status,
        "sheets": review_sheets(record, library.profile),
        "may_approve": bool(record.changed) and cycle.may_approve(request.user, record_status.submission, library),
        "touched": record.other_editions() if record.work.has_draft else [],
        "reply": words.kept_reply(request, record),
        "longest_comment": Comment.LONGEST,
    }
    return render(request, "review/record.html", context)


@require_POST
@follows_the_record
def submit(request: StaffRequest, identifier: str) -> HttpResponse:
    record = _record(identifier)
    cycle.submit(record.main_resource, request.user)
    messages.success(request, _("“%(title)s” is submitted for review.") % {"title": record})
    if comments.open_comments(record).exists():
        messages.warning(request, _("A comment on it is still open, and the supervisor will see that."))
    return redirect("editor:home")


@supervisors_only
@require_POST
@follows_the_record
def approve(request: StaffRequest, identifier: str) -> HttpResponse:
    record, posted = _record(identifier), request.POST
    words.keep_words(request, record)
    try:
        seen, reply = posted.get("seen", ""), posted.get("reply", "")
        record = cycle.approve(record.main_resource, request.user, seen, reinstate="reinstate" in posted, reply=reply)
    except Overtaken as refusal:
        # From the editor too, since only the review page shows who has changed what.
        messages.error(request, str(refusal))
        return redirect("review:record", identifier)
    words.forget_reply(request, record)
    if record.main_resource.withdrawn:
        _say_still_withdrawn(request, record)
    else:
        messages.success(request, _("“%(title)s” is published.") % {"title": record})
    if "next" in posted and (following := next_to_review(request.user)):
        return redirect("review:record", following.identifier)
    return redirect("editor:edit", identifier) if "from_editor" in posted else redirect("review:queue")


@supervisors_only
@require_POST
def approve_many(request: StaffRequest) -> HttpResponse:
    """Each record stands or falls alone."""
    chosen = [value.partition(":") for value in request.POST.getlist("chosen")]
    published = 0
    for identifier, _colon, seen in chosen:
        for main_resource in Resource.objects.named(identifier):
            try:
                record = cycle.approve_from_queue(main_resource, request.user, seen)
            except PartbookError as error:
                messages.error(request, f"{main_resource}: {error}")
                continue
            if record.main_resource.withdrawn:
                _say_still_withdrawn(request, record)
            else:
                published += 1
    if published:
        news = ngettext("%(count)s record is published.", "%(count)s records are published.", published)
        messages.success(request, news % {"count": published})
    elif not chosen:
        messages.error(request, _("Tick the records to approve first."))
    return redirect("review:queue")


def _say_still_withdrawn(request: StaffRequest, record: Record) -> None:
    news = _("“%(title)s” is approved, and stays withdrawn until someone restores it to the public.")
    messages.warning(request, news % {"title": record})


@supervisors_only
@require_POST
@follows_the_record
def send_back(request: StaffRequest, identifier: str) -> HttpResponse:
    record = _record(identifier)
    words.keep_words(request, record)
    cycle.send_back(record.main_resource, request.user, request.POST.get("reply", ""))
    words.forget_reply(request, record)
    messages.success(request, _("“%(title)s” is returned to its cataloguer.") % {"title": record})
    return redirect("review:queue")


@supervisors_only
@require_POST
@follows_the_record
def withdraw(request: StaffRequest, identifier: str) -> HttpResponse:
    publishing.withdraw(_record(identifier).main_resource, request.user)
    messages.success(request, _("The record is withdrawn. The public no longer sees it."))
    return redirect("editor:edit", identifier)


@supervisors_only
@require_POST
@follows_the_record
def reinstate(request: StaffRequest, identifier: str) -> HttpResponse:
    publishing.reinstate(_record(identifier).main_resource, request.user)
    messages.success(request, _("The record is public again, as it was last published."))
    return redirect("editor:edit", identifier)


@require_POST
@follows_the_record
def add_comment(request: StaffRequest, identifier: str) -> HttpResponse:
    resource = get_object_or_404(Resource.objects.live().named(identifier))
    comment = comments.add_comment(resource, request.POST.get("key", ""), request.POST.get("text", ""), request.user)
    return render(request, "review/comment.html", {"comment": comment})


@require_POST
def resolve_comment(request: StaffRequest, number: int) -> HttpResponse:
    comment = get_object_or_404(Comment, pk=number)
    comments.resolve_comment(comment, request.user)
    return render(request, "review/comment.html", {"comment": comment})

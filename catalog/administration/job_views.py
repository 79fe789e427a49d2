"""The page of jobs, and the page on which someone waits for one."""

from collections.abc import Callable, Iterable
from hashlib import sha256

from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Case, Count, QuerySet, When
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from catalog.accounts.access import StaffRequest
from catalog.accounts.models import User
from catalog.jobs import control
from catalog.jobs.kinds import kind_of
from catalog.jobs.models import Job, State, Worker
from catalog.records.models import PendingChange

PAGE_SIZE = 25


def jobs(request: StaffRequest) -> HttpResponse:
    visible = _visible_to(request.user)
    failed = visible.filter(state=State.FAILED)
    only_failed = request.GET.get("show") == "failed"
    urgency = Case(When(state=State.RUNNING, then=0), When(state=State.WAITING, then=1), default=2)
    listed = (failed if only_failed else visible).select_related("author").order_by(urgency, "-pk")
    page = Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page"))
    counts = {
        "failed": failed.count(),
        "unindexed": _records_in(PendingChange.objects.due()),
        "unindexable": _records_in(PendingChange.objects.exclude(failure="")),
    }
    digest = _digest(page, counts)
    if request.headers.get("Shown-Digest") == digest:
        # Drawing the same again would lose a selection, or a screen reader's place.
        return HttpResponse(status=204)
    context = {"page": page, "only_failed": only_failed, "digest": digest, **counts}
    return render(request, "jobs/jobs.html", context)


def job(request: StaffRequest, number: int) -> HttpResponse:
    """Once the job is done, it leads to the result."""
    job = get_object_or_404(_visible_to(request.user), pk=number)
    if "HX-Request" in request.headers and not job.is_unfinished:
        return HttpResponseClientRefresh()
    kind = kind_of(job)
    if job.state == State.DONE and kind.address and kind.is_open_to(request.user):
        return redirect(kind.address)
    return render(request, "jobs/job.html", {"job": job, "kind": kind})


@require_POST
def cancel(request: StaffRequest, number: int) -> HttpResponse:
    return _act(request, number, control.cancel)


@require_POST
def retry(request: StaffRequest, number: int) -> HttpResponse:
    return _act(request, number, control.retry)


def _act(request: StaffRequest, number: int, action: Callable[[Job], None]) -> HttpResponse:
    job = get_object_or_404(Job, pk=number)
    if not kind_of(job).is_managed_by(request.user):
        raise PermissionDenied
    action(job)
    back = request.headers.get("Referer", "")
    if url_has_allowed_host_and_scheme(back, {request.get_host()}):
        return redirect(back)
    return redirect("jobs:jobs")


def _visible_to(user: User) -> QuerySet[Job]:
    if user.is_supervisor:
        return Job.objects.all()
    return Job.objects.filter(author=user)


def _digest(jobs: Iterable[Job], counts: dict[str, int]) -> str:
    rows = [(job.pk, job.state, job.percent, job.attempts, job.is_cancelling, job.not_before) for job in jobs]
    return sha256(repr([rows, counts, Worker.objects.alive().exists()]).encode()).hexdigest()


def _records_in(changes: QuerySet[PendingChange]) -> int:
    return int(changes.aggregate(count=Count("number", distinct=True))["count"])

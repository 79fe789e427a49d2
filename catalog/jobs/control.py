"""Ending a job, cancelling it and trying it again."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from catalog.errors import PartbookError
from catalog.jobs.kinds import all_kinds, kind_of
from catalog.jobs.models import Job, State


@transaction.atomic
def stop(job: Job, state: State, error: str = "") -> None:
    """As failed or as cancelled."""
    if job.advance(state=state, error=error, is_cancelling=False, not_before=None, finished_at=timezone.now()):
        kind_of(job).on_stop()


@transaction.atomic
def cancel(job: Job) -> None:
    """One that is running stops when it next tells its progress."""
    job = Job.objects.select_for_update().get(pk=job.pk)
    if job.state == State.WAITING:
        stop(job, State.CANCELLED)
    elif kind_of(job).can_be_cancelled:
        job.advance(is_cancelling=True)
    elif job.state != State.CANCELLED and not job.is_cancelling:
        raise PartbookError(_("It is too late to cancel this job."))


def cancel_all_about(subject: str) -> None:
    """Call it in a transaction."""
    for job in Job.objects.unfinished().filter(subject=subject).select_for_update():
        cancel(job)


@transaction.atomic
def retry(job: Job) -> None:
    """One that waits for its next attempt is tried at once."""
    job = Job.objects.select_for_update().get(pk=job.pk)
    kind = kind_of(job)
    if job.is_unfinished:
        job.advance(not_before=None)
    elif kind.can_be_retried:
        job.advance(state=State.WAITING, error="", percent=0, crashes=0, postponements=0, finished_at=None)
        kind.on_retry()
    else:
        raise PartbookError(_("This job cannot be tried again, since things have moved on."))


def settle_restored(database: str) -> None:
    """What a backup caught unfinished carries on, unless it may have been done since."""
    unfinished = Job.objects.using(database).unfinished()
    stale = [name for name, kind in all_kinds().items() if not kind.survives_restoring]
    reason = gettext_noop("It came from a backup, and may have been done since that was made.")
    unfinished.filter(kind__in=stale).update(
        state=State.CANCELLED, error=reason, not_before=None, finished_at=timezone.now()
    )
    unfinished.update(state=State.WAITING)

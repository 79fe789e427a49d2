"""One attempt at a job.

It is made under the lock of the job's lane, which dies with its process. So no job runs twice at once, and whoever
holds that lock and finds a job marked as running knows that it was cut off.
"""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django import db
from django.conf import settings
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from catalog.database.faults import explain, is_outage
from catalog.database.locks import exclusively
from catalog.errors import PartbookError
from catalog.jobs.control import stop
from catalog.jobs.kinds import Postponed, kind_of
from catalog.jobs.models import Job, State

MOST_CRASHES = 3
FIRST_PAUSE = timedelta(seconds=1)
OUTAGE_SECONDS = 1
_CRASHED = gettext_noop(
    "Its process died three times in a row, perhaps for lack of memory. The server's log may say why."
)

logger = logging.getLogger(__name__)


def attempt(job: Job) -> None:
    """Runs it here if it is still due, and notes how that ended. Raises Busy if its lane is taken."""
    with exclusively(job.lane, wait=False):
        due = Job.objects.due().filter(pk=job.pk).first()
        if due is None or not _claim(due):
            return
        with translation.override(due.language or settings.LANGUAGE_CODE):
            try:
                kind_of(due).run()
            except Exception as error:
                _note_patiently(due, error)
            else:
                _note_patiently(due, None)


@contextmanager
def in_the_foreground(job: Job) -> Iterator[None]:
    """For a command that does a job's work itself, and holds its lane's lock. Any error is the command's too."""
    job.advance(
        state=State.RUNNING,
        attempts=job.attempts + 1,
        percent=0,
        error="",
        is_cancelling=False,
        not_before=None,
        finished_at=None,
    )
    try:
        yield
    except KeyboardInterrupt:
        stop(job, State.CANCELLED)
        raise
    except Exception as error:
        # If the database is at fault, a worker will find the job cut off.
        with suppress(db.Error):
            _fail(job, error)
        raise
    _finish(job)


def put_back(job: Job) -> None:
    """`job` is as it was before the attempt that a stopping worker has cut off. That does not count as a crash."""
    Job.objects.filter(pk=job.pk, state=State.RUNNING, attempts=job.attempts + 1).update(state=State.WAITING)


def _claim(job: Job) -> bool:
    crashes = job.crashes
    if job.state == State.RUNNING:
        crashes += 1
    if job.is_cancelling:
        stop(job, State.CANCELLED)
        return False
    if crashes >= MOST_CRASHES:
        stop(job, State.FAILED, _CRASHED)
        return False
    return job.advance(state=State.RUNNING, attempts=job.attempts + 1, crashes=crashes, not_before=None)


def _note_patiently(job: Job, error: Exception | None) -> None:
    """Waits for the database if that is away, since a letter that is not noted as sent would be sent again."""
    if error:
        is_foreseen = isinstance(error, PartbookError | OSError) or explain(error)
        cause = " ".join(str(error).split())
        logger.warning("The %s stopped: %s", job, cause, exc_info=None if is_foreseen else error)
    while True:
        try:
            _note(job, error)
            return
        except db.Error as fault:
            if not is_outage(fault):
                raise
            db.connection.close()
            time.sleep(OUTAGE_SECONDS)


def _note(job: Job, error: Exception | None) -> None:
    if error is None:
        _finish(job)
        return
    kind = kind_of(job)
    has_patience = kind.most_postponements is None or job.postponements < kind.most_postponements
    is_passing = isinstance(error, Postponed) or is_outage(error)
    if not (is_passing and has_patience):
        _fail(job, error)
        return
    pause = min(FIRST_PAUSE * 2 ** min(job.postponements, 20), kind.longest_pause)
    job.advance(
        state=State.WAITING,
        error=_in_words(error),
        crashes=0,
        postponements=job.postponements + 1,
        not_before=timezone.now() + pause,
    )


def _finish(job: Job) -> None:
    job.advance(state=State.DONE, percent=100, error="", is_cancelling=False, finished_at=timezone.now())


def _fail(job: Job, error: Exception) -> None:
    if job.unchanged().filter(is_cancelling=True).exists():
        stop(job, State.CANCELLED)
    else:
        stop(job, State.FAILED, _in_words(error))


def _in_words(error: Exception) -> str:
    if explanation := explain(error):
        return explanation
    if isinstance(error, PartbookError | OSError):
        return str(error)
    return _("It stopped unexpectedly. The server's log says why.")

"""The worker's loop for jobs. It only hands them out, a thread for each busy lane, and so never waits for one."""

import logging
import secrets
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from django import db
from django.db.models.functions import Now

from catalog.database.locks import Busy, is_free
from catalog.jobs.attempts import attempt, put_back
from catalog.jobs.faults import surviving
from catalog.jobs.kinds import RecurringKind, all_kinds, kind_of
from catalog.jobs.models import Job, State, Worker
from catalog.jobs.process import TRY_LATER, attempt_apart

POLL_SECONDS = 0.5
# How long a lane rests when another process has it, or after a failure. On PostgreSQL each look costs a connection.
REST_SECONDS = 1
# How long a stopping worker waits for a letter that is on its way.
GRACE_SECONDS = 3

logger = logging.getLogger(__name__)


@dataclass
class Chore:
    do: Callable[[], object]
    seconds: float
    due_at: float = 0


class Dispatcher:
    def __init__(self, stopping: threading.Event) -> None:
        self._stopping = stopping
        self._name = secrets.token_hex(16)
        self._threads: dict[str, threading.Thread] = {}
        # The job that was last attempted in each lane.
        self._jobs: dict[str, Job] = {}

    def run(self) -> None:
        """Until `stopping` is set. What that cuts off is still due at the next start."""
        chores = [Chore(self._show_life, 10), Chore(self._prune, 3600)]
        for kind in all_kinds().values():
            if issubclass(kind, RecurringKind):
                chores.append(Chore(kind.enqueue_if_due, kind.check_seconds))
        chores.append(Chore(self._start_lanes, 0))
        with surviving("Jobs", self._stopping):
            # A restart often follows the mending of what they were waiting for.
            Job.objects.filter(state=State.WAITING).update(not_before=None)
        while not self._stopping.is_set():
            for chore in chores:
                if time.monotonic() >= chore.due_at:
                    chore.due_at = time.monotonic() + chore.seconds
                    with surviving("Jobs", self._stopping):
                        chore.do()
            self._stopping.wait(POLL_SECONDS)
        self._wind_up()

    def _show_life(self) -> None:
        if not Worker.objects.filter(name=self._name).update(seen_at=Now()):
            Worker.objects.create(name=self._name, seen_at=Now())

    def _prune(self) -> None:
        Job.objects.prune()
        Worker.objects.exclude(pk__in=Worker.objects.alive()).delete()

    def _start_lanes(self) -> None:
        for lane in Job.objects.due().order_by().values_list("lane", flat=True).distinct():
            if lane not in self._threads or not self._threads[lane].is_alive():
                self._threads[lane] = threading.Thread(target=self._work, args=(lane,), name=lane, daemon=True)
                self._threads[lane].start()

    def _work(self, lane: str) -> None:
        with surviving("Jobs", self._stopping):
            while not self._stopping.is_set() and (job := Job.objects.due().filter(lane=lane).first()):
                if not (is_free(lane) and self._attempt(job)):
                    self._stopping.wait(REST_SECONDS)
        db.connection.close()

    def _attempt(self, job: Job) -> bool:
        """Says whether the lane can go on at once."""
        self._jobs[job.lane] = job
        if not kind_of(job).is_heavy:
            with suppress(Busy):
                attempt(job)
                return True
            return False
        status = attempt_apart(job.pk, self._stopping)
        if status in (0, TRY_LATER):
            return status == 0
        if status == -signal.SIGTERM or self._stopping.is_set():
            put_back(job)
        else:
            logger.warning("The process of the %s died, with the status %d.", job, status)
        return False

    def _wind_up(self) -> None:
        deadline = time.monotonic() + GRACE_SECONDS
        for thread in self._threads.values():
            thread.join(max(0, deadline - time.monotonic()))
        with suppress(db.Error):
            for lane, job in list(self._jobs.items()):
                if self._threads[lane].is_alive():
                    put_back(job)
            Worker.objects.filter(name=self._name).delete()

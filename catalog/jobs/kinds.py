"""To add a kind of job, subclass JobKind in an app's `jobs.py`, give it a name, a lane, a title and `run`."""

import time
from abc import ABC, abstractmethod
from datetime import timedelta
from functools import cache
from typing import Any, ClassVar

from django.db import transaction
from django.utils import timezone, translation
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.jobs.models import Job, State

# How often a running job writes its progress, and looks whether it is still wanted.
TELL_SECONDS = 0.25
# How long a recurring job stays away after it ended in these ways.
REST: dict[str, timedelta] = {State.CANCELLED: timedelta(hours=1), State.FAILED: timedelta(minutes=10)}

_kinds: dict[str, type[JobKind]] = {}


class Cancelled(PartbookError):
    def __init__(self) -> None:
        super().__init__(_("It was cancelled on the page of jobs."))


class Postponed(PartbookError):
    """Something that the job needs is away, so it is tried again later."""


class JobKind(ABC):
    # Stored with each job, so it never changes.
    name: ClassVar[str]
    # The name of a lock. The jobs of one lane take turns, and never wait for those of another.
    lane: ClassVar[str]
    # False if `run` never calls `tell`.
    can_stop_halfway: ClassVar[bool] = True
    # False if it holds what people wait for, and so must not wait for the processor itself.
    gives_way: ClassVar[bool] = True
    # False if it may have been done since a backup was made, in a way that the backup cannot know.
    survives_restoring: ClassVar[bool] = True
    # The pause after a postponement doubles up to this. After so many in a row, if any number is given, it fails.
    longest_pause: ClassVar[timedelta] = timedelta(minutes=1)
    most_postponements: ClassVar[int | None] = 60

    def __init_subclass__(cls) -> None:
        if "name" in vars(cls):
            _kinds[cls.name] = cls

    def __init__(self, job: Job) -> None:
        self.job = job
        self.arguments: dict[str, Any] = job.arguments
        self._told_at = -TELL_SECONDS

    @classmethod
    def enqueue(cls, author: User | None, subject: str = "", **arguments: Any) -> Job:
        """It is part of the caller's transaction. The arguments must be JSON."""
        language = translation.get_language() or ""
        return Job.objects.create(
            kind=cls.name, lane=cls.lane, subject=subject, arguments=arguments, author=author, language=language
        )

    @classmethod
    def enqueue_once(cls, author: User | None, subject: str = "", **arguments: Any) -> Job:
        """Gives the unfinished job of this kind and subject, if there is one."""
        with transaction.atomic():
            lock_until_commit(f"enqueue {cls.name}")
            unfinished = Job.objects.unfinished().filter(kind=cls.name, subject=subject).first()
            return unfinished or cls.enqueue(author, subject, **arguments)

    @classmethod
    def latest(cls) -> Job | None:
        return Job.objects.filter(kind=cls.name, subject="").order_by("pk").last()

    @property
    @abstractmethod
    def title(self) -> str: ...

    @abstractmethod
    def run(self) -> None:
        """It may be killed at any moment, and is then called again. A PartbookError is the job's error."""

    @property
    def address(self) -> str:
        """The page of what it works on, or of what it made."""
        return ""

    @property
    def is_heavy(self) -> bool:
        """A heavy job gets a process of its own. Any other runs in a thread of the worker."""
        return True

    def is_managed_by(self, user: User) -> bool:
        """Whoever could start it may cancel it, or try it again."""
        return user.is_administrator

    def is_open_to(self, user: User) -> bool:
        """Whether someone who sees the job may follow its address."""
        return True

    def tell(self, share: float) -> None:
        """Call it often, between transactions, with the share that is done. It raises Cancelled to stop the work."""
        if time.monotonic() - self._told_at < TELL_SECONDS:
            return
        self._told_at = time.monotonic()
        if not self.job.unchanged().filter(is_cancelling=False).exists():
            raise Cancelled
        if (percent := int(100 * share)) > self.job.percent:
            self.job.advance(percent=min(percent, 100))

    @property
    def can_be_cancelled(self) -> bool:
        if self.job.state == State.RUNNING:
            return self.can_stop_halfway and not self.job.is_cancelling
        return self.job.state == State.WAITING

    @property
    def can_be_retried(self) -> bool:
        if self.job.state == State.WAITING:
            return self.job.not_before is not None
        return self.job.state in (State.FAILED, State.CANCELLED) and self.is_still_wanted()

    def is_still_wanted(self) -> bool:
        """Not once a later job has taken its place."""
        return not Job.objects.filter(kind=self.name, subject=self.job.subject, pk__gt=self.job.pk).exists()

    def on_stop(self) -> None:  # noqa: B027
        """Called in the transaction in which it fails or is cancelled."""

    def on_retry(self) -> None:  # noqa: B027
        """Called in the transaction that queues it again after that."""


class RecurringKind(JobKind):
    """The worker starts it whenever it is due. Only the latest is kept, so it takes one line on the page."""

    check_seconds: ClassVar[float]

    @classmethod
    @abstractmethod
    def is_due(cls) -> bool: ...

    @classmethod
    def enqueue_if_due(cls) -> None:
        if not cls.is_due():
            return
        if last := cls.latest():
            if last.finished_at is None:
                return
            if last.state in REST and timezone.now() < last.finished_at + REST[last.state]:
                return
        with transaction.atomic():
            job = cls.enqueue_once(None)
            Job.objects.filter(kind=cls.name, subject="", pk__lt=job.pk).delete()


@cache
def all_kinds() -> dict[str, type[JobKind]]:
    autodiscover_modules("jobs")
    return _kinds


def kind_of(job: Job) -> JobKind:
    return all_kinds()[job.kind](job)

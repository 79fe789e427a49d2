from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.db.models.functions import Now
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy

KEPT_FOR = timedelta(days=30)
# A worker shows life every ten seconds, but on SQLite it may have to wait for its turn to write.
SILENT_FOR = timedelta(seconds=45)


class State(models.TextChoices):
    WAITING = "waiting", pgettext_lazy("job", "Waiting")
    RUNNING = "running", pgettext_lazy("job", "Running")
    DONE = "done", pgettext_lazy("job", "Done")
    FAILED = "failed", pgettext_lazy("job", "Failed")
    CANCELLED = "cancelled", pgettext_lazy("job", "Cancelled")


UNFINISHED = (State.WAITING, State.RUNNING)


class JobQuerySet(models.QuerySet["Job"]):
    def unfinished(self) -> JobQuerySet:
        return self.filter(state__in=UNFINISHED)

    def due(self) -> JobQuerySet:
        """Oldest first. A running one is among them, since only its lane's lock tells whether its process lives."""
        return self.unfinished().filter(Q(not_before=None) | Q(not_before__lte=timezone.now())).order_by("pk")

    def prune(self) -> None:
        self.filter(finished_at__lt=timezone.now() - KEPT_FOR).delete()


class Job(models.Model):
    # The `name` and the `lane` of a JobKind.
    kind = models.CharField(max_length=40)
    lane = models.CharField(max_length=40)
    # What it works on, by which that thing's own page finds it.
    subject = models.CharField(max_length=100, blank=True, db_index=True)
    arguments = models.JSONField(default=dict)
    # What it has done so far, or made.
    result = models.JSONField(default=dict)
    # None for a command's job, and for one that Partbook starts by itself.
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    language = models.CharField(max_length=10, blank=True)

    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    percent = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    is_cancelling = models.BooleanField(default=False)
    attempts = models.PositiveIntegerField(default=0)
    # How many attempts in a row ended with their process dead, and how many with something that they need away.
    crashes = models.PositiveIntegerField(default=0)
    postponements = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    not_before = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    objects = JobQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.kind} job {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("jobs:job", args=[self.pk])

    @property
    def is_unfinished(self) -> bool:
        return self.state in UNFINISHED

    @property
    def error_text(self) -> str:
        """One that was stored in English is given in the reader's language."""
        return gettext(self.error) if self.error else ""

    def unchanged(self) -> JobQuerySet:
        """Its row, unless someone has ended it or begun another attempt since it was read."""
        return Job.objects.filter(pk=self.pk, state=self.state, attempts=self.attempts)

    def advance(self, **changes: Any) -> bool:
        """Says whether it was still `unchanged`. If not, nothing is written."""
        if not self.unchanged().update(**changes):
            return False
        for name, value in changes.items():
            setattr(self, name, value)
        return True


class WorkerQuerySet(models.QuerySet["Worker"]):
    def alive(self) -> WorkerQuerySet:
        return self.filter(seen_at__gt=Now() - SILENT_FOR)


class Worker(models.Model):
    """A worker's last sign of life, by the database's clock. It is only shown: no job's fate depends on it."""

    name = models.CharField(max_length=32, unique=True)
    seen_at = models.DateTimeField()

    objects = WorkerQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

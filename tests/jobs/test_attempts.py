from datetime import timedelta

import pytest
from django.utils import timezone

from catalog.database.locks import Busy, exclusively
from catalog.errors import PartbookError
from catalog.jobs.attempts import attempt, put_back
from catalog.jobs.control import cancel, retry
from catalog.jobs.kinds import Postponed, RecurringKind
from catalog.jobs.models import Job
from tests.jobs.working import do_due_jobs

pytestmark = pytest.mark.django_db


class Death(BaseException):
    """Nothing catches it, so the job's row is left as a killed process leaves it."""


class Trial(RecurringKind):
    name = lane = title = "trial"
    check_seconds = 3600
    most_postponements = 3
    trouble = None

    @classmethod
    def is_due(cls):
        return True

    def run(self):
        if self.trouble:
            raise self.trouble


@pytest.fixture
def job():
    return Trial.enqueue(None)


def now(job):
    return Job.objects.get(pk=job.pk)


def test_a_job_whose_process_dies_three_times_fails_and_can_be_retried(job, monkeypatch):
    monkeypatch.setattr(Trial, "trouble", Death())
    for _ in range(3):
        with pytest.raises(Death):
            do_due_jobs()
    do_due_jobs()
    assert (now(job).state, now(job).attempts, "died three times" in now(job).error) == ("failed", 3, True)
    monkeypatch.setattr(Trial, "trouble", None)
    retry(job)
    do_due_jobs()
    assert (now(job).state, now(job).error) == ("done", "")


def test_stopping_the_worker_counts_as_no_crash(job, monkeypatch):
    monkeypatch.setattr(Trial, "trouble", Death())
    for _ in range(4):
        before = now(job)
        with pytest.raises(Death):
            attempt(before)
        put_back(before)
    assert (now(job).state, now(job).crashes) == ("waiting", 0)


def test_a_passing_failure_is_tried_again_after_ever_longer_pauses_but_not_for_ever(job, monkeypatch):
    monkeypatch.setattr(Trial, "trouble", Postponed("It is away."))
    moment = timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: moment)
    pauses = []
    do_due_jobs()
    while not_before := now(job).not_before:
        assert not Job.objects.due().exists()
        pauses.append((not_before - moment).seconds)
        moment = not_before
        do_due_jobs()
    assert (pauses, now(job).state, now(job).error) == ([1, 2, 4], "failed", "It is away.")


@pytest.mark.parametrize(("trouble", "said"), [(PartbookError("No title."), "No title."), (KeyError(1), "unexpected")])
def test_any_other_failure_ends_the_job_with_its_cause(job, monkeypatch, trouble, said):
    monkeypatch.setattr(Trial, "trouble", trouble)
    do_due_jobs()
    assert (now(job).state, said in now(job).error) == ("failed", True)


def test_a_job_waits_for_its_own_lane_alone(job):
    with exclusively("trial"), pytest.raises(Busy):
        attempt(job)
    with exclusively("import"):
        attempt(job)
    attempt(job)
    assert (now(job).state, now(job).attempts) == ("done", 1)


def test_a_recurring_job_takes_one_line_and_rests_once_cancelled():
    for _ in range(3):
        do_due_jobs()
        Trial.enqueue_if_due()
        Trial.enqueue_if_due()
    cancel(Job.objects.get())
    Trial.enqueue_if_due()
    assert Job.objects.get().state == "cancelled"
    Job.objects.update(finished_at=timezone.now() - timedelta(minutes=61))
    Trial.enqueue_if_due()
    assert Job.objects.get().state == "waiting"


def test_only_jobs_that_ended_long_ago_are_pruned(job):
    old, recent = Trial.enqueue(None), Trial.enqueue(None)
    Job.objects.update(created_at=timezone.now() - timedelta(days=90))
    old.advance(state="done", finished_at=timezone.now() - timedelta(days=31))
    recent.advance(state="failed", finished_at=timezone.now() - timedelta(days=29))
    Job.objects.prune()
    assert set(Job.objects.all()) == {job, recent}

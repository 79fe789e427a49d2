"""The worker's part, for tests in this process and for those that watch a real one."""

import time

from catalog.jobs.attempts import attempt
from catalog.jobs.models import Job


def do_due_jobs():
    for job in Job.objects.due():
        attempt(job)


def wait_until(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never came about."
        time.sleep(0.02)
    return found

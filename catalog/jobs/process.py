"""A heavy job's own process, which gives its memory back when it ends, and dies with its worker.

It runs this module before Django is set up, so models are imported where they are used.
"""

import gc
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress

import django

# A third of a person's share of a busy processor. With less, a save would wait longer for the job's transactions.
NICENESS = 5
# The exit status of a process that found its lane taken, or the database away.
TRY_LATER = 75


def lower_priority() -> None:
    if hasattr(os, "nice"):
        os.nice(max(0, NICENESS - os.nice(0)))


def attempt_apart(number: int, stopping: threading.Event) -> int:
    """Gives the exit status. The process is killed once `stopping` is set."""
    with tempfile.TemporaryDirectory(prefix="partbook-job-", ignore_cleanup_errors=True) as scratch:
        command = [sys.executable, "-P", "-m", __name__, str(number), scratch]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        with subprocess.Popen(command, stdin=subprocess.PIPE, env=environment) as process:
            while process.poll() is None and not stopping.wait(0.1):
                pass
            process.kill()
            return process.wait()


def _die_with_worker(pipe: int, scratch: str) -> None:
    """Nothing is ever written to the pipe. It closes when the worker ends, in whatever way."""
    os.read(pipe, 1)
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)


def _main(number: int, scratch: str) -> int:
    # Ctrl+C reaches every process of the terminal; the worker ends this one itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # On Windows, a thread that waits on standard input itself would hold up the loading of libraries.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_die_with_worker, args=(pipe, scratch), daemon=True).start()
    tempfile.tempdir = scratch
    # As in the commands: records make many small objects and few cycles.
    gc.set_threshold(100_000)
    django.setup()

    from django import db

    from catalog.database.locks import Busy
    from catalog.jobs.attempts import attempt
    from catalog.jobs.kinds import kind_of
    from catalog.jobs.models import Job

    with suppress(Busy, Job.DoesNotExist, db.OperationalError, db.InterfaceError):
        job = Job.objects.get(pk=number)
        if kind_of(job).gives_way:
            lower_priority()
        attempt(job)
        return 0
    return TRY_LATER


if __name__ == "__main__":
    sys.exit(_main(int(sys.argv[1]), sys.argv[2]))

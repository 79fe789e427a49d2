"""The server's long work. Each step gets a process of its own, so pages stay quick and its memory is given back.

That process imports this module before Django is set up, so models are imported where they are used.
"""

import logging
import multiprocessing
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial

import django
from django import db
from django.utils.module_loading import import_string

from catalog.database.faults import explain, is_outage
from catalog.database.locks import is_free

POLL_SECONDS = 0.25
# How long to wait after the database went away, and after any other failure.
OUTAGE_SECONDS, FAILURE_SECONDS = 2, 60
# The exit status of a step that lost the database.
_TRY_AGAIN = 75

logger = logging.getLogger(__name__)


@contextmanager
def background_work() -> Iterator[None]:
    """A step that is cut off when this ends is still due at the next start, which finishes it."""
    from catalog.records.followers import follow

    stopping = threading.Event()
    threading.Thread(target=_load_search_index, daemon=True).start()
    jobs = [
        ("Imports", partial(_import, stopping), POLL_SECONDS),
        ("The stored search index", partial(_store_search_index, stopping), 10),
        ("Indexing", partial(follow, stopping), 0),
    ]
    watchers = [threading.Thread(target=_repeat, args=(*job, stopping), daemon=True) for job in jobs]
    for watcher in watchers:
        watcher.start()
    try:
        yield
    finally:
        stopping.set()
        for watcher in watchers:
            watcher.join(timeout=5)


def _load_search_index() -> None:
    """In a large catalogue it takes seconds, for which the first reader would otherwise wait."""
    from catalog.search.memory_index import current_index

    with closing(db.connection), suppress(db.OperationalError), current_index() as index:
        next(index.in_order(index.public, "title"), None)


def _repeat(name: str, job: Callable[[], object], seconds: float, stopping: threading.Event) -> None:
    was_failing = False
    while not stopping.wait(seconds):
        try:
            job()
            was_failing = False
        except Exception as error:
            if not (was_failing and is_outage(error)):
                cause = " ".join(str(error).split())
                logger.warning("%s must wait, and will be tried again: %s", name, cause, exc_info=not explain(error))
            was_failing = True
            # Only a request renews a lost connection by itself.
            db.connection.close()
            stopping.wait(OUTAGE_SECONDS if is_outage(error) else FAILURE_SECONDS)


def _import(stopping: threading.Event) -> None:
    """While another server or a command is importing, it starts nothing."""
    from catalog.importing.models import IMPORT_LOCK, Import
    from catalog.importing.uploads import note_crash

    if (run := Import.objects.due().first()) and is_free(IMPORT_LOCK):
        status = _run_apart(stopping, f"Import {run.pk}", "catalog.importing.uploads.do_step", run.pk)
        if status == _TRY_AGAIN:
            stopping.wait(OUTAGE_SECONDS)
        elif status not in (0, -signal.SIGTERM):
            note_crash(run)


def _store_search_index(stopping: threading.Event) -> None:
    from catalog.search.facet_bitmaps import storing_is_due

    step = "catalog.search.facet_bitmaps.store_bitmaps_if_due"
    if storing_is_due() and _run_apart(stopping, "Storing the search index", step):
        stopping.wait(FAILURE_SECONDS)


def _run_apart(stopping: threading.Event, name: str, step: str, *arguments: int) -> int | None:
    """`step` is a function's dotted path. Gives the exit status."""
    process = multiprocessing.get_context("spawn").Process(target=_work, args=(name, step, *arguments), daemon=True)
    process.start()
    while process.is_alive() and not stopping.is_set():
        process.join(POLL_SECONDS)
    process.terminate()
    process.join()
    return process.exitcode


def _work(name: str, step: str, *arguments: int) -> None:
    # Ctrl+C reaches every process of the terminal; the server ends this one itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    django.setup()
    try:
        import_string(step)(*arguments)
    except (db.OperationalError, db.InterfaceError) as error:
        logger.warning("%s was cut off: %s", name, " ".join(str(error).split()))
        sys.exit(_TRY_AGAIN if is_outage(error) else 1)

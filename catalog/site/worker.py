"""The worker, which does all that no request should wait for."""

import signal
import threading

from django import db
from django.conf import settings

from catalog.jobs.dispatcher import Dispatcher
from catalog.jobs.faults import surviving
from catalog.records import followers
from catalog.triplestore import following

# A batch that is cut off is simply followed again at the next start.
GRACE_SECONDS = 2


def run_worker() -> None:
    """Works until SIGTERM or Ctrl+C. Call it in the main thread of a process whose catalogue is prepared."""
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    following.follow(settings.STORE_URL)
    db.connection.close()
    indexer = threading.Thread(target=_follow_changes, args=(stopping,), daemon=True)
    dispatcher = threading.Thread(target=Dispatcher(stopping).run, daemon=True)
    indexer.start()
    dispatcher.start()
    # This thread runs the signal handlers, so it must not wait on `stopping`, whose lock they take.
    while dispatcher.is_alive():
        dispatcher.join(1)
    indexer.join(GRACE_SECONDS)


def _follow_changes(stopping: threading.Event) -> None:
    while not stopping.is_set():
        with surviving("Indexing", stopping):
            followers.follow(stopping)

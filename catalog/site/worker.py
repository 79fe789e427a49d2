"""The worker, which does all that no request should wait for."""

import signal
import threading

from catalog.site.background import background_work
from catalog.site.store_follower import following_the_store


def run_worker() -> None:
    """Works until SIGTERM or Ctrl+C. Call it in the main thread of a process whose catalogue is prepared."""
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stopping.set())
    with background_work(), following_the_store():
        # On Windows, a wait without an end does not hear Ctrl+C.
        while not stopping.wait(1):
            pass

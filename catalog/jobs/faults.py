"""How the worker's loops outlast a fault, such as a database that is away."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django import db

from catalog.database.faults import explain

PAUSE_SECONDS = 1
# A lasting fault is logged this seldom.
SILENT_SECONDS = 60

logger = logging.getLogger(__name__)
_silent_until: dict[str, float] = {}


@contextmanager
def surviving(name: str, stopping: threading.Event) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if time.monotonic() >= _silent_until.get(name, 0):
            _silent_until[name] = time.monotonic() + SILENT_SECONDS
            cause = " ".join(str(error).split())
            logger.warning("%s must wait, and will be tried again: %s", name, cause, exc_info=not explain(error))
        # Only a request renews a lost connection by itself.
        db.connection.close()
        stopping.wait(PAUSE_SECONDS)

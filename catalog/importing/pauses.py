"""In SQLite, a process that waits to write tries again every tenth of a second, and must find the lock free."""

import time

PAUSE_SECONDS = 0.11
WORK_SECONDS = 1


class Pauses:
    def __init__(self) -> None:
        self._last = time.monotonic()

    def make_way(self) -> None:
        """Call it between transactions."""
        if time.monotonic() - self._last > WORK_SECONDS:
            time.sleep(PAUSE_SECONDS)
            self._last = time.monotonic()

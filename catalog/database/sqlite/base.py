"""Django's SQLite backend, with a queue for the writers of one process.

SQLite has none: each who waits tries again every tenth of a second, so under load the lock stands free while they
sleep, and an unlucky one is passed over again and again.
"""

import threading
from typing import Any

from django.db import OperationalError
from django.db.backends.sqlite3 import base

from catalog.database.configuration import WAIT_SECONDS

_turns: dict[str, threading.Lock] = {}


class DatabaseWrapper(base.DatabaseWrapper):
    _turn: "threading.Lock | None" = None

    def set_autocommit(self, autocommit: bool, *args: Any, **options: Any) -> None:
        """A transaction begins by switching this off, and ends by switching it on again or by closing."""
        if not autocommit:
            self._take_turn()
        try:
            super().set_autocommit(autocommit, *args, **options)
        finally:
            if self.autocommit:
                self._end_turn()

    def _close(self) -> None:
        try:
            super()._close()  # type: ignore[misc]
        finally:
            self._end_turn()

    def _take_turn(self) -> None:
        turn = _turns.setdefault(str(self.settings_dict["NAME"]), threading.Lock())
        if not self._turn and not turn.acquire(timeout=WAIT_SECONDS):
            raise OperationalError("database is locked")
        self._turn = turn

    def _end_turn(self) -> None:
        if turn := self._turn:
            self._turn = None
            turn.release()

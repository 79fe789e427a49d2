"""Django's SQLite backend, whose writers take turns."""

import re
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from django.db import OperationalError
from django.db.backends.sqlite3 import base, features

from catalog.database.sqlite.writer_queue import WriterQueue

_WRITE = re.compile(r"\s*(INSERT|UPDATE|DELETE)\b", re.IGNORECASE)
# As in Python's sqlite3.
_DEFAULT_TIMEOUT = 5


class Features(features.DatabaseFeatures):
    # Django would ask the database, and `check` must work before there is one.
    supports_json_field = True


class DatabaseWrapper(base.DatabaseWrapper):
    features_class = Features
    _queue: WriterQueue
    _turn: ExitStack | None = None

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.execute_wrappers.append(self._write_in_turn)

    def get_new_connection(self, conn_params: Any) -> Any:
        self._queue = WriterQueue(str(self.settings_dict["NAME"]))
        return super().get_new_connection(conn_params)

    def set_autocommit(self, autocommit: bool, *args: Any, **options: Any) -> None:
        """A transaction begins by switching this off, and ends by switching it on again or by closing."""
        if not autocommit:
            self.ensure_connection()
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

    def _write_in_turn(self, execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
        """A write outside a transaction queues too."""
        if self._turn or not _WRITE.match(sql):
            return execute(sql, *rest)
        self._take_turn()
        try:
            return execute(sql, *rest)
        finally:
            self._end_turn()

    def _take_turn(self) -> None:
        if self._turn or self.is_in_memory_db():
            return
        seconds = self.settings_dict["OPTIONS"].get("timeout", _DEFAULT_TIMEOUT)
        try:
            self._turn = self._queue.wait_for_turn(seconds)
        except TimeoutError:
            raise OperationalError(f"database is locked: others have been writing for {seconds} seconds") from None

    def _end_turn(self) -> None:
        if turn := self._turn:
            self._turn = None
            turn.close()

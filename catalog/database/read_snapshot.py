from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db import connection

_is_open = ContextVar("in a snapshot", default=False)


@contextmanager
def read_snapshot() -> Iterator[None]:
    """Shows a long read the catalogue as it stood at its start. Unlike `atomic`, it keeps no writer waiting."""
    if connection.in_atomic_block or _is_open.get():
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ")
    token = _is_open.set(True)
    try:
        yield
    finally:
        _is_open.reset(token)
        with connection.cursor() as cursor:
            cursor.execute("ROLLBACK")

"""Two changes on two connections to PostgreSQL, of which the second starts before the first is committed."""

import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing

from django.db import connection, transaction


def on_its_own_connection(change):
    with closing(connection):
        return change()


def until_done_or_waiting(future):
    deadline = time.monotonic() + 30
    while not wait([future], timeout=0.005).done:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))")
            if cursor.fetchone():
                return
        assert time.monotonic() < deadline


def overlap(first, second):
    """Commits the first once the second has finished or waits for it. Gives the second's future."""
    with ThreadPoolExecutor(1) as pool, transaction.atomic():
        first()
        later = pool.submit(on_its_own_connection, second)
        until_done_or_waiting(later)
        later.had_to_wait = not later.done()
    return later

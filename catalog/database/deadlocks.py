"""Locks are taken in one order, but a change may learn only halfway that it needs one more."""

from collections.abc import Callable
from functools import wraps

from django.db import OperationalError, connection, transaction

from catalog.database.faults import is_deadlock

_RETRIES = 3


def atomic_with_retries[**P, T](change: Callable[P, T]) -> Callable[P, T]:
    """As `transaction.atomic`, but one that PostgreSQL gives up to end a deadlock starts again.

    So the function must read what it needs for itself. Inside another transaction, starting again is left to that one.
    """
    attempt = transaction.atomic(change)

    @wraps(change)
    def retrying(*args: P.args, **options: P.kwargs) -> T:
        if not connection.in_atomic_block:
            for _retry in range(_RETRIES):
                try:
                    return attempt(*args, **options)
                except OperationalError as error:
                    if not is_deadlock(error):
                        raise
        return attempt(*args, **options)

    return retrying

"""A failure of the database or the disk, in words for the person who met it."""

import errno

from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext as _

_NO_ROOM = ("disk is full", "disk i/o error", "no space left", "file too large")
_DEADLOCK = "40P01"


def is_deadlock(error: BaseException) -> bool:
    """Whether PostgreSQL gave up this transaction, because it and another were waiting for each other."""
    return getattr(error.__cause__, "sqlstate", "") == _DEADLOCK


def is_outage(error: BaseException) -> bool:
    """Whether the database was out of reach or held up by others, so that the same work may succeed later."""
    if _is_held_up(error):
        return True
    cause = error.__cause__
    is_passing = (getattr(cause, "sqlstate", "") or "08").startswith(("08", "57P"))
    return isinstance(error, OperationalError | InterfaceError) and hasattr(cause, "sqlstate") and is_passing


def explain(error: BaseException | None) -> str:
    """Empty for any other error."""
    from_database = isinstance(error, OperationalError | InterfaceError)
    no_room = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    if no_room or (from_database and any(words in str(error).lower() for words in _NO_ROOM)):
        return _("The server's disk is full, or cannot be written. What was saved before is safe.")
    if error and _is_held_up(error):
        return _("Another change is holding up the catalogue. What was saved before is safe. Try again in a moment.")
    if from_database:
        return _("The database is not answering just now. What was saved before is safe.")
    return ""


def _is_held_up(error: BaseException) -> bool:
    return isinstance(error, OperationalError) and (is_deadlock(error) or "database is locked" in str(error))

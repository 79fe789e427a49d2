"""Who may see a cover or a scan. Each row that names a file says so, or else leaves it to the conditions of use."""

from collections.abc import Iterable
from functools import cache

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from catalog.music.text import fold
from catalog.schema.description import Description, Row
from catalog.schema.profile import profile_file

FILE_FIELDS = ("cover", "scan")


class Access(TextChoices):
    # Rows from before a file had an access of its own say nothing, and so stay as open or as closed as they were.
    BY_CONDITIONS = "", _("As the conditions allow")
    ANYONE = "anyone", _("Anyone")
    STAFF = "staff", _("Staff only")


def access_of(row: Row) -> Access:
    return Access(row.text("access"))


def restrictions(record: Iterable[Description]) -> list[str]:
    """Takes a copy with its edition and its Work. Conditions are free text, so all restrict but those known not to."""
    conditions = (text for one in record for text in one.texts("access_conditions"))
    return [text for text in conditions if fold(text) not in _open_statements()]


def is_for_readers(row: Row, is_restricted: bool) -> bool:
    if access_of(row) == Access.BY_CONDITIONS:
        return not is_restricted
    return access_of(row) == Access.ANYONE


@cache
def _open_statements() -> frozenset[str]:
    return frozenset(map(fold, profile_file("access")["open"]))

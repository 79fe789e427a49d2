"""Whether a subfield that its rule does not always take shows in what the field became."""

import re

from catalog.formats.marc.wording import tidy, trim
from catalog.schema.description import Ref, Row

_NUMBER = re.compile("[1-9][0-9]*")
# A field with more than this is not searched, so that a huge record takes no longer than its size.
_MOST_ROWS = 50


def shows_in(rows: list[Row], code: str, text: str) -> bool:
    if len(rows) > _MOST_ROWS:
        return True
    wanted = _identifying(text) if code.isdigit() or code in "wR" or text.startswith("ISNI") else trim(tidy(text))
    for row in rows:
        for value in row.values():
            if wanted in (f"{value.uri} {value.label}" if isinstance(value, Ref) else value):
                return True
    return False


def _identifying(link: str) -> str:
    """A link is kept in another form, but with the same number or the same last word."""
    last = link.strip(" ./").rpartition("/")[2].rpartition(")")[2]
    return max(_NUMBER.findall(last), key=len, default=last)

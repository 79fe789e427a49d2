"""Open Opus's dump: composers, each with works whose facts stand in their titles."""

import json
import re
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from catalog.errors import PartbookError
from catalog.music.repertoire.known_work import KnownWork
from catalog.music.text import clean
from catalog.reference.open_opus_names import NAMES
from catalog.reference.open_opus_titles import read_work

LARGEST_DUMP = 50 * 2**20
_YEAR = re.compile(r"\d{4}")
_LONGEST = 250


class Listed(NamedTuple):
    """A composer, and the title, subtitle and search terms of each work."""

    heading: str
    entries: list[tuple[str, str, str]]

    def works(self) -> list[KnownWork]:
        found = (read_work(self.heading, *entry) for entry in self.entries)
        return list(dict.fromkeys(filter(None, found)))


def read_dump(data: bytes) -> list[Listed]:
    """All of it is checked here, before anything is stored."""
    try:
        document = json.loads(data)
    except ValueError, RecursionError:
        raise PartbookError(_("The dump of Open Opus is damaged or cut short.")) from None
    listed: dict[str, Listed] = {}
    try:
        for composer in document["composers"]:
            heading = _heading(composer)
            entries = listed.setdefault(heading, Listed(heading, [])).entries
            for work in composer.get("works") or []:
                entries.append((_text(work["title"]), _text(work.get("subtitle")), _text(work.get("searchterms"))))
    except KeyError, TypeError, AttributeError:
        raise PartbookError(_("This does not have the shape of Open Opus's dump.")) from None
    if not any(one.entries for one in listed.values()):
        raise PartbookError(_("The dump of Open Opus holds no works."))
    return list(listed.values())


def _heading(composer: dict[str, Any]) -> str:
    """The short name is the surname, which may be several words: "Vaughan Williams", "Bach, C.P.E.", "Strauss Jr"."""
    whole = _text(composer["complete_name"])
    if whole in NAMES:
        return NAMES[whole][0]
    size = len(_text(composer["name"]).partition(",")[0].split()) or 1
    words = whole.split()
    surname, forenames = " ".join(words[-size:]), " ".join(words[:-size])
    born, died = _year(composer.get("birth")), _year(composer.get("death"))
    years = f"{born}-{died}" if born or died else ""
    if surname.endswith(" Jr"):
        return ", ".join(filter(None, [surname.removesuffix(" Jr"), forenames, "Jr.", years]))
    return ", ".join(filter(None, [surname, forenames, years]))


def _year(date: str | None) -> str:
    found = _YEAR.match(date or "")
    return found[0] if found else ""


def _text(value: str | None) -> str:
    return clean(value or "")[:_LONGEST]

"""Whether two records with one number or barcode describe the same thing."""

import re
from collections.abc import Callable
from difflib import SequenceMatcher

from catalog.music.text import fold
from catalog.schema.description import Description, Level
from catalog.schema.imprints import imprints_of
from catalog.schema.readers import usual_form
from catalog.schema.wording import title_of

Words = list[str]
# What every installation of Koha or Symphony calls itself, until someone tells it the library's code.
_SYSTEMS = ("ost", "koha", "sirsi")
# One of these differs between two editions or versions of a piece more often than it is corrected.
_GRAVE = {"publisher", "key", "opus", "performers", "barcode"}
_FULL_AGREEMENT = 5


def is_unique(number: str, agency: str) -> bool:
    """Whether no other library can have given this number. Without an agency, two may both count from 1."""
    name = agency or (number if "://" in number else "")
    if not number or not name or name.casefold() in _SYSTEMS:
        return False
    # New catalogues share one address.
    return re.match(r"https?://(?:localhost|127\.0\.0\.1)[:/]", name) is None


def is_repeat(first: list[Description], second: list[Description], *, unique: bool = True) -> bool:
    """Within one file, one plain difference is enough to keep them apart."""
    verdicts = _verdicts(first, second)
    plain = {"title", "name", "year", "number"}
    if not unique:
        plain |= _GRAVE - {"barcode"}
    return all(verdicts.get(mark, True) for mark in plain)


def is_later_version(stored: list[Description], incoming: list[Description], *, unique: bool, same_file: bool) -> bool:
    """Whether the evidence is strong enough to change the stored record. Each is a Work, an edition and its copies.

    With `same_file`, other records show that this is a later state of the file that brought the stored one.
    """
    verdicts = _verdicts(stored, incoming)
    agreeing = {mark for mark, verdict in verdicts.items() if verdict}
    differing = verdicts.keys() - agreeing
    if unique:
        if "title" in differing and differing & {"name", "number", "barcode"}:
            return False
        return len(agreeing & _DESCRIBING) + 2 >= 2 * len(differing & _DESCRIBING)
    if "barcode" in agreeing:
        if same_file:
            return not {"title", "name"} <= differing
        return "name" not in differing and "title" in verdicts and not has_another_title(stored, incoming)
    if "title" not in agreeing or differing & {"name", "number"}:
        return False
    if same_file or "number" in agreeing:
        return True
    if _title(stored) != _title(incoming):
        differing.add("title")
    if len(differing) != 1:
        return not differing
    return len(agreeing) >= (_FULL_AGREEMENT if differing & _GRAVE else 2)


def has_another_title(stored: list[Description], incoming: list[Description]) -> bool:
    """A title that was only corrected keeps most of its letters."""
    ours, theirs = _title(stored), _title(incoming)
    return not _within(ours, theirs) and SequenceMatcher(None, " ".join(ours), " ".join(theirs)).ratio() <= 0.75


def _verdicts(first: list[Description], second: list[Description]) -> dict[str, bool]:
    """For each mark that both have, whether they agree."""
    ours, theirs = _marks(first), _marks(second)
    return {mark: agree(ours[mark], theirs[mark]) for mark, agree in _AGREEMENTS.items() if ours[mark] and theirs[mark]}


def _marks(record: list[Description]) -> dict[str, Words]:
    work, edition = record[0], record[:2][-1]
    copies = [one for one in record if one.level == Level.ITEM]
    imprints = imprints_of(edition)
    publisher = next((row.text() for row in imprints if row.text()), "")
    date = next((row.text("date") for row in imprints if row.text("date")), "")
    performers = [row for row in work.rows("performers") if row.is_stated and "medium" in row]
    return {
        "title": _title(record),
        "name": fold(work.first("contribution", "agent").partition(",")[0]).split(),
        "publisher": fold(publisher[:300]).split(),
        "year": re.findall(r"\d{4}", date),
        "number": [usual_form(key, text)[-10:-1] for key in ("isbn", "ismn") for text in edition.texts(key)],
        "extent": re.findall(r"\d+", edition.first("extent")),
        "key": [row.text("term") for row in work.rows("key") if row.is_stated],
        "opus": [usual_form("opus", row.text()) for row in work.rows("opus_number") if row.is_stated],
        "performers": [row.text("medium") + row.text("voicing") for row in performers],
        "barcode": [text for copy in copies for text in copy.texts("barcode")],
        "shelf_mark": [text for copy in copies for text in copy.texts("shelf_mark")],
    }


def _title(record: list[Description]) -> Words:
    return fold((title_of(record[:2][-1]) or title_of(record[0]))[:300]).split()


def _overlap(first: Words, second: Words) -> bool:
    return not set(first).isdisjoint(second)


def _within(first: Words, second: Words) -> bool:
    return set(first) <= set(second) or set(second) <= set(first)


def _alike(first: Words, second: Words) -> bool:
    """One may be fuller than the other, or have a slip of the pen. No. 1 is never like no. 2."""
    if _within(first, second):
        return True
    telling = [[word for word in words if word.isdigit() or len(word.rstrip("♯♭")) == 1] for words in (first, second)]
    return telling[0] == telling[1] and SequenceMatcher(None, " ".join(first), " ".join(second)).ratio() > 0.9


_DESCRIBING = {"title", "name", "publisher", "year", "number", "extent"}
_AGREEMENTS: dict[str, Callable[[Words, Words], bool]] = {
    "title": _alike,
    "name": _alike,
    "publisher": _alike,
    "year": _overlap,
    "number": _overlap,
    "extent": _overlap,
    "key": _overlap,
    "opus": _overlap,
    "performers": _within,
    "barcode": _overlap,
    "shelf_mark": _overlap,
}

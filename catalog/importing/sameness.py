"""Whether two records with one number or barcode describe the same thing."""

import re
from collections.abc import Callable
from difflib import SequenceMatcher
from enum import IntEnum

from catalog.music.text import fold
from catalog.schema.description import Description, Level, Row
from catalog.schema.imprints import imprints_of
from catalog.schema.readers import usual_form
from catalog.schema.wording import title_of

Words = list[str]
# What every installation of Koha or Symphony calls itself, until someone tells it the library's code.
_SYSTEMS = ("ost", "koha", "sirsi")
# These tell two versions of a piece apart, even where one publisher brought out both in one year.
_VERSION = {"key", "opus", "performers", "derived_performers", "format", "plate", "publisher_number"}
_COPIES = {"barcode", "shelf_mark"}
# One of these differs between two editions of a piece more often than it is corrected.
_GRAVE = {"publisher", "barcode"}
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
        plain |= {"publisher", *_VERSION}
    return all(verdicts.get(mark, True) for mark in plain)


class Kinship(IntEnum):
    """What its other records show of this file, beside the one that brought a stored record."""

    NONE = 0
    # Most titles are the same, as they may also be in the lists of two shelves.
    SAME_TITLES = 1
    # And many records are the same to the letter.
    SAME_RECORDS = 2


def is_later_version(stored: list[Description], incoming: list[Description], *, unique: bool, files: Kinship) -> bool:
    """Whether the evidence is strong enough to change the stored record. Each is a Work, an edition and its copies."""
    verdicts = _verdicts(stored, incoming)
    agreeing = {mark for mark, verdict in verdicts.items() if verdict}
    differing = verdicts.keys() - agreeing
    if unique:
        if "title" in differing and differing & {"name", "number", "barcode"}:
            return False
        return len(agreeing & _DESCRIBING) + 2 >= 2 * len(differing & _DESCRIBING)
    if "barcode" in agreeing:
        if files >= Kinship.SAME_TITLES:
            return not {"title", "name"} <= differing
        return "name" not in differing and "title" in verdicts and not has_another_title(stored, incoming)
    if "title" not in agreeing or differing & {"name", "number"}:
        return False
    if "number" in agreeing:
        return True
    if _title(stored) != _title(incoming):
        differing.add("title")
    if differing & _COPIES and (differing - _COPIES or _have_rival_values(stored, incoming)):
        return False
    return _is_correction(agreeing, differing, files)


def _is_correction(agreeing: set[str], differing: set[str], files: Kinship) -> bool:
    """For two that have only a bare number, a title and a name to tie them."""
    if differing & _VERSION:
        if len(differing) == 1:
            return "shelf_mark" in agreeing or files == Kinship.SAME_RECORDS
        return "shelf_mark" in agreeing and files >= Kinship.SAME_TITLES
    if files >= Kinship.SAME_TITLES or not differing:
        return True
    return len(differing) == 1 and len(agreeing) >= (_FULL_AGREEMENT if differing & _GRAVE else 2)


def _have_rival_values(stored: list[Description], incoming: list[Description]) -> bool:
    """Whether any field of the Work or the edition, such as a note, says one thing here and another there."""
    for ours, theirs in zip(stored[:2], incoming[:2], strict=False):
        for key in ours.values.keys() & theirs.values.keys():
            if not _within(_words_of(ours.rows(key)), _words_of(theirs.rows(key))):
                return True
    return False


def _words_of(rows: list[Row]) -> Words:
    return [word for row in rows if row.is_stated for part in row for word in fold(row.text(part)).split()]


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
    performers = [row for row in work.rows("performers") if "medium" in row]
    publisher_numbers = edition.texts("music_publisher_number") + edition.texts("publisher_number")
    return {
        "title": _title(record),
        "name": fold(work.first("contribution", "agent").partition(",")[0]).split(),
        "publisher": fold(publisher[:300]).split(),
        "year": re.findall(r"\d{4}", date),
        "number": [usual_form(key, text)[-10:-1] for key in ("isbn", "ismn") for text in edition.texts(key)],
        "extent": re.findall(r"\d+", edition.first("extent")),
        "key": [row.text("term") for row in work.rows("key") if row.is_stated],
        "opus": [usual_form("opus", row.text()) for row in work.rows("opus_number") if row.is_stated],
        "performers": [_performer(row) for row in performers if row.is_stated],
        "derived_performers": [_performer(row) for row in performers if row.is_derived],
        "format": edition.texts("music_format", "term") or work.texts("music_format", "term"),
        "plate": list(map(_figures, edition.texts("plate_number"))),
        "publisher_number": list(map(_figures, publisher_numbers)),
        "barcode": [text for copy in copies for text in copy.texts("barcode")],
        "shelf_mark": [text for copy in copies for text in copy.texts("shelf_mark")],
    }


def _performer(row: Row) -> str:
    return " ".join([row.text("medium"), row.text("voicing"), row.text("count") or "1", row.text("hands")])


def _figures(number: str) -> str:
    """Without the publisher's initials: E.P. 4711a is 4711 a."""
    return re.sub(r"^\D+(?=\d)", "", fold(number).replace(" ", ""))


def _title(record: list[Description]) -> Words:
    return fold((title_of(record[:2][-1]) or title_of(record[0]))[:300]).split()


def _overlap(first: Words, second: Words) -> bool:
    return not set(first).isdisjoint(second)


def _same(first: Words, second: Words) -> bool:
    return set(first) == set(second)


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
    "performers": _same,
    "derived_performers": _within,
    "format": _within,
    "plate": _overlap,
    "publisher_number": _overlap,
    "barcode": _overlap,
    "shelf_mark": _overlap,
}

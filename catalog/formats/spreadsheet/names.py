"""The people in one cell: "Roe, Jane & Doe, John", "Bach/Stokowski", "Handel arr. Frost"."""

import re
from typing import NamedTuple

from catalog.music.lexicon import lexicon
from catalog.music.nobody import names_nobody
from catalog.music.text import fold

_LONGEST = 500
_AND = re.compile(r",? (?:[&+]|(?i:and|und|et|και|и)) ")
# These also stand within a surname, as in Ortega y Gasset.
_AND_BETWEEN_HEADINGS = re.compile(r" (?:y|e|en) ")
_SLASH = re.compile(r"(?<=[^\d/])/|/(?=\D)")
_SHORT_FOR_ARRANGER = {"arr", "arrang", "orch", "adapt", "bearb", "bew", "satz", "elab", "διασκ", "аранж"}
_MARKED_AFTER = re.compile(r"(.*?[^\s,]),? [(\[]?([^\W\d_]{3,})\.?[)\]]?")
_BY = re.compile(r"(?:by|von|par|di|de|por|door|από) ")


class Named(NamedTuple):
    name: str
    role: str


def people_in(cell: str, roles: str) -> list[Named]:
    """`roles` are the column's. Under "composer/arranger", whoever follows a slash has the second."""
    first_role, _slash, later_role = roles.partition("/")
    if len(cell) > _LONGEST:
        return [Named(cell, first_role)]
    if (marked := _MARKED_AFTER.fullmatch(cell)) and _means_arranger(fold(marked[2])):
        *before, last = people_in(marked[1], roles) or [Named(cell, first_role)]
        return [*before, Named(last.name, "arranger")]
    others, arrangers = _cut_at_arranger(cell)
    if arrangers and later_role == "arranger":
        later_role = ""
    people = []
    for place, names in enumerate(_between_slashes(others)):
        role = later_role if place and later_role else first_role
        people += [Named(name, role) for name in _joined_by_and(names)]
    for names in _between_slashes(arrangers):
        people += [Named(name, "arranger") for name in _joined_by_and(names)]
    return people


def _cut_at_arranger(cell: str) -> tuple[str, str]:
    """What stands before a word such as "arr.", and the names after it."""
    for word in re.finditer(r"([^\W\d_]{3,})[.: ]+(?=\w)", cell):
        if _means_arranger(fold(word[1])):
            before, after = cell[: word.start()].rstrip(), cell[word.end() :]
            if before.endswith(("(", "[")):
                after = after.rstrip(")]")
            if by := _BY.match(after):
                after = after[by.end() :]
            return before.rstrip(" ,/([–-"), after
    return cell, ""


def _means_arranger(word: str) -> bool:
    senses = lexicon().phrases.get(word, {}).get("roles", [])
    return word in _SHORT_FOR_ARRANGER or any(sense.value == "arranger" for sense in senses)


def _between_slashes(text: str) -> list[str]:
    names = [name.strip() for name in _SLASH.split(text)]
    # AC/DC is one name.
    if len(names) > 1 and all(len(name) < 3 for name in names):
        return [text]
    return [name for name in names if name]


def _joined_by_and(text: str) -> list[str]:
    """Only names of one shape are parted. In "George and Ira Gershwin", the first would lose his surname."""
    names = _AND.split(text)
    if len({_shape(name) for name in names if not names_nobody(name)}) > 1:
        return [text]
    headings = _AND_BETWEEN_HEADINGS.split(text)
    if len(names) == 1 and all("," in heading for heading in headings):
        return headings
    return names


def _shape(name: str) -> str:
    return "full" if "," in name or " " in name else "surname"

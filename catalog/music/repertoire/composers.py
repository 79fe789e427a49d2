"""Which composer a printed name stands for."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from catalog.music.repertoire.tables import read_table, read_text, split_cell
from catalog.music.text import fold
from catalog.music.transliteration import sound
from catalog.music.words import folded_words

PARTICLES = frozenset(folded_words("van von v de der den di da du d la le del des dos ten ter ван фон де βαν φον ντε"))
# Older title pages translate a forename.
_SAME_FORENAMES = (
    "ludwig louis luigi lodewijk ludovico",
    "johann johannes john jean giovanni juan jan joao",
    "franz francois francesco francis ferenc frantisek francisco",
    "friedrich frederic frederick federico fryderyk frideric bedrich",
    "karl carl charles carlo carlos karel karol",
    "peter pierre pietro piotr pyotr petr pedro",
    "joseph josef giuseppe jose",
    "georg george georges giorgio jiri",
    "wilhelm william guillaume guglielmo",
    "heinrich henri henry henryk enrico",
    "anton antoine antonio antonin",
    "ignaz ignace ignazio",
)
_SHORTEST_RESPELT = 5


@dataclass(frozen=True, slots=True)
class Composer:
    name: str
    dates: str
    # The surname alone all but always means this person.
    goes_by_surname: bool

    @property
    def heading(self) -> str:
        return f"{self.name}, {self.dates}"

    @property
    def born(self) -> int:
        return int(re.findall(r"\d{3,4}", self.dates)[0])


type _Bearers = dict[str, list[tuple[Composer, list[str]]]]


@cache
def _by_surname() -> _Bearers:
    """With the forenames that go with each spelling."""
    bearers: _Bearers = defaultdict(list)
    for row in read_table("composers.tsv"):
        composer = Composer(row["name"], row["dates"], row["by_surname"] == "yes")
        others = "; ".join(row[column] for column in ("other_names", "greek", "cyrillic"))
        for form in (composer.name, *split_cell(others)):
            surname, _comma, forenames = form.partition(",")
            bearers["".join(_telling(surname))].append((composer, _telling(forenames)))
    return dict(bearers)


@cache
def _by_sound() -> _Bearers:
    bearers: _Bearers = defaultdict(list)
    for surname, each in _by_surname().items():
        if len(surname) >= _SHORTEST_RESPELT and surname.isascii():
            bearers[sound(surname)] += each
    return dict(bearers)


@cache
def given_names() -> dict[str, str]:
    """By their folded spelling."""
    return {fold(name): name for name in read_text("given_names.txt").splitlines()}


def is_composers_surname(text: str) -> bool:
    return "".join(_telling(text)) in _by_surname()


@lru_cache(maxsize=2000)
def find_composer(printed: str, born: int | None = None) -> Composer | None:
    """The one person whom the name fits, in either order and with or without initials."""
    words = _telling(printed)
    found: set[Composer] = set()
    for length in range(1, min(len(words), 3) + 1):
        found |= _fitting(words[-length:], words[:-length], born)
        # Hungarians put the surname first.
        if length < len(words) and ("," in printed or len(words[-1]) > 2):
            found |= _fitting(words[:length], words[length:], born)
    if len(found) > 1:
        found = {composer for composer in found if composer.goes_by_surname}
    return found.pop() if len(found) == 1 else None


def _telling(text: str) -> list[str]:
    words = folded_words(text)
    # The V of "V. Bellini" is an initial.
    return [word for place, word in enumerate(words) if word not in PARTICLES or (len(word) == 1 and not place)]


def _fitting(surname: list[str], forenames: list[str], born: int | None) -> set[Composer]:
    spelling = "".join(surname)
    bearers = _by_surname().get(spelling, [])
    if not bearers and forenames and len(spelling) >= _SHORTEST_RESPELT:
        bearers = _by_sound().get(sound(spelling), [])
    if born:
        bearers = [(composer, known) for composer, known in bearers if abs(composer.born - born) <= 2]
    if not forenames:
        return {composer for composer, _known in bearers if composer.goes_by_surname or born}
    fitting = [(composer, known) for composer, known in bearers if _forenames_fit(forenames, known)]
    # "J. C. Bach" has as many as Johann Christian, and one fewer than Johann Christoph Friedrich.
    whole = {composer for composer, known in fitting if len(known) == len(forenames)}
    return whole or {composer for composer, _known in fitting}


def _forenames_fit(printed: Sequence[str], known: Sequence[str]) -> bool:
    """All that are printed are among the known ones, in their order. A patronymic or middle initial may be added."""
    left = iter(known)
    if all(any(_is_one_forename(name, other) for other in left) for name in printed):
        return True
    is_spelled_out = len(printed[0]) > 2 or not printed[0].isascii()
    return len(known) == 1 and len(printed) == 2 and is_spelled_out and _is_one_forename(printed[0], known[0])


def _is_one_forename(printed: str, known: str) -> bool:
    if known.startswith(printed) or sound(printed) == sound(known):
        return True
    if len(known) == 1:
        return printed.startswith(known)
    if min(len(printed), len(known)) > 4 and sound(printed)[:5] == sound(known)[:5]:
        return True
    return any({printed, known} <= set(names.split()) for names in _SAME_FORENAMES)

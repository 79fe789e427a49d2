"""The names in words that give no role: "Haydn, Mozart and Weber", "George and Ira Gershwin", "Vivaldi (?)"."""

import re
import tomllib
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from importlib.resources import files

from catalog.music.lexicon import lexicon
from catalog.music.nobody import names_nobody
from catalog.music.text import fold

_AND = re.compile(r",? (?:[&+]|(?i:and|und|et|και|и)) ")
# These also stand within a surname, as in Ortega y Gasset.
_AND_OR_PARTICLE = re.compile(r" (?:y|e|en) ")
_OR = re.compile(r",? (?:or|oder|ou|o|ή|или|vel) ")
_QUERY = re.compile(r"\s*[(\[]\?[)\]]|^\?\s*(?=\w)|(?<=[^\d\s?])\s*\?$")
_WORD = re.compile(r"[^\W\d_]+")
_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]")
_DATES = re.compile(r"[,\s]+(?:[^\W\d_]{1,2}\.\s*|[a-z]+\s+|[*†]\s*)?-?\d{3,4}\b.*")
_INITIALS = re.compile(r"(?:[^\W\d_]{1,3}\.[ -]*)+")
_NOT_IN_A_NAME = re.compile(r"[^\w\s.,'’ʼ`´&/‐-]|\s-|-\s|\d\d")
_MOST_WORDS = 7


class Trouble(Enum):
    NOBODY = auto()
    NOT_UNDERSTOOD = auto()
    # It stands in another case than a heading's, as after the Russian for "arrangement of".
    INFLECTED = auto()
    # The cell could also be parted in another way.
    GUESSED = auto()


@dataclass(frozen=True)
class Named:
    name: str
    role: str = ""
    attribution: str = ""
    trouble: Trouble | None = None


def names_in(text: str) -> list[Named]:
    if len(rivals := _OR.split(text)) > 1 and not all(map(names_nobody, rivals)):
        people = [one for rival in rivals for one in names_in(rival)]
        return [replace(one, attribution=one.attribution or "?") for one in people]
    people = [one for piece in _joined_by_and(text) if piece for one in _listed(piece)]
    if len({_is_one_word(one.name) for one in people if one.trouble != Trouble.NOBODY}) < 2:
        return people
    if all(_is_famous(one.name) for one in people if _is_one_word(one.name)):
        return people
    return _sharing_a_surname(people) or [Named(text, trouble=Trouble.NOT_UNDERSTOOD)]


def is_inflected(name: str) -> bool:
    """Whether a Greek or Russian name ends as it would after "of" or "to"."""
    endings = lexicon().name_endings
    words: list[str] = [word for word in _WORD.findall(name) if len(word) > 3]
    if not words or _is_famous(name):
        return False
    return words[-1].lower().endswith((*endings["ru"], *endings["el"], "у", "ο"))


@cache
def name_words(kind: str) -> frozenset[str]:
    lists = tomllib.loads(files(__package__).joinpath("names.toml").read_text(encoding="utf-8"))
    return frozenset(map(fold, lists[kind] if kind in lists else lists["roles"].get(kind, [])))


def _joined_by_and(text: str) -> list[str]:
    if len(pieces := _AND.split(text)) > 1:
        return pieces
    pieces = _AND_OR_PARTICLE.split(text)
    if all("," in piece for piece in pieces) or all(map(_is_famous, pieces)):
        return pieces
    return pieces if "," not in text and not _is_one_word(pieces[-1]) else [text]


def _listed(text: str) -> list[Named]:
    """One name, or several with commas between them."""
    bare, attribution = _without_doubt(text)
    if _is_nobody(text) or not _WORD.search(bare):
        return [Named(text, trouble=Trouble.NOBODY)]
    pieces = [piece.strip() for piece in bare.split(",")]
    names, trouble = [bare], None
    if len(pieces) > 1 and not _BRACKETS.search(bare) and all(map(_could_be_a_name, pieces)):
        names, trouble = _parted_at_commas(pieces)
    people = []
    for name in names:
        own = trouble if _is_understood(name) else Trouble.NOT_UNDERSTOOD
        if attribution and not own and is_inflected(name):
            own = Trouble.INFLECTED
        people.append(Named(name, attribution=attribution, trouble=own))
    return people


def _parted_at_commas(pieces: list[str]) -> tuple[list[str], Trouble | None]:
    whole = [", ".join(pieces)]
    if len(pieces) % 2 == 0 and all(map(_INITIALS.fullmatch, pieces[1::2])):
        return [", ".join(pair) for pair in zip(pieces[::2], pieces[1::2], strict=True)], None
    if _is_listed_as("double_surnames", " ".join(pieces)):
        return whole, None
    has_forenames = not any(map(_is_one_word, pieces))
    if all(map(_is_famous, pieces)) or (has_forenames and (len(pieces) > 2 or all(map(_INITIALS.match, pieces)))):
        return pieces, None
    if len(pieces) == 2:
        return whole, Trouble.NOT_UNDERSTOOD if has_forenames and not _INITIALS.search(pieces[1]) else None
    # A forename would stand second.
    if _is_famous(pieces[1]) or (len(pieces) == 3 and _is_famous(pieces[2]) and all(map(_is_one_word, pieces))):
        return pieces, Trouble.GUESSED
    return whole, Trouble.NOT_UNDERSTOOD


def _sharing_a_surname(people: list[Named]) -> list[Named]:
    """For "George and Ira Gershwin" and "Gershwin, George and Ira"."""
    first, last = people[0].name, people[-1].name
    if any(one.trouble for one in people):
        return []
    if "," not in last and all(_is_one_word(one.name) for one in people[:-1]):
        words = last.split()
        start = next((place for place, word in enumerate(words) if place and word.islower()), len(words) - 1)
        names = [" ".join([one.name, *words[start:]]) for one in people[:-1]] + [last]
    elif _is_famous(first.partition(",")[0]) and "," in first and all(_is_one_word(one.name) for one in people[1:]):
        names = [first] + [f"{first.partition(',')[0]}, {one.name}" for one in people[1:]]
    else:
        return []
    return [replace(one, name=name, trouble=Trouble.GUESSED) for one, name in zip(people, names, strict=True)]


def _without_doubt(text: str) -> tuple[str, str]:
    """The name, and the words before or after it that cast doubt on it."""
    for brackets in _BRACKETS.finditer(text):
        if _is_doubt(brackets[1]):
            return (text[: brackets.start()] + text[brackets.end() :]).strip(" ,"), brackets[1].strip()
    gaps = list(re.finditer(r"[\s,:]+|(?<=\w)-|(?<=\.)(?=\w)", text))
    for gap in reversed(gaps[:3]):
        before, after = text[: gap.start()], text[gap.end() :]
        # "Nach, Peter" is a name, and so is the initial of "attr. A. Roe".
        is_initial = before.split()[-1:] != [before] and before[-2:].strip(" .").isupper()
        if _is_doubt(before) and after and "," not in gap[0] and not is_initial:
            return after, before
    for gap in gaps[-2:]:
        before, after = text[: gap.start()], text[gap.end() :]
        if before and _is_doubt(after):
            return before, after
    name, count = _QUERY.subn("", text)
    return name.strip(), "?" if count else ""


def _is_doubt(text: str) -> bool:
    *words, last = fold(text).split() or [""]
    if last not in name_words("after_doubts"):
        words.append(last)
    return " ".join(words) in name_words("doubts")


def _is_nobody(text: str) -> bool:
    """Also a place or a time: "aus Schweden", "16th century". Aus der Ohe, Adele is somebody."""
    words = fold(text).split()
    if names_nobody(text) or not _WORD.search(text) or fold(text) in name_words("others"):
        return True
    if re.search(r", [^\W\d_]", text):
        return False
    is_century = not name_words("centuries").isdisjoint(words) and not text.split()[0].istitle()
    is_year = re.fullmatch(r"[a-zа-я. ]{0,6}\d{4}\W*", text) is not None
    return is_century or is_year or (len(words) > 1 and words[0] in name_words("origins"))


def _is_understood(name: str) -> bool:
    """Whether it has nothing but what a heading has: names, dates, a fuller form, and the likes of Jr."""
    bare = _DATES.sub("", _BRACKETS.sub("", name))
    initials = {word[0] for word in _WORD.findall(bare.partition(",")[2])}
    for text in _BRACKETS.findall(name):
        if not (re.search(r"\d{3}", text) or fold(text) in name_words("additions") or text[:1] in initials):
            return False
    bare = ", ".join(piece for piece in bare.split(",") if fold(piece) not in name_words("additions"))
    words, folded = _WORD.findall(bare), f" {fold(bare)} "
    if _NOT_IN_A_NAME.search(bare) or not 0 < len(words) <= _MOST_WORDS:
        return False
    if "," not in bare:
        if any(f" {phrase} " in folded for phrase in name_words("not_in_names")) or _AND_OR_PARTICLE.search(bare):
            return False
        if bare.lstrip()[0].islower() and not _is_famous(bare):
            return False
        # Bach-Busoni are two.
        if len(words) == 2 and "-" in bare and all(map(_is_famous, words)):
            return _is_listed_as("double_surnames", bare)
    small = [word for word in words if word.islower()]
    if len(small) == len(words):
        return True
    return all(fold(word) in name_words("particles") or _is_listed_as("particles", word) for word in small)


def _could_be_a_name(piece: str) -> bool:
    return piece[:1].isupper() and not re.search(r"\d", piece) and fold(piece) not in name_words("additions")


def _is_one_word(name: str) -> bool:
    return "," not in name and " " not in name


def _is_famous(name: str) -> bool:
    return _is_listed_as("composers", fold(name).rpartition(" ")[2])


def _is_listed_as(kind: str, text: str) -> bool:
    return kind in lexicon().phrases.get(fold(text), {})

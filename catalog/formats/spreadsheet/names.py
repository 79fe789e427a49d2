"""The people in one cell, with their roles: "Bach/Stokowski", "Handel arr. Frost", "Schubert (Text: Goethe)"."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from catalog.formats.spreadsheet.name_lists import Named, Trouble, is_inflected, name_words, names_in
from catalog.music.tokenised_text import TokenisedText

_LONGEST = 500
_ROLES = ("composer", "arranger", "lyricist", "librettist", "editor", "translator", "compiler")
# A semicolon may have parted the cell inside the brackets.
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)(?:[)\]]|$)")
_SLASH = re.compile(r"(?<=[^\d/])/|/(?=\D)")
_BETWEEN = " ,/:–—-"


class _Stretch(NamedTuple):
    """The names that follow a word such as "arr.", or that no such word comes before."""

    roles: tuple[str, ...]
    text: str


@lru_cache(maxsize=2000)
def people_in(cell: str, roles: str) -> tuple[Named, ...]:
    """`roles` are the column's. Under "composer/arranger", whoever follows a slash has the second."""
    first_role, _slash, later_role = roles.partition("/")
    if len(cell) > _LONGEST:
        return (Named(cell, first_role, trouble=Trouble.NOT_UNDERSTOOD),)
    stretches = [stretch for part in _parts(cell) for stretch in _stretches(part)]
    if any(later_role in stretch.roles and stretch.text for stretch in stretches):
        later_role = ""
    people: list[Named] = []
    for stretch in stretches:
        if stretch.roles and not stretch.text:
            # "Roe, Jane (arr.)"
            people[-1:] = [replace(last, role=role) for last in people[-1:] for role in stretch.roles]
            continue
        for place, text in enumerate(_between_slashes(stretch.text)):
            for one in names_in(text):
                if stretch.roles and not one.trouble and is_inflected(one.name):
                    one = replace(one, trouble=Trouble.INFLECTED)
                unsaid = later_role if place and later_role else first_role
                people += [replace(one, role=role) for role in stretch.roles or [unsaid]]
    return tuple(people) or (Named(cell, first_role, trouble=Trouble.NOBODY),)


def _parts(cell: str) -> list[str]:
    """A role that is named in brackets holds only within them."""

    def set_apart(brackets: re.Match[str]) -> str:
        has_role = any(stretch.roles for stretch in _stretches(brackets[1], in_brackets=True))
        return f"\n({brackets[1]}\n" if has_role else brackets[0]

    if cell.count(")") > cell.count("("):
        cell = cell.removesuffix(")")
    return _BRACKETS.sub(set_apart, cell).split("\n")


def _stretches(text: str, *, in_brackets: bool = False) -> Iterator[_Stretch]:
    if text.startswith("(") and ")" not in text:
        text, in_brackets = text[1:], True
    tokenised, roles, start, index = TokenisedText(text), tuple[str, ...](), 0, 0
    while index < tokenised.size:
        found, stop = _roles_at(tokenised, index)
        if not (found and _is_meant(tokenised, index, stop, in_brackets)):
            index += 1
            continue
        before = tokenised.text[start : tokenised.words[index].start].strip(_BETWEEN)
        if before or roles:
            yield _Stretch(roles, before)
        if (by := tokenised.at(stop, "by")) and _is_by(tokenised, stop):
            stop = by.stop
        roles, index = found, stop
        start = tokenised.words[stop].start if stop < tokenised.size else len(tokenised.text)
    rest = tokenised.text[start:].strip(_BETWEEN)
    if rest or roles:
        yield _Stretch(roles, rest)


def _roles_at(tokenised: TokenisedText, index: int) -> tuple[tuple[str, ...], int]:
    """With the place of the next word. "Words and music" are two."""
    role, stop = _role_at(tokenised, index)
    if not role:
        return (), index
    other, end = _role_at(tokenised, tokenised.skip(stop, "and"))
    if other and "," not in tokenised.word(stop).gap:
        return tuple(dict.fromkeys([role, other])), end
    return (role,), stop


def _role_at(tokenised: TokenisedText, index: int) -> tuple[str, int]:
    if (phrase := tokenised.at(index, "roles")) and phrase.value in _ROLES:
        return phrase.value, phrase.stop
    word = tokenised.word(index).folded
    return next((role for role in _ROLES if word in name_words(role)), ""), index + 1


def _is_meant(tokenised: TokenisedText, index: int, stop: int, in_brackets: bool) -> bool:
    """Whether the word is there to give a role, and is no part of a name."""
    word, after = tokenised.words[index], tokenised.text[tokenised.words[stop - 1].end :]
    if after.lstrip(". ").startswith(":") or (in_brackets and not index):
        return True
    if tokenised.starts(stop, "by") and _is_by(tokenised, stop):
        return True
    if word.text.islower() and not tokenised.text.islower():
        return True
    is_surname = not index and after.startswith(",")
    if is_surname or word.folded in name_words("like_names"):
        return False
    return tokenised.parted(index) or after.startswith(".") or _role_at(tokenised, index)[0] == "arranger"


def _is_by(tokenised: TokenisedText, index: int) -> bool:
    """In "arr. De Haan" and "arr. D. Roe" the word belongs to the name."""
    word = tokenised.words[index]
    return (word.text.islower() or word.folded == "by") and index + 1 < tokenised.size


def _between_slashes(text: str) -> list[str]:
    names = [name.strip() for name in _SLASH.split(text)]
    # AC/DC is one name.
    if len(names) > 1 and all(len(name) < 3 for name in names):
        return [text]
    return [name for name in names if name]

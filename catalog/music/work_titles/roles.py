"""The part that each word of a title plays, up to where the publisher's padding starts."""

import re
import tomllib
from enum import Enum, auto
from functools import cache, lru_cache
from importlib.resources import files

from catalog.music.catalogues import catalogues_of
from catalog.music.numerals import numeral_at
from catalog.music.proposals import Proposal
from catalog.music.title_page import tonality, work_numbers
from catalog.music.title_page.sources import find_sources
from catalog.music.tokenised_text import TokenisedText
from catalog.music.transliteration import sound
from catalog.music.words import split_words

# Stands for every kind of large work that has no form of its own: a tragedy, a pastoral, an ode.
LARGE = "Operas"
_GENERIC = ("performers", "stock", "filler", "collective", "volume", "units", "number", "opus", "roles", "solo")


class Role(Enum):
    NAME = auto()
    SMALL = auto()
    FORM = auto()
    GENERIC = auto()  # part of a name only beside a word of one: "The magic flute"
    STATED = auto()  # a number, a key or a format
    SCORING = auto()  # "for", before performers
    PADDING = auto()


@cache
def _word_lists() -> tuple[dict[str, frozenset[str]], dict[str, str]]:
    def spelled(patterns: str) -> list[str]:
        found = (re.fullmatch(r"([^(]*)(?:\((.*)\))?(.*)", pattern) for pattern in patterns.split())
        return [one[1] + middle + one[3] for one in found if one for middle in (one[2] or "").split("|")]

    lists = tomllib.loads((files(__package__) / "words.toml").read_text("utf-8"))
    forms = {word: form for form, patterns in lists.pop("forms").items() for word in spelled(patterns)}
    forms |= dict.fromkeys(spelled(lists["large"]), LARGE)
    return {kind: frozenset(spelled(patterns)) for kind, patterns in lists.items()}, forms


@lru_cache(maxsize=5000)
def _words_of(composer: str) -> tuple[frozenset[str], str]:
    """Those of the whole heading, and the longest of the surname."""
    surname = max((word.folded for word in split_words(composer.partition(",")[0])), key=len, default="")
    return frozenset(word.folded for word in split_words(composer) if word.number is None) | {"de"}, surname


class Parsed:
    def __init__(self, tokenised: TokenisedText, composer: str) -> None:
        self.tokenised, self.words = tokenised, tokenised.words
        self.lists, self.more_forms = _word_lists()
        self._heading, self.surname = _words_of(composer[:100])
        self.credit_at = self._find_composer()
        self.sources = find_sources(tokenised)
        self.numbers = self._own_numbers(composer)
        arranged = (word.start for word in tokenised.every("roles") if word.value == "arranger")
        self.arranged_at = next(arranged, tokenised.size)
        # By its first word: each form, and whether it is in the plural.
        self.forms: dict[int, tuple[str, bool]] = {}
        self.roles: list[Role] = []
        while len(self.roles) < tokenised.size and (not self.roles or self.roles[-1] != Role.PADDING):
            role, stop = self._role_at(len(self.roles))
            self.roles += [role] * (stop - len(self.roles))

    def spoken(self, index: int) -> str:
        """The word as it is compared. Sequenza II must not sound like Sequenza III."""
        word = self.words[index]
        numeral = None if self.roles[index : index + 1] == [Role.NAME] else numeral_at(self.tokenised, index)
        return str(numeral.value) if numeral else _stem(word.folded)

    def _own_numbers(self, composer: str) -> list[Proposal]:
        """Those of a work on which this one is built stay mere words of its name."""
        tokenised, before = self.tokenised, self.tokenised.taken.copy()
        for source in self.sources:
            tokenised.take(source.start, source.stop)
        numbers = [
            *work_numbers.find_opus(tokenised),
            *work_numbers.find_thematic(tokenised, catalogues_of(composer)),
            *work_numbers.find_part_numbers(tokenised),
            *tonality.find_keys(tokenised),
            *work_numbers.find_serial(tokenised),
        ]
        for source in self.sources:
            tokenised.taken[source.start : source.stop] = before[source.start : source.stop]
        return numbers

    def _find_composer(self) -> int:
        """Where the title goes on to name him or her. Initials and particles must not be read as keys."""
        words, start_of_name, longest = self.words, self.surname[:7], len(self.surname) + 1
        for index in range(2, len(words) if len(self.surname) > 3 else 0):
            if words[index].folded.startswith(start_of_name) and len(words[index].folded) <= longest:
                start = index
                while start > 1 and (words[start - 1].folded in self._heading or self._is_initial(start - 1)):
                    start -= 1
                self.tokenised.take(start, index + 1)
                return start
        return len(words)

    def _is_initial(self, index: int) -> bool:
        is_abbreviated = len(self.words[index].text) < 3 and self.words[index + 1].gap.startswith(".")
        return is_abbreviated and self.words[index].text.istitle() and not self.tokenised.before(index, "in_key")

    def _role_at(self, index: int) -> tuple[Role, int]:
        tokenised, word = self.tokenised, self.words[index].folded
        if index >= self.credit_at:
            return Role.PADDING, index + 1
        if tokenised.taken[index]:
            return Role.STATED, index + 1
        if word not in tokenised.known.phrases and word not in tokenised.known.beginnings:
            listed = self._role_by_lists(index)
            return listed or (Role.GENERIC if numeral_at(tokenised, index) else Role.NAME), index + 1
        if (form := tokenised.at(index, "forms")) and not tokenised.at(index, "articles"):
            self.forms[index] = form.value, tokenised.likeliest(form.senses).plural
            return Role.FORM, form.stop
        if found := tokenised.at(index, "formats"):
            return Role.STATED, found.stop
        if index and self._starts_a_credit(index):
            return Role.PADDING, index + 1
        if (found := tokenised.at(index, "for")) and self.roles[-1:] == [Role.FORM] and self._is_one_word(found.stop):
            return Role.SCORING, found.stop  # for an instrument that we do not know
        found = tokenised.at(index, "for") or tokenised.at(index, "with") or tokenised.at(index, "attach")
        if found and self._performers_at(found.stop, tokenised.starts(index, "for", "with") or not self._is_named()):
            return Role.SCORING, found.stop
        if role := self._role_by_lists(index):
            return role, index + 1
        for kind in _GENERIC:
            if found := tokenised.at(index, kind):
                return Role.GENERIC, found.stop
        numeral = numeral_at(tokenised, index)
        return (Role.GENERIC, numeral.stop) if numeral else (Role.NAME, index + 1)

    def _role_by_lists(self, index: int) -> Role | None:
        word = self.words[index].folded
        if word in self.more_forms:
            self.forms[index] = self.more_forms[word], False
            return Role.FORM
        if word in self.lists["small"]:
            return Role.SMALL
        if word == self.surname:
            return Role.GENERIC
        if word in self.lists["selection"]:
            return Role.STATED
        if word == "as" and self.tokenised.word(index + 1).folded in ("it", "originally", "performed", "sung"):
            return Role.PADDING
        if word in self.lists["padding"] and index and (self.roles[-1] != Role.SMALL or not self._is_named()):
            return Role.PADDING
        return Role.GENERIC if word in self.lists["describing"] else None

    def _is_one_word(self, index: int) -> bool:
        tokenised = self.tokenised
        return tokenised.word(index).text.islower() and (tokenised.parted(index + 1) or tokenised.taken[index + 1])

    def _is_named(self) -> bool:
        return Role.NAME in self.roles

    def _starts_a_credit(self, index: int) -> bool:
        tokenised, word = self.tokenised, self.words[index]
        if (role := tokenised.at(index, "roles")) and (
            tokenised.parted(index) or not tokenised.starts(index, "collective")
        ):
            return role.value == "arranger" or word.text.islower() or tokenised.parted(index)
        if word.folded in ("by", "par"):
            return tokenised.parted(index) or not tokenised.word(index + 1).text.islower()
        return bool(self.forms) and tokenised.starts(index, "honorifics") and not self._is_named()

    def _performers_at(self, index: int, expected: bool) -> bool:
        """Where they are not expected, it takes a count: "Cantates françoises à deux voix"."""
        if not expected and not numeral_at(self.tokenised, index):
            return False
        for _step in range(6):
            if self.tokenised.starts(index, "performers", "accompaniment", "formats", "forms"):
                return True
            numeral = numeral_at(self.tokenised, index)
            small = self.tokenised.word(index).folded in self.lists["small"]
            if not (numeral or small or self.tokenised.starts(index, "stock", "filler", "solo")):
                return False
            index = numeral.stop if numeral else index + 1
        return True


@lru_cache(maxsize=50_000)
def _stem(word: str) -> str:
    """Old prints have U for V, and French plurals and mute letters come and go."""
    said = word if len(word) < 2 or word.isdigit() else sound(word).replace("v", "u")
    return said.removesuffix("s") if len(said) > 4 else said or word

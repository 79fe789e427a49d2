"""What a title says about which work it is: its name, without the publisher's padding, and its numbers."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from catalog.music.compounds import performer_at
from catalog.music.forms import all_forms
from catalog.music.keys import Key
from catalog.music.numerals import numeral_at
from catalog.music.proposals import Kind
from catalog.music.tokenised_text import TokenisedText
from catalog.music.work_titles.naming import PIECES, Naming, WorkName
from catalog.music.work_titles.roles import Parsed, Role

__all__ = ["PIECES", "PSALM", "WorkName", "WorkTitle", "book_number", "read_work_title", "roles_credited", "voicing_in"]

PSALM = "Psalm"
_LONGEST = 400
# A Greek article, typed with the Latin letter that looks like it.
_LATIN_ARTICLE = re.compile("^[HO] (?=.?[Ͱ-Ͽ])")
# The whole of the title proper is in square brackets, which may close only in a later part of the description.
_SUPPLIED = re.compile(r"""[\s"'.…]*\[[^\]]*(?:\]\s*(?:[:;.,=/(\[]|$)|$)""")
_IN_BRACKETS = re.compile(r"\[[^\]]*")
_VOICING = re.compile(r"\b(?=[SMATB]{2})S*M*A*T*B*\b(?<=[SMATB])")
_MOST_VOICES = 24


class WorkTitle(NamedTuple):
    # The first is the title's own. Any others follow "or" or "from", or stand in quotation marks.
    names: tuple[WorkName, ...]
    # In the order of the title, up to any word for "arranged".
    forms: tuple[str, ...]
    is_plural: bool
    # It says that it is taken from the work that it names.
    is_excerpt: bool
    is_arranged: bool
    medium: frozenset[str]
    opus: tuple[str, ...]
    thematic: tuple[str, ...]
    serial: tuple[str, ...]
    keys: tuple[Key, ...]
    book: int
    # Every figure and telling word that none of the above accounts for, before the padding starts.
    rest: tuple[str, ...]
    is_anthology: bool
    # A guess from its words, or nothing.
    language: str
    # Those that it ends with, as the uniform title of a translation does.
    languages: tuple[str, ...]
    # "3" for "a 3", or letters such as "SSA".
    voices: str
    # A cataloguer made it up, so it has no names, forms or numbers.
    is_supplied: bool = False


@lru_cache(maxsize=20_000)
def read_work_title(text: str, composer: str = "") -> WorkTitle:
    tokenised = TokenisedText(_LATIN_ARTICLE.sub("", text[:_LONGEST]))
    parsed = Parsed(tokenised, composer)
    naming = Naming(parsed)
    forms = [form for start, form in parsed.forms.items() if not naming.named[start]]

    def stated(kind: Kind) -> tuple[str, ...]:
        return tuple(dict.fromkeys([str(one.value) for one in parsed.numbers if one.kind == kind]))

    books = [book_number(text) for text in stated(Kind.PART_NUMBER)]
    title = WorkTitle(
        names=_printed(naming.names, tokenised.text),
        forms=tuple(dict.fromkeys(form for form, _plural in forms)),
        is_plural=bool(forms) and forms[0][1],
        is_excerpt=naming.is_excerpt,
        is_arranged=parsed.arranged_at < tokenised.size,
        medium=_medium(parsed, naming.named),
        opus=stated(Kind.OPUS),
        thematic=(*stated(Kind.THEMATIC), *_psalms(tokenised)),
        serial=stated(Kind.SERIAL),
        keys=tuple(dict.fromkeys([one.value for one in parsed.numbers if isinstance(one.value, Key)])),
        book=books[0] if books else 0,
        rest=(*naming.own_name, *_rest(parsed, naming), *map(str, books[1:])),
        is_anthology=any(word.folded in parsed.lists["various"] for word in tokenised.words[: len(parsed.roles)]),
        language=max(tokenised.votes, key=tokenised.votes.__getitem__, default=""),
        languages=_languages(parsed),
        voices=voicing_in(tokenised.text) or _voices(tokenised),
    )
    if _SUPPLIED.match(tokenised.text) or _is_nameless(parsed):
        return title._replace(names=(), forms=(), opus=(), thematic=(), serial=(), keys=(), book=0, is_supplied=True)
    return title


@lru_cache(maxsize=5000)
def roles_credited(statement: str) -> frozenset[str]:
    """Those in a statement of responsibility, such as "arranger" for "arranged by…"."""
    if not statement:
        return frozenset()
    return frozenset(role.value for role in TokenisedText(statement[:_LONGEST]).every("roles"))


def voicing_in(text: str) -> str:
    """The letters in "for SSA"."""
    found = _VOICING.search(text[:_LONGEST])
    return found[0] if found else ""


@lru_cache(maxsize=2000)
def book_number(text: str) -> int:
    """The number in "Livre second" or "Heft 2", or 0."""
    tokenised = TokenisedText(text[:60])
    return next((found.value for index in range(tokenised.size) if (found := numeral_at(tokenised, index))), 0)


def _rest(parsed: Parsed, naming: Naming) -> Iterator[str]:
    """A subtitle only describes the work, unless it is an excerpt's."""
    in_subtitle = False
    for index, role in enumerate(parsed.roles):
        word = parsed.words[index]
        in_subtitle = ":" in word.gap or (in_subtitle and (word.gap != ". " or len(parsed.words[index - 1].text) < 3))
        if word.folded in parsed.lists["words_only"]:
            yield "libretto"
        if naming.named[index] or role == Role.STATED or parsed.tokenised.starts(index, "accompaniment", "hands"):
            continue
        is_telling = role == Role.NAME and (naming.is_excerpt or not in_subtitle)
        is_telling = is_telling or _tells_the_set(parsed, index)
        if (is_telling or word.number is not None) and not parsed.tokenised.starts(
            index + 1, "performers", "units", "hands"
        ):
            yield parsed.spoken(index)


def _tells_the_set(parsed: Parsed, index: int) -> bool:
    """A word that gave no book's number, and may yet stand for one: "new series", "Serie B", "second garland"."""
    tokenised = parsed.tokenised
    if tokenised.starts(index, "ordinals"):
        return True
    if parsed.roles[index] == Role.SMALL and not tokenised.words[index].text.isupper():
        return False
    precedes = tokenised.following(index + 1, "volume") and not tokenised.taken[index + 1]
    follows = tokenised.before(index, "volume") and not tokenised.taken[index - 1] and tokenised.parted(index + 1)
    return bool(precedes or (follows and tokenised.joined(index)))


def _printed(names: list[WorkName], text: str) -> tuple[WorkName, ...]:
    """A name in brackets only explains a printed title, as in "Ouverture [du Huron]". At the start it is supplied."""
    printed, kept = _IN_BRACKETS.sub("", text), []
    for name in names:
        is_supplied = name.text not in printed and any(name.text in words for words in _IN_BRACKETS.findall(text))
        if not is_supplied:
            kept.append(name)
        elif not text.startswith("["):
            kept.append(name._replace(weak=True))
    return tuple(kept)


def _is_nameless(parsed: Parsed) -> bool:
    """It only says that there is no title."""
    return "_".join(word.folded for word in parsed.words[:4]) in parsed.lists["nameless"]


def _languages(parsed: Parsed) -> tuple[str, ...]:
    found: list[str] = []
    for word in parsed.words[1:]:
        follows_a_stop = word.gap.strip() in (".", "(", ").")
        if word.folded in parsed.lists["languages"] and (found or follows_a_stop):
            found.append(word.folded)
    return tuple(found)


def _voices(tokenised: TokenisedText) -> str:
    for index, word in enumerate(tokenised.words):
        if word.folded != "a" or not index:
            continue
        if (numeral := numeral_at(tokenised, index + 1)) and numeral.value <= _MOST_VOICES:
            return str(numeral.value)
        if (form := tokenised.at(index + 1, "forms")) and (players := all_forms()[form.value].players):
            return str(players)
    return ""


def _psalms(tokenised: TokenisedText) -> list[str]:
    """A psalm's number tells it from the composer's others, much as a catalogue's would."""
    after = (tokenised.word(form.stop) for form in tokenised.every("forms") if form.value == "Psalms")
    return [f"{PSALM} {word.number}" for word in after if 0 < (word.number or 0) <= 151 and "," not in word.gap]


def _medium(parsed: Parsed, named: list[bool]) -> frozenset[str]:
    """Of the arrangement, if the title names both. "Violin or flute" counts as both."""
    tokenised, found, stop = parsed.tokenised, [], 0
    for word in tokenised.every("performers"):
        start = word.start
        if any(start in source for source in parsed.sources):
            continue
        phrase = performer_at(tokenised, start) or word
        if start >= stop and not any(named[start : start + 1]) and not tokenised.taken[start]:
            sure = len(tokenised.words[start].text) > 2 or tokenised.word(start - 1).number is not None
            if sure and not tokenised.at(start, "formats"):
                found.append((start, tokenised.likeliest(phrase.senses).value))
            stop = phrase.stop
    later = [term for start, term in found if start > parsed.arranged_at]
    return frozenset(later or [term for _start, term in found])

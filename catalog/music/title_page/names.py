"""People on a title page, with their roles."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.music.forms import all_forms
from catalog.music.numbers import thematic_at
from catalog.music.proposals import Kind, Name, Proposal, Reason, propose
from catalog.music.text import clean
from catalog.music.tokenised_text import Phrase, TokenisedText

_NEVER_IN_A_NAME = (
    "forms",
    "for",
    "with",
    "opus",
    "formats",
    "roles",
    "volume",
    "publisher",
    "collective",
    "modes",
    "by",
)
_RARE_IN_A_NAME = ("performers", "articles", "in_key", "and", "cardinals", "ordinals", "stock", "solo", "version")
_LIFE_DATES = re.compile(r"[\s,]{0,9}\(? ?(?:(?:\*|b\.) ?1\d{3}|1\d{3} ?[-–—] ?[12]\d{3})")
_LONGEST_NAME = 7
_REACH_OF_A_ROLE = 14  # words, as in "arranged for violin, cello and piano by"


class _Person(NamedTuple):
    start: int
    stop: int
    sure: bool  # it has initials, a title, life dates or a famous surname


def find_names(tokenised: TokenisedText, lines: list[range]) -> list[Proposal]:
    names = list(_with_roles(tokenised))
    composer_named = any(isinstance(name.value, Name) and name.value.role == "composer" for name in names)
    for number, line in enumerate(lines):
        if person := _standing_alone(
            tokenised, line, lines[number + 1 : number + 2], first=not number and not composer_named
        ):
            if not composer_named:
                names.append(_propose(tokenised, person, "composer", person.start, Reason.POSITION, "", assumed=True))
                composer_named = True
            elif not number or (person.sure and len(line) > 1):
                tokenised.take(person.start, person.stop)
    return names


def inverted(tokenised: TokenisedText) -> str | None:
    """Of a text that is one name, perhaps with life dates."""
    person = _person_at(tokenised, 0)
    alone = person and all(word.number for word in tokenised.words[person.stop :])
    return _invert(tokenised, person, {}) if person and alone else None


def _with_roles(tokenised: TokenisedText) -> Iterator[Proposal]:
    pending: list[Phrase] = []
    starts = sorted({phrase.start for kind in ("roles", "by") for phrase in tokenised.every(kind)})
    for index in starts:
        if tokenised.taken[index] or (pending and index < pending[-1].stop):
            continue
        word = tokenised.at(index, "roles")
        if word:
            joined = (
                pending
                and tokenised.skip(pending[-1].stop, "and") == index
                and not tokenised.on_new_line(index)
                and len(pending) < 4
            )
            pending = [*pending, word] if joined else [word]
        elif pending and (
            index - pending[-1].stop > _REACH_OF_A_ROLE
            or (pending[-1].value != "arranger" and index > pending[-1].stop + 3)
        ):
            pending = []
        marker = word or tokenised.at(index, "by")
        if (
            not marker
            or (not pending and _names_a_source(tokenised, index))
            or (word and tokenised.starts(word.stop, "by"))
        ):
            continue
        people = _people_at(tokenised, marker, introduced=bool(pending))
        language = tokenised.likeliest((pending[-1] if pending else marker).senses).language
        genitive = tokenised.starts(marker.start, "genitive") and ":" not in tokenised.word(marker.stop).gap
        start = pending[0].start if pending and marker.start - pending[-1].stop <= 0 else marker.start
        for person in people:
            for role in dict.fromkeys(phrase.value for phrase in pending) or ["composer"]:
                yield _propose(
                    tokenised, person, role, start, Reason.ROLE, language, assumed=genitive, genitive=genitive
                )
        if people:
            pending = []
    # "Arranged for guitar: John Williams" and "Переложение для гитары А. Иванова" have no word for "by".
    for word in tokenised.every("roles"):
        if word.value == "arranger" and tokenised.starts(word.stop, "for"):
            yield from _after_medium(tokenised, word)


def _after_medium(tokenised: TokenisedText, word: Phrase) -> Iterator[Proposal]:
    index = word.stop
    for _ in range(4):
        index = tokenised.skip(index, "for", "performers", "and", "with", "cardinals", "solo")
    person = _person_at(tokenised, index)
    if (
        person
        and person.stop - person.start > 1
        and (person.sure or ":" in tokenised.words[index].gap)
        and not tokenised.on_new_line(index)
    ):
        genitive = tokenised.starts(word.start, "genitive")
        yield _propose(
            tokenised, person, "arranger", index, Reason.ROLE, word.senses[0].language, assumed=True, genitive=genitive
        )


def _names_a_source(tokenised: TokenisedText, index: int) -> bool:
    """In "Variations on a theme by Haydn", Haydn is not the composer."""
    if tokenised.parted(index):
        return False
    return any(tokenised.before(index - back, kind) for back in range(3) for kind in ("source", "theme"))


def _people_at(tokenised: TokenisedText, marker: Phrase, *, introduced: bool) -> list[_Person]:
    index = tokenised.skip(marker.stop, "honorifics")
    if (
        "fr" in marker.languages
        and tokenised.starts(index, "monsieur")
        and tokenised.likeliest(marker.senses).language == "fr"
    ):
        index += 1
    person = _person_at(tokenised, index)
    if not person or tokenised.word(marker.stop).gap.strip(" \n.:'’"):
        return []
    after_by = tokenised.starts(marker.start, "by")
    several_words = person.stop - person.start > 1
    # "Le nozze di Figaro", "Music Box" and "Stand by Me" name nobody.
    if not (person.sure or index > marker.stop):
        opens = tokenised.parted(marker.start) and marker.start > 0
        if after_by:
            named = introduced or (
                several_words and (opens or tokenised.words[marker.start].folded in ("by", "par", "por"))
            )
        else:
            named = ":" in tokenised.words[index].gap or (
                opens and (several_words or marker.value == "arranger") and not tokenised.on_new_line(index)
            )
        if not named:
            return []
    elif not after_by and tokenised.on_new_line(index) and not tokenised.parted(marker.start):
        return []  # "Water Music", and the composer on the next line
    people = [person]
    while (
        len(people) < 4
        and (link := tokenised.at(people[-1].stop, "and"))
        and (person := _person_at(tokenised, link.stop))
    ):
        people.append(person)
    return people


def _person_at(tokenised: TokenisedText, start: int) -> _Person | None:
    stop, initials = start, 0
    for index in range(start, min(start + _LONGEST_NAME, tokenised.size)):
        word, previous = tokenised.words[index], tokenised.word(index - 1)
        if tokenised.taken[index] or word.number is not None or not word.text[0].isalpha():
            break
        if index > start:
            abbreviated = (
                "." in word.gap
                and len(previous.text) <= 4
                and ".." not in word.gap
                and not tokenised.starts(index - 1, "composers")
            )
            forenames_above = (
                word.gap.strip(" ") == "\n"
                and tokenised.starts(index, "composers")
                and not tokenised.starts(index - 1, "composers")
            )
            if not forenames_above and (
                "\n" in word.gap or (tokenised.parted(index) and not (abbreviated and tokenised.joined(index)))
            ):
                break
        if len(word.text) == 1 and word.text.isupper() and tokenised.word(index + 1).gap.startswith("."):
            if thematic_at(tokenised, index):
                break
            initials += 1
        elif (word.text == "O" and tokenised.word(index + 1).gap in ("'", "’")) or (
            tokenised.starts(index, "particles")
            and (index > start or word.text.istitle())
            and not tokenised.starts(index + 1, "forms")
        ):
            continue
        elif (
            not word.text[0].isupper()
            or len(word.text) == 1
            or tokenised.starts(index, *_NEVER_IN_A_NAME)
            or thematic_at(tokenised, index)
        ) or (tokenised.starts(index, *_RARE_IN_A_NAME) and not (initials and stop == start)):
            break
        else:
            stop = index + 1
    if stop == start:
        return None
    initials = sum(
        len(tokenised.words[at].text) == 1 and "." in tokenised.word(at + 1).gap for at in range(start, stop)
    )
    dated = _LIFE_DATES.match(tokenised.text, tokenised.words[stop - 1].end)
    famous = tokenised.starts(stop - 1, "composers") or tokenised.before(stop, "double_surnames")
    return _Person(start, stop, bool(initials or dated or famous))


def _standing_alone(tokenised: TokenisedText, line: range, below: list[range], *, first: bool) -> _Person | None:
    """A name with a line to itself, one that opens the title ("Mozart: Sonata"), or one after a slash."""
    if person := _person_at(tokenised, line.start):
        alone = all(tokenised.words[index].number for index in range(person.stop, line.stop))
        if person.sure and (
            alone
            or tokenised.parted(person.stop)
            or tokenised.starts(person.stop, "forms", "performers")
            or _is_possessive(tokenised, person)
        ):
            return person if person.stop < tokenised.size or line.start else None
        if first and alone and below and 1 < person.stop - person.start < 4 and _is_title_below(tokenised, below[0]):
            return person
    slash = next((index for index in line if " / " in tokenised.words[index].gap), None)
    person = _person_at(tokenised, slash) if slash else None
    return person if person and (person.sure or person.stop - person.start > 1) else None


def _is_possessive(tokenised: TokenisedText, person: _Person) -> bool:
    return tokenised.word(person.stop).folded == "s" and tokenised.starts(person.stop - 1, "composers")


def _is_title_below(tokenised: TokenisedText, line: range) -> bool:
    """Under "Don Giovanni" stands "Opera"; under a composer, "Sonata"."""
    form = tokenised.at(tokenised.skip(line.start, "cardinals", "ordinals", "performers"), "forms")
    return bool(form and all_forms()[form.value].can_be_title and form.value not in ("Suites", "Overtures"))


def _propose(
    tokenised: TokenisedText,
    person: _Person,
    role: str,
    start: int,
    reason: Reason,
    language: str,
    *,
    assumed: bool,
    genitive: bool = False,
) -> Proposal:
    tokenised.take(start, person.stop)
    printed = clean(tokenised.source(person.start, person.stop))
    endings = tokenised.known.name_endings.get(language, {}) if genitive else {}
    name = Name(printed, _invert(tokenised, person, endings), role)
    return propose(tokenised, Kind.NAME, name, start, person.stop, reason, language, assumed)


def _invert(tokenised: TokenisedText, person: _Person, endings: dict[str, str]) -> str:
    surname = person.stop - 1
    if double := tokenised.before(person.stop, "double_surnames"):
        surname = max(double.start, person.start)
    while surname > person.start and (
        tokenised.words[surname].gap in ("-", "")
        or (
            tokenised.words[surname - 1].text.istitle()
            and (tokenised.starts(surname - 1, "particles") or tokenised.words[surname].gap in ("'", "’"))
            and tokenised.word(surname).gap.strip() != "."
        )
    ):
        surname -= 1

    def spell(start: int, stop: int) -> str:
        pieces = []
        for index in range(start, stop):
            word = tokenised.words[index]
            text = word.text
            if text.isupper() and len(text) > 1:
                text = text.lower() if index < surname and tokenised.starts(index, "particles") else text.title()
            if not tokenised.starts(index, "composers") and len(text) > 3:
                text = next((text.removesuffix(old) + new for old, new in endings.items() if text.endswith(old)), text)
            pieces.append(("" if index == start else ". " if word.gap == "." else word.gap) + text)
        return clean("".join(pieces))

    if surname == person.start:
        return spell(surname, person.stop)
    ending = tokenised.words[surname].gap.strip()
    return f"{spell(surname, person.stop)}, {spell(person.start, surname)}{ending}"

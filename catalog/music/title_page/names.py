"""People on a title page, with their roles."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from catalog.music.forms import all_forms
from catalog.music.numbers import thematic_at
from catalog.music.passage import Passage, Phrase
from catalog.music.proposals import Kind, Name, Proposal, Reason, propose
from catalog.music.text import clean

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


def find_names(passage: Passage, lines: list[range]) -> list[Proposal]:
    names = list(_with_roles(passage))
    composer_named = any(isinstance(name.value, Name) and name.value.role == "composer" for name in names)
    for number, line in enumerate(lines):
        if person := _standing_alone(
            passage, line, lines[number + 1 : number + 2], first=not number and not composer_named
        ):
            if not composer_named:
                names.append(_propose(passage, person, "composer", person.start, Reason.POSITION, "", assumed=True))
                composer_named = True
            elif not number or (person.sure and len(line) > 1):
                passage.take(person.start, person.stop)
    return names


def inverted(passage: Passage) -> str | None:
    """Of a text that is one name, perhaps with life dates."""
    person = _person_at(passage, 0)
    alone = person and all(word.number for word in passage.words[person.stop :])
    return _invert(passage, person, {}) if person and alone else None


def _with_roles(passage: Passage) -> Iterator[Proposal]:
    pending: list[Phrase] = []
    starts = sorted({phrase.start for kind in ("roles", "by") for phrase in passage.every(kind)})
    for index in starts:
        if passage.taken[index] or (pending and index < pending[-1].stop):
            continue
        word = passage.at(index, "roles")
        if word:
            joined = (
                pending
                and passage.skip(pending[-1].stop, "and") == index
                and not passage.on_new_line(index)
                and len(pending) < 4
            )
            pending = [*pending, word] if joined else [word]
        elif pending and (
            index - pending[-1].stop > _REACH_OF_A_ROLE
            or (pending[-1].value != "arranger" and index > pending[-1].stop + 3)
        ):
            pending = []
        marker = word or passage.at(index, "by")
        if (
            not marker
            or (not pending and _names_a_source(passage, index))
            or (word and passage.starts(word.stop, "by"))
        ):
            continue
        people = _people_at(passage, marker, introduced=bool(pending))
        language = passage.likeliest((pending[-1] if pending else marker).senses).language
        genitive = passage.starts(marker.start, "genitive") and ":" not in passage.word(marker.stop).gap
        start = pending[0].start if pending and marker.start - pending[-1].stop <= 0 else marker.start
        for person in people:
            for role in dict.fromkeys(phrase.value for phrase in pending) or ["composer"]:
                yield _propose(passage, person, role, start, Reason.ROLE, language, assumed=genitive, genitive=genitive)
        if people:
            pending = []
    # "Arranged for guitar: John Williams" and "Переложение для гитары А. Иванова" have no word for "by".
    for word in passage.every("roles"):
        if word.value == "arranger" and passage.starts(word.stop, "for"):
            yield from _after_medium(passage, word)


def _after_medium(passage: Passage, word: Phrase) -> Iterator[Proposal]:
    index = word.stop
    for _ in range(4):
        index = passage.skip(index, "for", "performers", "and", "with", "cardinals", "solo")
    person = _person_at(passage, index)
    if (
        person
        and person.stop - person.start > 1
        and (person.sure or ":" in passage.words[index].gap)
        and not passage.on_new_line(index)
    ):
        genitive = passage.starts(word.start, "genitive")
        yield _propose(
            passage, person, "arranger", index, Reason.ROLE, word.senses[0].language, assumed=True, genitive=genitive
        )


def _names_a_source(passage: Passage, index: int) -> bool:
    """In "Variations on a theme by Haydn", Haydn is not the composer."""
    if passage.parted(index):
        return False
    return any(passage.before(index - back, kind) for back in range(3) for kind in ("source", "theme"))


def _people_at(passage: Passage, marker: Phrase, *, introduced: bool) -> list[_Person]:
    index = passage.skip(marker.stop, "honorifics")
    if (
        "fr" in marker.languages
        and passage.starts(index, "monsieur")
        and passage.likeliest(marker.senses).language == "fr"
    ):
        index += 1
    person = _person_at(passage, index)
    if not person or passage.word(marker.stop).gap.strip(" \n.:'’"):
        return []
    after_by = passage.starts(marker.start, "by")
    several_words = person.stop - person.start > 1
    # "Le nozze di Figaro", "Music Box" and "Stand by Me" name nobody.
    if not (person.sure or index > marker.stop):
        opens = passage.parted(marker.start) and marker.start > 0
        if after_by:
            named = introduced or (
                several_words and (opens or passage.words[marker.start].folded in ("by", "par", "por"))
            )
        else:
            named = ":" in passage.words[index].gap or (
                opens and (several_words or marker.value == "arranger") and not passage.on_new_line(index)
            )
        if not named:
            return []
    elif not after_by and passage.on_new_line(index) and not passage.parted(marker.start):
        return []  # "Water Music", and the composer on the next line
    people = [person]
    while (
        len(people) < 4 and (link := passage.at(people[-1].stop, "and")) and (person := _person_at(passage, link.stop))
    ):
        people.append(person)
    return people


def _person_at(passage: Passage, start: int) -> _Person | None:
    stop, initials = start, 0
    for index in range(start, min(start + _LONGEST_NAME, passage.size)):
        word, previous = passage.words[index], passage.word(index - 1)
        if passage.taken[index] or word.number is not None or not word.text[0].isalpha():
            break
        if index > start:
            abbreviated = (
                "." in word.gap
                and len(previous.text) <= 4
                and ".." not in word.gap
                and not passage.starts(index - 1, "composers")
            )
            forenames_above = (
                word.gap.strip(" ") == "\n"
                and passage.starts(index, "composers")
                and not passage.starts(index - 1, "composers")
            )
            if not forenames_above and (
                "\n" in word.gap or (passage.parted(index) and not (abbreviated and passage.joined(index)))
            ):
                break
        if len(word.text) == 1 and word.text.isupper() and passage.word(index + 1).gap.startswith("."):
            if thematic_at(passage, index):
                break
            initials += 1
        elif (word.text == "O" and passage.word(index + 1).gap in ("'", "’")) or (
            passage.starts(index, "particles")
            and (index > start or word.text.istitle())
            and not passage.starts(index + 1, "forms")
        ):
            continue
        elif (
            not word.text[0].isupper()
            or len(word.text) == 1
            or passage.starts(index, *_NEVER_IN_A_NAME)
            or thematic_at(passage, index)
        ) or (passage.starts(index, *_RARE_IN_A_NAME) and not (initials and stop == start)):
            break
        else:
            stop = index + 1
    if stop == start:
        return None
    initials = sum(len(passage.words[at].text) == 1 and "." in passage.word(at + 1).gap for at in range(start, stop))
    dated = _LIFE_DATES.match(passage.text, passage.words[stop - 1].end)
    famous = passage.starts(stop - 1, "composers") or passage.before(stop, "double_surnames")
    return _Person(start, stop, bool(initials or dated or famous))


def _standing_alone(passage: Passage, line: range, below: list[range], *, first: bool) -> _Person | None:
    """A name with a line to itself, one that opens the title ("Mozart: Sonata"), or one after a slash."""
    if person := _person_at(passage, line.start):
        alone = all(passage.words[index].number for index in range(person.stop, line.stop))
        if person.sure and (
            alone
            or passage.parted(person.stop)
            or passage.starts(person.stop, "forms", "performers")
            or _is_possessive(passage, person)
        ):
            return person if person.stop < passage.size or line.start else None
        if first and alone and below and 1 < person.stop - person.start < 4 and _is_title_below(passage, below[0]):
            return person
    slash = next((index for index in line if " / " in passage.words[index].gap), None)
    person = _person_at(passage, slash) if slash else None
    return person if person and (person.sure or person.stop - person.start > 1) else None


def _is_possessive(passage: Passage, person: _Person) -> bool:
    return passage.word(person.stop).folded == "s" and passage.starts(person.stop - 1, "composers")


def _is_title_below(passage: Passage, line: range) -> bool:
    """Under "Don Giovanni" stands "Opera"; under a composer, "Sonata"."""
    form = passage.at(passage.skip(line.start, "cardinals", "ordinals", "performers"), "forms")
    return bool(form and all_forms()[form.value].can_be_title and form.value not in ("Suites", "Overtures"))


def _propose(
    passage: Passage,
    person: _Person,
    role: str,
    start: int,
    reason: Reason,
    language: str,
    *,
    assumed: bool,
    genitive: bool = False,
) -> Proposal:
    passage.take(start, person.stop)
    printed = clean(passage.source(person.start, person.stop))
    endings = passage.known.name_endings.get(language, {}) if genitive else {}
    name = Name(printed, _invert(passage, person, endings), role)
    return propose(passage, Kind.NAME, name, start, person.stop, reason, language, assumed)


def _invert(passage: Passage, person: _Person, endings: dict[str, str]) -> str:
    surname = person.stop - 1
    if double := passage.before(person.stop, "double_surnames"):
        surname = max(double.start, person.start)
    while surname > person.start and (
        passage.words[surname].gap in ("-", "")
        or (
            passage.words[surname - 1].text.istitle()
            and (passage.starts(surname - 1, "particles") or passage.words[surname].gap in ("'", "’"))
            and passage.word(surname).gap.strip() != "."
        )
    ):
        surname -= 1

    def spell(start: int, stop: int) -> str:
        pieces = []
        for index in range(start, stop):
            word = passage.words[index]
            text = word.text
            if text.isupper() and len(text) > 1:
                text = text.lower() if index < surname and passage.starts(index, "particles") else text.title()
            if not passage.starts(index, "composers") and len(text) > 3:
                text = next((text.removesuffix(old) + new for old, new in endings.items() if text.endswith(old)), text)
            pieces.append(("" if index == start else ". " if word.gap == "." else word.gap) + text)
        return clean("".join(pieces))

    if surname == person.start:
        return spell(surname, person.stop)
    ending = passage.words[surname].gap.strip()
    return f"{spell(surname, person.stop)}, {spell(person.start, surname)}{ending}"

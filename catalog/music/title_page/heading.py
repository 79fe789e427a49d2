"""The title itself: where it stands, its form, and whether it is more than the name of that form."""

import re
from typing import NamedTuple

from catalog.music.forms import all_forms
from catalog.music.numerals import numeral_at
from catalog.music.passage import Passage, Phrase

_ISBD_MARK = re.compile(r"[:;=]|\s/|/\s")
_FULL_STOP = re.compile(r"\.\s|\.\.|…|\s[-–—]\s|\(")
_MOVEMENT = re.compile(r"(?:[-–—:;,] |\n)(?:I{1,3}|IV)\. ((?:[^\W\d_]{2,20}\b ?){1,4})")


class Heading(NamedTuple):
    start: int
    stop: int  # of the title as transcribed
    name_stop: int  # of the words that name the work
    forms: list[Phrase]  # not empty when those words are only the names of forms


def find_heading(passage: Passage, apart: list[bool], sources: list[range]) -> Heading | None:
    """`apart` marks the words that belong to no title, such as names and formats. `sources` name other works."""
    start = next(
        (index for index in range(passage.size) if not apart[index] and not _is_stray(passage, index, apart)), None
    )
    if start is None:
        return None
    forms = generic_forms(passage, start)
    if forms:
        return Heading(start, _end_of_generic(passage, forms[-1].stop, apart), forms[-1].stop, forms)
    stop = _end_of_distinctive(passage, start, apart)
    stop = next((source.stop for source in sources if source.start == stop), stop)
    return Heading(start, stop, stop, [])


def _is_stray(passage: Passage, index: int, apart: list[bool]) -> bool:
    """Life dates, and the s of "Bach's"."""
    word = passage.words[index]
    if word.number is not None:
        return index > 0 and len(word.text) == 4 and (passage.parted(index) or word.gap == "-")
    return word.folded == "s" and apart[index - 1]


def generic_forms(passage: Passage, start: int) -> list[Phrase]:
    """The forms of a title such as "Six easy violin duets" or "Prelude and fugue in C"."""
    forms: list[Phrase] = []
    index = start
    for _ in range(24):
        form = None if passage.taken[min(index, passage.size)] else passage.at(index, "forms")
        if form:
            forms.append(form)
            index = passage.skip(form.stop, "stock")
            link = passage.at(index, "and")
            if (
                passage.starts(link.stop if link else index, "forms")
                and (link or passage.word(index).gap in ("-", ", "))
                and len(forms) < 3
            ):
                index = link.stop if link else index
                if not passage.taken[index]:
                    continue
            arranged = passage.at(index, "roles")
            ends = passage.parted(index) or passage.taken[index] or (arranged and arranged.value == "arranger")
            # Copyists wrote "Trio e G dur" for "ex G dur".
            ends = ends or (link and passage.taken[link.stop] and passage.starts(link.stop, "notes"))
            in_parts = passage.word(index).folded == "a" and numeral_at(passage, index + 1)  # Sonata a 4
            return (
                forms
                if ends or in_parts or passage.starts(index, "solo", "version") or _unread_key(passage, index)
                else []
            )
        if index >= passage.size:
            break
        numeral = numeral_at(passage, index)
        following = (
            index + 1
            if passage.taken[index]
            else numeral.stop
            if numeral and not passage.starts(index, "stock")
            else passage.skip(index, "articles", "stock", "solo")
        )
        if following == index:
            break
        index = following
    return []


def _unread_key(passage: Passage, index: int) -> bool:
    intro = passage.at(index, "in_key")
    return bool(intro and passage.starts(intro.stop, "notes") and passage.parted(intro.stop + 1))


def _end_of_generic(passage: Passage, index: int, apart: list[bool]) -> int:
    """The medium, key and numbers belong to such a title, even on lines of their own."""
    while index < passage.size and not apart[index]:
        gap = passage.words[index].gap
        if _ISBD_MARK.search(gap) or _starts_a_statement(passage, index):
            break
        if not passage.taken[index] and ("\n" in gap or (_FULL_STOP.search(gap) and "(" not in gap)):
            break
        if "\n" in gap and passage.starts(index, "for") and _repeats_earlier_line(passage, index):
            break
        index += 1
    return index


def _repeats_earlier_line(passage: Passage, index: int) -> bool:
    """A second "for" opens the parallel title."""
    return any(passage.starts(earlier, "for") for earlier in range(max(index - 20, 0), index))


def _starts_a_statement(passage: Passage, index: int) -> bool:
    role = passage.at(index, "roles")
    return bool(
        role
        and (
            role.value == "dedicatee"
            or passage.starts(role.stop, "by", "and", "for")
            or (passage.parted(index) and role.value == "arranger")
        )
    )


def _end_of_distinctive(passage: Passage, start: int, apart: list[bool]) -> int:
    # In "Music for solo guitar" the performers are part of the name.
    vague = passage.starts(passage.skip(start, "articles", "stock", "performers"), "collective")
    keeps_medium = vague or passage.taken[start]
    for index in range(start + 1, passage.size):
        if apart[index] or _ends_a_phrase(passage, index):
            return index
        kept = keeps_medium and not passage.parted(index) and not passage.starts(index, "opus", "in_key")
        # "Imperial trumpet sonata" goes on past its trumpet.
        before_form = passage.starts(index, "performers") and passage.starts(passage.skip(index, "performers"), "forms")
        if passage.taken[index] and not kept and not before_form:
            return index
    return passage.size


def _ends_a_phrase(passage: Passage, index: int) -> bool:
    gap, previous = passage.words[index].gap, passage.words[index - 1]
    if _ISBD_MARK.search(gap):
        return True
    if len(previous.text) < 5 and passage.starts(index - 1, "articles", "attach", "and", "for", "excerpt", "by"):
        return False
    form = passage.at(passage.skip(index, "articles", "stock"), "forms") if "," in gap else None
    if "\n" in gap or _starts_a_statement(passage, index) or (form and not passage.starts(form.start, "dates")):
        return True
    # The full stop of "St. Paul's suite" ends nothing.
    return bool(_FULL_STOP.search(gap)) and (len(previous.text) > 3 or "." not in gap or ".." in gap)


def find_movement(passage: Passage) -> str:
    """The one movement that follows the title, as in "Symphony no. 5 - II. Andante con moto"."""
    numbered = list(_MOVEMENT.finditer(passage.text))
    return (
        " ".join(numbered[0][1].split())
        if len(numbered) == 1 and not passage.text[numbered[0].end() :].strip(" .\n")
        else ""
    )


def find_form(passage: Passage, heading: Heading, musical: bool) -> Phrase | None:
    """The form within a distinctive title, or in the words that describe it: "Carmen : opéra en 4 actes"."""
    for form in passage.every("forms"):
        if (
            passage.taken[form.start]
            or passage.starts(form.start, "collective")
            or _is_about_another_work(passage, form)
        ):
            continue
        everyday = form.stop - form.start == 1 and passage.starts(form.start, "everyday")
        if (
            not everyday
            or _describes_the_title(passage, form, heading)
            or _is_the_subject(passage, form, heading, musical)
        ):
            return form
    return None


def _describes_the_title(passage: Passage, form: Phrase, heading: Heading) -> bool:
    """Whether the word opens a phrase of its own after the title, perhaps behind "a" or "3 easy"."""
    if not (passage.parted(form.stop) or passage.taken[form.stop] or passage.starts(form.stop, "in_key", "for", "by")):
        return False
    for index in range(max(form.start - 3, heading.stop), form.start + 1):
        past_figures = index + (passage.words[index].number is not None)
        if passage.parted(index) and passage.skip(past_figures, "articles", "stock", "cardinals") == form.start:
            return True
    return False


def _is_the_subject(passage: Passage, form: Phrase, heading: Heading, musical: bool) -> bool:
    """ "Four Greek dances", "Variations on a theme", or any such word in a title that is plainly of music."""
    if form.start >= heading.stop:
        return False
    counted = form.senses[0].plural and form.start - heading.start < 3 and numeral_at(passage, heading.start)
    on_a_theme = passage.starts(form.stop, "source") and passage.starts(
        passage.skip(form.stop + 1, "articles", "indefinite"), "theme"
    )
    return bool(counted or on_a_theme or (musical and not all_forms()[form.value].players))


def _is_about_another_work(passage: Passage, form: Phrase) -> bool:
    """ "Themes from the opera"."""
    for index in range(max(form.start - 3, 0), form.start):
        link = passage.at(index, "excerpt") or passage.at(index, "source") or passage.at(index, "theme")
        if link and passage.skip(link.stop, "articles") == form.start and not passage.parted(form.start):
            return True
    return False

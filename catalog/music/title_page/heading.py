"""The title itself: where it stands, its form, and whether it is more than the name of that form."""

import re
from typing import NamedTuple

from catalog.music.forms import all_forms
from catalog.music.numerals import numeral_at
from catalog.music.tokenised_text import Phrase, TokenisedText

_ISBD_MARK = re.compile(r"[:;=]|\s/|/\s")
_FULL_STOP = re.compile(r"\.\s|\.\.|…|\s[-–—]\s|\(")
_MOVEMENT = re.compile(r"(?:[-–—:;,] |\n)(?:I{1,3}|IV)\. ((?:[^\W\d_]{2,20}\b ?){1,4})")


class Heading(NamedTuple):
    start: int
    stop: int  # of the title as transcribed
    name_stop: int  # of the words that name the work
    forms: list[Phrase]  # not empty when those words are only the names of forms


def find_heading(tokenised: TokenisedText, apart: list[bool], sources: list[range]) -> Heading | None:
    """`apart` marks the words that belong to no title, such as names and formats. `sources` name other works."""
    start = next(
        (index for index in range(tokenised.size) if not apart[index] and not _is_stray(tokenised, index, apart)), None
    )
    if start is None:
        return None
    forms = generic_forms(tokenised, start)
    if forms:
        return Heading(start, _end_of_generic(tokenised, forms[-1].stop, apart), forms[-1].stop, forms)
    stop = _end_of_distinctive(tokenised, start, apart)
    stop = next((source.stop for source in sources if source.start == stop), stop)
    return Heading(start, stop, stop, [])


def _is_stray(tokenised: TokenisedText, index: int, apart: list[bool]) -> bool:
    """Life dates, and the s of "Bach's"."""
    word = tokenised.words[index]
    if word.number is not None:
        return index > 0 and len(word.text) == 4 and (tokenised.parted(index) or word.gap == "-")
    return word.folded == "s" and apart[index - 1]


def generic_forms(tokenised: TokenisedText, start: int) -> list[Phrase]:
    """The forms of a title such as "Six easy violin duets" or "Prelude and fugue in C"."""
    forms: list[Phrase] = []
    index = start
    for _ in range(24):
        form = None if tokenised.taken[min(index, tokenised.size)] else tokenised.at(index, "forms")
        if form:
            forms.append(form)
            index = tokenised.skip(form.stop, "stock")
            link = tokenised.at(index, "and")
            if (
                tokenised.starts(link.stop if link else index, "forms")
                and (link or tokenised.word(index).gap in ("-", ", "))
                and len(forms) < 3
            ):
                index = link.stop if link else index
                if not tokenised.taken[index]:
                    continue
            arranged = tokenised.at(index, "roles")
            ends = tokenised.parted(index) or tokenised.taken[index] or (arranged and arranged.value == "arranger")
            # Copyists wrote "Trio e G dur" for "ex G dur".
            ends = ends or (link and tokenised.taken[link.stop] and tokenised.starts(link.stop, "notes"))
            in_parts = tokenised.word(index).folded == "a" and numeral_at(tokenised, index + 1)  # Sonata a 4
            return (
                forms
                if ends or in_parts or tokenised.starts(index, "solo", "version") or _unread_key(tokenised, index)
                else []
            )
        if index >= tokenised.size:
            break
        numeral = numeral_at(tokenised, index)
        following = (
            index + 1
            if tokenised.taken[index]
            else numeral.stop
            if numeral and not tokenised.starts(index, "stock")
            else tokenised.skip(index, "articles", "stock", "solo")
        )
        if following == index:
            break
        index = following
    return []


def _unread_key(tokenised: TokenisedText, index: int) -> bool:
    intro = tokenised.at(index, "in_key")
    return bool(intro and tokenised.starts(intro.stop, "notes") and tokenised.parted(intro.stop + 1))


def _end_of_generic(tokenised: TokenisedText, index: int, apart: list[bool]) -> int:
    """The medium, key and numbers belong to such a title, even on lines of their own."""
    while index < tokenised.size and not apart[index]:
        gap = tokenised.words[index].gap
        if _ISBD_MARK.search(gap) or _starts_a_statement(tokenised, index):
            break
        if not tokenised.taken[index] and ("\n" in gap or (_FULL_STOP.search(gap) and "(" not in gap)):
            break
        if "\n" in gap and tokenised.starts(index, "for") and _repeats_earlier_line(tokenised, index):
            break
        index += 1
    return index


def _repeats_earlier_line(tokenised: TokenisedText, index: int) -> bool:
    """A second "for" opens the parallel title."""
    return any(tokenised.starts(earlier, "for") for earlier in range(max(index - 20, 0), index))


def _starts_a_statement(tokenised: TokenisedText, index: int) -> bool:
    role = tokenised.at(index, "roles")
    return bool(
        role
        and (
            role.value == "dedicatee"
            or tokenised.starts(role.stop, "by", "and", "for")
            or (tokenised.parted(index) and role.value == "arranger")
        )
    )


def _end_of_distinctive(tokenised: TokenisedText, start: int, apart: list[bool]) -> int:
    # In "Music for solo guitar" the performers are part of the name.
    vague = tokenised.starts(tokenised.skip(start, "articles", "stock", "performers"), "collective")
    keeps_medium = vague or tokenised.taken[start]
    for index in range(start + 1, tokenised.size):
        if apart[index] or _ends_a_phrase(tokenised, index):
            return index
        kept = keeps_medium and not tokenised.parted(index) and not tokenised.starts(index, "opus", "in_key")
        # "Imperial trumpet sonata" goes on past its trumpet.
        before_form = tokenised.starts(index, "performers") and tokenised.starts(
            tokenised.skip(index, "performers"), "forms"
        )
        if tokenised.taken[index] and not kept and not before_form:
            return index
    return tokenised.size


def _ends_a_phrase(tokenised: TokenisedText, index: int) -> bool:
    gap, previous = tokenised.words[index].gap, tokenised.words[index - 1]
    if _ISBD_MARK.search(gap):
        return True
    if len(previous.text) < 5 and tokenised.starts(index - 1, "articles", "attach", "and", "for", "excerpt", "by"):
        return False
    form = tokenised.at(tokenised.skip(index, "articles", "stock"), "forms") if "," in gap else None
    if "\n" in gap or _starts_a_statement(tokenised, index) or (form and not tokenised.starts(form.start, "dates")):
        return True
    # The full stop of "St. Paul's suite" ends nothing.
    return bool(_FULL_STOP.search(gap)) and (len(previous.text) > 3 or "." not in gap or ".." in gap)


def find_movement(tokenised: TokenisedText) -> str:
    """The one movement that follows the title, as in "Symphony no. 5 - II. Andante con moto"."""
    numbered = list(_MOVEMENT.finditer(tokenised.text))
    return (
        " ".join(numbered[0][1].split())
        if len(numbered) == 1 and not tokenised.text[numbered[0].end() :].strip(" .\n")
        else ""
    )


def find_form(tokenised: TokenisedText, heading: Heading, musical: bool) -> Phrase | None:
    """The form within a distinctive title, or in the words that describe it: "Carmen : opéra en 4 actes"."""
    for form in tokenised.every("forms"):
        if (
            tokenised.taken[form.start]
            or tokenised.starts(form.start, "collective")
            or _is_about_another_work(tokenised, form)
        ):
            continue
        everyday = form.stop - form.start == 1 and tokenised.starts(form.start, "everyday")
        if (
            not everyday
            or _describes_the_title(tokenised, form, heading)
            or _is_the_subject(tokenised, form, heading, musical)
        ):
            return form
    return None


def _describes_the_title(tokenised: TokenisedText, form: Phrase, heading: Heading) -> bool:
    """Whether the word opens a phrase of its own after the title, perhaps behind "a" or "3 easy"."""
    if not (
        tokenised.parted(form.stop) or tokenised.taken[form.stop] or tokenised.starts(form.stop, "in_key", "for", "by")
    ):
        return False
    for index in range(max(form.start - 3, heading.stop), form.start + 1):
        past_figures = index + (tokenised.words[index].number is not None)
        if tokenised.parted(index) and tokenised.skip(past_figures, "articles", "stock", "cardinals") == form.start:
            return True
    return False


def _is_the_subject(tokenised: TokenisedText, form: Phrase, heading: Heading, musical: bool) -> bool:
    """ "Four Greek dances", "Variations on a theme", or any such word in a title that is plainly of music."""
    if form.start >= heading.stop:
        return False
    counted = form.senses[0].plural and form.start - heading.start < 3 and numeral_at(tokenised, heading.start)
    on_a_theme = tokenised.starts(form.stop, "source") and tokenised.starts(
        tokenised.skip(form.stop + 1, "articles", "indefinite"), "theme"
    )
    return bool(counted or on_a_theme or (musical and not all_forms()[form.value].players))


def _is_about_another_work(tokenised: TokenisedText, form: Phrase) -> bool:
    """ "Themes from the opera"."""
    for index in range(max(form.start - 3, 0), form.start):
        link = tokenised.at(index, "excerpt") or tokenised.at(index, "source") or tokenised.at(index, "theme")
        if link and tokenised.skip(link.stop, "articles") == form.start and not tokenised.parted(form.start):
            return True
    return False

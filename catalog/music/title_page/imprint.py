"""What the publisher adds to a title page: its name, its numbers and the copyright date."""

import re
from bisect import bisect_left
from collections.abc import Iterator

from catalog.music.numbers import opus_at, serial_at, thematic_at
from catalog.music.proposals import Kind, Proposal, Reason, propose
from catalog.music.standard_numbers import read_isbn, read_ismn
from catalog.music.title_page.transcription import transcribe
from catalog.music.tokenised_text import TokenisedText

_DIGIT = r"(?:[-‐‑‒–—−. ]?[0-9])"
_STANDARD_NUMBER = re.compile(
    rf"(?<![\w-])(?:(?P<label>IS[BM]N)(?:-?1[03](?=[: ]))?[ :]{{0,3}})?"
    rf"(?P<number>97[89]{_DIGIT}{{10}}|[MΜМ]{_DIGIT}{{9}}|(?(label)[0-9]{_DIGIT}{{8}}[-‐‑‒–—−. ]?[0-9XΧХ]|(?!)))(?!\w)",
    re.IGNORECASE,
)
_INITIALS = r"(?:[^\W\d_a-zα-ωа-я][^\W\d_]{0,3}(?:\. ?| |-)?(?:& ?)?){0,4}"
_PLATE = re.compile(rf"{_INITIALS}[0-9][0-9.-]{{0,12}}(?<![.-])(?: ?(?:[A-ZА-Я]\.){{1,3}}|[a-z])?(?!\w)")
_WORD_OR_YEAR = re.compile(r"[a-zα-ωа-я]{3}|^\D?(1[4-9]|20)\d\d(-\d{2,4})?$")
_COPYRIGHT = re.compile(r"(?:©|\(c\)|\bcopyright|\bcop\.)[ ©]{0,4}((?:1[89]|20)[0-9]{2})(?!\w)", re.IGNORECASE)
_LONGEST_LINE = 12


def find_imprint(tokenised: TokenisedText, lines: list[range]) -> Iterator[Proposal]:
    yield from standard_numbers(tokenised)
    yield from labelled_plates(tokenised)
    for line in lines[1:]:
        if len(line) <= _LONGEST_LINE and not any(tokenised.taken[line.start : line.stop]):
            yield from _imprint_line(tokenised, line)
    if len(lines) > 1 and len(lines[0]) <= _LONGEST_LINE and _names_a_publisher(tokenised, lines[0]):
        yield from _imprint_line(tokenised, lines[0])
    yield from _copyright_dates(tokenised)


def _word_after(tokenised: TokenisedText, offset: int) -> int:
    return bisect_left(tokenised.words, offset, key=lambda word: word.start)


def standard_numbers(tokenised: TokenisedText) -> Iterator[Proposal]:
    for found in _STANDARD_NUMBER.finditer(tokenised.text):
        ismn = read_ismn(found["number"])
        number = ismn or read_isbn(found["number"])
        start, stop = _word_after(tokenised, found.start()), _word_after(tokenised, found.end())
        if number and start < stop and (number.valid or found["label"]):
            tokenised.take(start, stop)
            yield propose(tokenised, Kind.ISMN if ismn else Kind.ISBN, number, start, stop, Reason.NUMBER)


def _copyright_dates(tokenised: TokenisedText) -> Iterator[Proposal]:
    for found in _COPYRIGHT.finditer(tokenised.text):
        start, stop = _word_after(tokenised, found.start()), _word_after(tokenised, found.end())
        if start < stop:
            tokenised.take(start, stop)
            yield propose(tokenised, Kind.COPYRIGHT, found[1], start, stop)


def labelled_plates(tokenised: TokenisedText) -> Iterator[Proposal]:
    for label in tokenised.every("plate"):
        index = tokenised.skip(label.stop, "number") if tokenised.word(label.stop).text.islower() else label.stop
        found = _PLATE.match(tokenised.text, tokenised.words[index].start) if index < tokenised.size else None
        if found and not tokenised.taken[label.start]:
            stop = _word_after(tokenised, found.end())
            tokenised.take(label.start, stop)
            yield propose(tokenised, Kind.PLATE, found[0], label.start, stop, language=label.senses[0].language)


def _names_a_publisher(tokenised: TokenisedText, line: range) -> bool:
    if any(
        tokenised.starts(index, "forms", "performers", "by", "for") and len(tokenised.words[index].text) > 1
        for index in line
    ):
        return False
    imprint = (
        tokenised.at(line.start, "imprint") and len(line) > 1 and tokenised.words[line.start + 1].text[0].isupper()
    )
    # After a forename, Durand is a person.
    firm = tokenised.starts(_past_places_and_years(tokenised, line.start, line.stop), "firms")
    return bool(imprint) or firm or any(tokenised.starts(index, "publisher") for index in line)


def _imprint_line(tokenised: TokenisedText, line: range) -> Iterator[Proposal]:
    if _names_a_publisher(tokenised, line):
        tokenised.take(line.start, line.stop)
        yield from _publisher(tokenised, line)
        yield from _place_and_year(tokenised, line)
        yield from _publishers_number(tokenised, line)
    elif (
        line.start > tokenised.size // 2
        and (tokenised.taken[line.start - 1] or any(tokenised.starts(index, "cities") for index in line))
        and not tokenised.starts(line.start - 1, "in_key", "attach", "articles")
        and _past_places_and_years(tokenised, line.start, line.stop) >= line.stop
    ):
        tokenised.take(line.start, line.stop)
        yield from _place_and_year(tokenised, line)
    elif _is_a_bare_number(tokenised, line):
        tokenised.take(line.start, line.stop)
        if not serial_at(tokenised, line.start):  # "No. 4567" alone is more often the publisher's number
            number = tokenised.source(line.start, line.stop)
            yield propose(tokenised, Kind.PLATE, number, line.start, line.stop, Reason.POSITION, assumed=True)


def _publisher(tokenised: TokenisedText, line: range) -> Iterator[Proposal]:
    """The name, without the year and the place on either side of it."""
    words = tokenised.words
    start = _past_places_and_years(tokenised, line.start, line.stop)
    ends = (
        index
        for index in range(start + 1, line.stop)
        if words[index].number
        or serial_at(tokenised, index)
        or "," in words[index].gap
        or tokenised.starts(index, "cities")
    )
    stop = next(ends, line.stop)
    if any(tokenised.starts(index, "publisher", "imprint", "firms") for index in range(start, stop)):
        name = transcribe(tokenised, start, stop)
        yield propose(tokenised, Kind.PUBLISHER, name, start, stop, Reason.POSITION, assumed=True)


def _publishers_number(tokenised: TokenisedText, line: range) -> Iterator[Proposal]:
    """As in "Edition Peters Nr. 4003". After a comma, the number may be a house's in its street."""
    for index in line[1:]:
        serial = serial_at(tokenised, index)
        if serial and serial.stop == line.stop and "," not in tokenised.source(line.start, line.stop):
            number = tokenised.source(tokenised.skip(index, "number"), line.stop)
            yield propose(tokenised, Kind.PUBLISHER_NUMBER, number, index, line.stop, Reason.POSITION, assumed=True)
            return


def _past_places_and_years(tokenised: TokenisedText, index: int, stop: int) -> int:
    while index < stop and (tokenised.starts(index, "cities") or _is_a_year(tokenised, index)):
        index = max(index + 1, tokenised.skip(index, "cities"))
    return index


def _is_a_year(tokenised: TokenisedText, index: int) -> bool:
    return 1450 < (tokenised.word(index).number or 0) < 2100


def _place_and_year(tokenised: TokenisedText, line: range) -> Iterator[Proposal]:
    """Only the first place is recorded. A year after © is not the date of publication."""
    if city := next(filter(None, (tokenised.at(index, "cities") for index in line)), None):
        place = transcribe(tokenised, city.start, city.stop)
        yield propose(tokenised, Kind.PLACE, place, city.start, city.stop, Reason.POSITION, assumed=True)
    # The sign stands before the line's first word, when that is the year.
    begin, end = tokenised.span(line.start, line.stop)
    claimed = {found.start(1) for found in _COPYRIGHT.finditer(tokenised.text, max(begin - 8, 0), end)}
    years = [index for index in line if _is_a_year(tokenised, index) and tokenised.words[index].start not in claimed]
    if len(years) == 1 and "©" not in tokenised.words[years[0]].gap and not tokenised.before(years[0], "number"):
        year = tokenised.words[years[0]].text
        yield propose(tokenised, Kind.DATE, year, years[0], years[0] + 1, Reason.POSITION, assumed=True)


def _is_a_bare_number(tokenised: TokenisedText, line: range) -> bool:
    """Initials and figures that are no year, and no number of the work."""
    text = tokenised.source(line.start, line.stop)
    if not _PLATE.fullmatch(text) or not re.search(r"\d{3}", text) or _WORD_OR_YEAR.search(text):
        return False
    if serial_at(tokenised, line.start):
        return len(tokenised.words[line.stop - 1].text) > 3
    of_the_work = any(
        opus_at(tokenised, index) or tokenised.starts(index, "modes", "forms", "volume") for index in line
    )
    return not of_the_work and not thematic_at(tokenised, line.start)

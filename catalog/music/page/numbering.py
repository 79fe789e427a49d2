"""The publisher's numbers, its series, and the statement of edition."""

import re
from collections.abc import Iterator
from functools import cache

from catalog.music.numbers import opus_at, thematic_at
from catalog.music.numerals import numeral_at
from catalog.music.page.lines import LineKind
from catalog.music.page.page import Line, Page
from catalog.music.page.scoring_lines import is_scoring, names_a_form
from catalog.music.proposals import Kind, Proposal, Reason, propose
from catalog.music.repertoire.publishers import all_publishers
from catalog.music.title_page.imprint import labelled_plates, standard_numbers
from catalog.music.title_page.transcription import transcribe

_NUMBER = re.compile(
    r"(?P<letters>(?:[^\W\d_a-zα-ωа-я][^\W\d_]{0,3}(?:\. ?| |-)?(?:& ?)?){0,4})"
    r"(?P<figures>[0-9](?:[0-9./-]| (?=[0-9]{3})){0,14})(?: ?[A-ZА-Я.]{1,6}|[a-z])?"
)
_YEARS = re.compile(r"(1[4-9]|20)\d\d([-/]\d{2,4})?")
# No composer has so many pieces of one kind.
_LARGEST_SERIAL = 199


@cache
def _prefixes() -> dict[str, set[str]]:
    """The publishers who use each."""
    users: dict[str, set[str]] = {}
    for publisher in all_publishers().values():
        for prefix in publisher.number_prefixes:
            users.setdefault(_letters(prefix), set()).add(publisher.name)
    return users


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text).upper()


def read_numbers(page: Page) -> Iterator[Proposal]:
    for proposal in (*standard_numbers(page.tokenised), *labelled_plates(page.tokenised)):
        yield proposal
        for line in page.of_kind(None):
            if line.span[0] <= proposal.spans[0][0] < line.span[1] and not page.first(line.words, "known_publisher"):
                line.kind = LineKind.NUMBER
    for line in page.may_be(LineKind.NUMBER):
        if not any(page.tokenised.taken[line.words.start : line.words.stop]) and (found := _number_on(page, line)):
            line.kind = LineKind.NUMBER
            yield found


def own_number(page: Page, words: range) -> Proposal | None:
    """Words that are letters which a publisher uses, and figures."""
    found = _NUMBER.fullmatch(page.text_of(words))
    users = _prefixes().get(_letters(found["letters"])) if found else None
    if not users:
        return None
    named = {phrase.value for phrase in page.tokenised.every("known_publisher")}
    is_of_the_work = thematic_at(page.tokenised, words.start) or opus_at(page.tokenised, words.start)
    if is_of_the_work and (users.isdisjoint(named) or len(_letters(found["letters"] if found else "")) < 2):
        return None
    return propose(page.tokenised, Kind.PUBLISHER_NUMBER, page.text_of(words), words.start, words.stop, Reason.POSITION)


def _number_on(page: Page, line: Line) -> Proposal | None:
    tokenised, words = page.tokenised, line.words
    if found := own_number(page, words):
        return found
    start = tokenised.skip(words.start, "number")
    text = page.text_of(range(start, words.stop))
    number = _NUMBER.fullmatch(text)
    if not line.is_labelled and not (number and _is_not_of_the_work(page, line, number, is_signed=start > words.start)):
        return None
    kind = Kind.PUBLISHER_NUMBER if start > words.start else Kind.PLATE
    return propose(tokenised, kind, text, words.start, words.stop, Reason.POSITION, assumed=True) if text else None


def _is_not_of_the_work(page: Page, line: Line, number: re.Match[str], *, is_signed: bool) -> bool:
    figures = int(re.sub(r"\D", "", number["figures"].partition("-")[0]))
    if page.first(line.words, "opus", "modes", "forms", "volume", "known_city", "performers"):
        return False
    above = page.neighbour(line, -1)
    is_below_imprint = above and page.lines.index(line) > 2 and page.first(above.words, "known_publisher", "known_city")
    if is_below_imprint and number["letters"] and figures > 20:
        return True
    if is_signed:
        counts_pieces = above and (page.first(above.words, "forms", "opus") or is_scoring(page, above))
        return figures > (_LARGEST_SERIAL if counts_pieces else 20)
    if thematic_at(page.tokenised, line.words.start):
        # A catalogue that goes by one letter has fewer than a thousand works.
        return len(_letters(number["letters"])) == 1 and figures > 999
    if len(_letters(number["letters"])) in (2, 3) and number["letters"].isupper():
        return figures > 20
    return figures > _LARGEST_SERIAL and not _YEARS.fullmatch(number[0]) and not re.search("[a-z]{3}", number[0])


def read_series(page: Page) -> Iterator[Proposal]:
    for line in page.may_be(LineKind.SERIES):
        if line.words and (line.is_labelled or (line.kind is None and _is_series(page, line))):
            yield from _series_from(page, line)


def _is_series(page: Page, line: Line) -> bool:
    others = [other for other in page.of_kind(None) if other != line and not is_scoring(page, other)]
    if not others or _names_someone(page, line):
        return False
    known = page.first(line.words, "known_series")
    if known and len(page.uncovered(line.words, "known_series", "known_publisher", "number", "volume")) <= 1:
        return len(others) > 1
    if word := page.first(line.words, "series"):
        # "Series 2" is a volume.
        return not (word.start == line.words.start and is_scoring(page, line)) and len(others) > 1
    if line == page.lines[0] and page.tokenised.starts(line.words.start, "known_publisher") and len(others) > 2:
        # The publisher's name with other words, as in "Belwin Young Band", unless they make a book's title.
        is_title = page.first(line.words, "teaching", "collective", "attach", "for", "publishing", "known_city")
        if not is_title and len(page.uncovered(line.words, "known_publisher", "trade")) > 1:
            return True
    heads_page = line == page.lines[0] and len(others) > 2 and not names_a_form(page, line)
    is_named = page.tokenised.starts(line.words.start, "maybe_series") or page.first(line.words, "known_publisher")
    return heads_page and bool(is_named and page.first(line.words, "maybe_series"))


def _names_someone(page: Page, line: Line) -> bool:
    """ "Edited for the Library by" leads on to a credit."""
    roles = [role for role in page.phrases(line.words, "roles") if role.value != "composer"]
    return any(page.tokenised.starts(role.stop, "by") for role in roles)


def _series_from(page: Page, line: Line) -> Iterator[Proposal]:
    tokenised = page.tokenised
    line.kind, words = LineKind.SERIES, line.words
    below = page.neighbour(line, 1)
    if below and below.kind is None and _only_ends_a_series(page, below):
        below.kind, words = LineKind.SERIES, range(words.start, below.words.stop)
        below = page.neighbour(below, 1)
    number = next(
        (range(index, words.stop) for index in words[1:] if _is_a_number(page, range(index, words.stop))), None
    )
    if number:
        words = range(words.start, number.start)
    elif below and below.kind is None and _is_a_number(page, below.words):
        below.kind, number = LineKind.SERIES, below.words
    yield propose(tokenised, Kind.SERIES, transcribe(tokenised, words.start, words.stop), words.start, words.stop)
    if number:
        yield propose(tokenised, Kind.SERIES_NUMBER, page.text_of(number), number.start, number.stop)
        # A series that runs to thousands is the publisher's whole list.
        if len(number) == 1 and (tokenised.words[number.start].number or 0) > 2100:
            yield propose(
                tokenised, Kind.PUBLISHER_NUMBER, page.text_of(number), number.start, number.stop, Reason.POSITION
            )


def _only_ends_a_series(page: Page, line: Line) -> bool:
    kinds = ("maybe_series", "series")
    return bool(page.first(line.words, *kinds)) and not page.uncovered(line.words, *kinds)


def _is_a_number(page: Page, words: range) -> bool:
    numeral = numeral_at(page.tokenised, page.tokenised.skip(words.start, "volume", "number"))
    if not numeral or numeral.written == "word" or page.tokenised.starts(words.start, "series"):
        return False
    return numeral.stop == words.stop


def read_edition(page: Page) -> Iterator[Proposal]:
    tokenised, seen = page.tokenised, False
    for line in page.may_be(LineKind.EDITION):
        word = page.first(line.words, "edition")
        credit = page.first(line.words, "by")
        stop = credit.start if word and credit and credit.start >= word.stop else line.words.stop
        words = range(line.words.start, stop)
        numeral = numeral_at(tokenised, words.start)
        is_counted = bool(
            numeral and word and word.start - numeral.stop <= 2 and (numeral.ordinal or numeral.value < 30)
        )
        is_renewed = tokenised.starts(words.start, "renewed", "edition") and page.first(words, "renewed")
        if line.is_labelled or (word and (is_counted or is_renewed) and not page.first(words, "known_publisher")):
            line.kind = LineKind.EDITION
            if not seen and words:
                yield propose(tokenised, Kind.EDITION, transcribe(tokenised, words.start, stop), words.start, stop)
            seen = True


def read_languages(page: Page) -> Iterator[Proposal]:
    """Of the sung words, from a line such as "Text deutsch und englisch"."""
    for line in page.of_kind(None):
        languages = list(page.phrases(line.words, "languages"))
        if languages and len(line.words) > 1 and not page.uncovered(line.words, "languages", "words_in", "original"):
            line.kind = LineKind.OTHER
            for language in languages:
                yield propose(page.tokenised, Kind.LANGUAGE, language.value, language.start, language.stop)

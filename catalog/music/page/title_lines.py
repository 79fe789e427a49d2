"""Which lines are the title, which say it again in another language, and which add to it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from catalog.music.numerals import numeral_at
from catalog.music.page.lines import LineKind
from catalog.music.page.page import Line, Page
from catalog.music.page.people import Evidence, person_at
from catalog.music.page.scoring_lines import is_scoring, names_a_form
from catalog.music.repertoire.identifying import is_named
from catalog.music.repertoire.known_work import KnownWork
from catalog.music.transliteration import is_transcribed

_BETWEEN_LANGUAGES = re.compile(r"\s[/=·•|]\s")
# Less than this between the two likeliest lines makes the title a question.
_CLEAR_LEAD = 1
_MOST_SUBTITLES = 2


@dataclass
class Titles:
    main: range = range(0)
    parallel: list[range] = field(default_factory=list)
    subtitles: list[range] = field(default_factory=list)
    is_in_doubt: bool = False


def find_titles(page: Page, works: Sequence[KnownWork]) -> Titles:
    blocks = _blocks(page)
    labelled = [block for block in blocks if block[0].kind == LineKind.TITLE]
    open_blocks = [block for block in blocks if block[0].kind is None]
    titles = Titles()
    if labelled:
        main = labelled[0]
    elif open_blocks:
        weights = [_weight(page, block, open_blocks, works) for block in open_blocks]
        main = open_blocks[weights.index(max(weights))]
        earlier = weights[: weights.index(max(weights))]
        titles.is_in_doubt = any(max(weights) - weight < _CLEAR_LEAD for weight in earlier)
    else:
        # "Violin" or "Op. 5" may be all the title that there is.
        main = [line for line in page.of_kind(LineKind.SCORING) if not line.is_labelled][:1]
        titles.is_in_doubt = True
    if not main:
        return titles
    _settle(main, LineKind.TITLE)
    titles.main, *titles.parallel = _in_each_language(page, _words_of(main))
    for block in blocks:
        if block is not main:
            _place_beside_title(page, block, titles, works)
    return titles


def _blocks(page: Page) -> list[list[Line]]:
    """Lines that run on are joined. Those that only give facts of the music are settled on the way."""
    blocks: list[list[Line]] = []
    for line in page.of_kind(None, LineKind.TITLE, LineKind.PARALLEL_TITLE, LineKind.SUBTITLE):
        above = page.neighbour(line, -1)
        follows_block = bool(blocks) and blocks[-1][-1] is above
        if not line.words:
            line.kind = LineKind.OTHER
        elif above and follows_block and above.kind == line.kind and (line.is_labelled or _runs_on(page, above, line)):
            blocks[-1].append(line)
        elif not line.is_labelled and _gives_facts(page, line):
            line.kind = LineKind.SCORING
        else:
            blocks.append([line])
    return blocks


def _gives_facts(page: Page, line: Line) -> bool:
    below, above = page.neighbour(line, 1), page.neighbour(line, -1)
    if _is_count(page, line) and below and names_a_form(page, below):
        return False
    if is_scoring(page, line):
        return True
    # "FOR THE" above "VIOLIN", "OR" between two instruments, "IN" above a key.
    is_link = not page.uncovered(line.words, "for", "with", "and", "or", "articles", "in_key", "attach")
    return is_link and bool(above)


def _is_count(page: Page, line: Line) -> bool:
    numeral = numeral_at(page.tokenised, line.words.start)
    if page.tokenised.starts(line.words.start, "forms"):
        return False
    return bool(numeral and page.tokenised.skip(numeral.stop, "stock") >= line.words.stop)


def _runs_on(page: Page, above: Line, line: Line) -> bool:
    tokenised = page.tokenised
    if tokenised.before(above.words.stop, "runs_on") and len(tokenised.words[above.words[-1]].text) > 1:
        return True
    if _is_count(page, above) or not page.uncovered(above.words, "articles", "stock"):
        return not page.printed(above).isdigit() or names_a_form(page, line)
    if not page.uncovered(line.words, "stock") and page.first(line.words, "stock") and page.first(above.words, "forms"):
        return True
    if is_scoring(page, line):
        return False
    first = tokenised.words[line.words.start]
    # "Pavane" goes on with "pour une infante défunte", but a whole work that it is from is not its title.
    links_on = tokenised.starts(line.words.start, "runs_on") and not tokenised.starts(line.words.start, "from", "and")
    if links_on and first.text.islower() and len(first.text) > 1 and len(above.words) < 3 and len(line.words) > 2:
        return True
    if page.printed(above).upper().endswith(("'S", "’S")):
        return True
    if link := tokenised.at(line.words.start, "and"):
        below = page.neighbour(line, 1) if link.stop == line.words.stop else line
        return bool(below and not is_scoring(page, below)) and len(tokenised.words[link.start].text) > 1
    if above.print and line.print and page.printed(above).isupper() and page.printed(line).isupper():
        is_alike = abs(above.print.size - line.print.size) < 0.08 * above.print.size
        return is_alike and not names_a_form(page, above) and len(above.words) < 4 and _is_largest(page, above)
    return False


def _is_largest(page: Page, line: Line) -> bool:
    largest = max(other.print.size for other in page.lines if other.print)
    return bool(line.print and line.print.size > 0.9 * largest)


def _words_of(block: list[Line]) -> range:
    return range(block[0].words.start, block[-1].words.stop)


def _settle(block: list[Line], kind: LineKind) -> None:
    for line in block:
        line.kind = kind


def _is_plainly_a_title(page: Page, block: list[Line], works: Sequence[KnownWork]) -> bool:
    words = _words_of(block)
    if any(is_named(work, [page.text_of(words)]) for work in works):
        return True
    return not _describes(page, words) and (names_a_form(page, block[0]) or bool(page.first(words, "teaching")))


def _describes(page: Page, words: range) -> bool:
    """As "A fundamental course for class instruction" does."""
    texts = [page.tokenised.words[index].text for index in words]
    return len(texts) > 6 and sum(text.islower() and len(text) > 3 for text in texts) > 2


def _weight(page: Page, block: list[Line], blocks: list[list[Line]], works: Sequence[KnownWork]) -> float:
    tokenised, line, words = page.tokenised, block[0], _words_of(block)
    above, below = page.neighbour(line, -1), page.neighbour(block[-1], 1)
    names = page.of_kind(LineKind.NAME)
    is_plain = _is_plainly_a_title(page, block, works)
    weight = 0.0
    if block is blocks[0]:
        weight = 6 if is_plain else 3
    elif above and above.kind == LineKind.NAME:
        # A line above the composer is often a series that nobody knows, if a title follows the name.
        heading = _words_of(blocks[0])
        is_under_heading = len(heading) > 4 and heading.start < above.words.start
        weight = 4.5 if is_plain or is_under_heading else 3.2
    if _describes(page, words) and block is not blocks[0]:
        weight -= 3
    # What is from a larger work, and what alone is in capitals.
    if below and tokenised.starts(below.words.start, "from") and len(below.words) > 2 and not _describes(page, words):
        weight += 3.5 if len(words) < 5 and not page.first(words, "forms") else 0
    in_capitals = [other for other in blocks if page.text_of(_words_of(other)).isupper()]
    if in_capitals == [block] and len(words) < 8 and not re.search(r"\d{3}", page.text_of(words)):
        weight += 2.5 if page.first(words, "forms", "performers") else 4.1
    if tokenised.words[words.start].text.islower():
        weight -= 1.5 if block is blocks[0] else 3
    if tokenised.starts(words.start, "from") and len(words) > 4:
        weight -= 4.5
    if page.printed(line).startswith("(") or not page.uncovered(words, "trade", "edition", "rank"):
        weight -= 4
    person = person_at(page, words.start, words.stop)
    if person and person.evidence >= Evidence.GIVEN_NAME and person.stop >= words.stop and not names:
        weight -= 1
    if line.print:
        largest = max(other.print.size for each in blocks for other in each if other.print)
        weight += 8 * max(other.print.size for other in block if other.print) / (largest or 1)
    return weight


def _in_each_language(page: Page, words: range) -> list[range]:
    starts = [words.start]
    for index in words[1:]:
        rest = Line(0, (0, 0), range(index, words.stop))
        if _BETWEEN_LANGUAGES.search(page.tokenised.words[index].gap) and not is_scoring(page, rest):
            starts.append(index)
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], words.stop], strict=True)]


def _place_beside_title(page: Page, block: list[Line], titles: Titles, works: Sequence[KnownWork]) -> None:
    words, kind = _words_of(block), block[0].kind
    if kind is None:
        between = [line for line in page.lines if titles.main.stop <= line.words.start < words.start]
        is_near = words.start > titles.main.start and not any(
            line.kind in (LineKind.IMPRINT, LineKind.CREDIT, LineKind.DEDICATION, LineKind.OTHER) for line in between
        )
        gives_scoring = _names_performers(page, words) and words.start > titles.main.start and not titles.subtitles
        if _is_translation(page, words, titles.main, works):
            kind = LineKind.PARALLEL_TITLE
        elif gives_scoring or (is_near and len(titles.subtitles) < _MOST_SUBTITLES):
            kind = LineKind.SUBTITLE
    if kind == LineKind.PARALLEL_TITLE:
        titles.parallel += _in_each_language(page, words)
    elif kind == LineKind.SUBTITLE:
        titles.subtitles.append(words)
    _settle(block, kind if kind in (LineKind.PARALLEL_TITLE, LineKind.SUBTITLE) else LineKind.OTHER)


def _names_performers(page: Page, words: range) -> bool:
    return any(page.tokenised.starts(word.stop, "performers") for word in page.phrases(words, "for"))


def _is_translation(page: Page, words: range, title: range, works: Sequence[KnownWork]) -> bool:
    ours, theirs = page.text_of(words), page.text_of(title)
    if page.tokenised.starts(words.start, "from") or page.tokenised.words[words.start].text.islower():
        return False
    if any(work.title and is_named(work, [ours]) and is_named(work, [theirs]) for work in works):
        return True
    form, other = page.first(words, "forms"), page.first(title, "forms")
    if form and other and form.value == other.value:
        return form.languages != other.languages or is_transcribed(ours) != is_transcribed(theirs)
    return False

"""What is known of the music beyond the page, once the work has been recognised."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from catalog.music.keys import parse_key
from catalog.music.medium import Performer
from catalog.music.numerals import numeral_at
from catalog.music.page.lines import LineKind
from catalog.music.page.page import Page
from catalog.music.page.performers import VOICE_RANGES
from catalog.music.page.title_lines import Titles
from catalog.music.proposals import Kind, Proposal, Reason, Value, propose
from catalog.music.repertoire.identifying import Clues, Fit, Found, are_among, family_of, identify, is_named
from catalog.music.repertoire.known_work import KnownWork
from catalog.music.repertoire.tables import SOURCE
from catalog.music.titles import Reading

_QUOTED = re.compile(r"[\"“„«‘(]\s?([^\"“”„«»‘()]{3,60}?)\s?[\"“”»’)]")
_MOST_CANDIDATES = 8
# A source that lists so many of a composer's works is taken to list them all.
_WHOLE_OUTPUT = 40
_FEWEST_ALIKE = 3


class Knowledge(NamedTuple):
    proposals: list[Proposal]
    candidates: tuple[KnownWork, ...] = ()


def add_knowledge(
    page: Page, titles: Titles, reading: Reading, works: Sequence[KnownWork], chosen: int | None
) -> Knowledge:
    if not titles.main or not works:
        return Knowledge([])
    is_excerpt = _is_excerpt(page, titles)
    clues = _clues(page, titles, reading, is_excerpt)
    found = identify(clues, works)
    if not found and (whole := _whole_work(page, works)):
        part = reading.distinctive_title or page.text_of(titles.main)
        title = _known(page, titles, Kind.PREFERRED_TITLE, f"{whole.title}. {part}", whole.source)
        return Knowledge([title.marked(assumed=True)])
    is_listed_whole = sum(work.source != SOURCE for work in works) >= _WHOLE_OUTPUT
    if len(found) == 1:
        # "Six sonatas" are a set, and "Sonatas" may be any of them.
        is_whole = not clues.is_plural or bool(numeral_at(page.tokenised, titles.main.start))
        is_described = clues.is_generic and bool(clues.key or clues.performers) and is_whole
        if found[0].fit == Fit.SURE or (is_listed_whole and is_described and not reading.text(Kind.PART_NUMBER)):
            return Knowledge(list(_facts(page, titles, reading, found[0])))
    candidates = tuple(one.work for one in found) if len(found) <= _MOST_CANDIDATES else ()
    if chosen is not None and 0 <= chosen < len(candidates):
        return Knowledge(list(_facts(page, titles, reading, found[chosen])), candidates)
    return Knowledge(list(_usual_medium(page, titles, reading, clues, works)), candidates)


def _is_excerpt(page: Page, titles: Titles) -> bool:
    lines = page.of_kind(LineKind.SUBTITLE, LineKind.OTHER)
    is_from = any(page.tokenised.starts(line.words.start, "from") for line in lines)
    return is_from or bool(page.first(titles.main, "selection", "excerpt"))


def _whole_work(page: Page, works: Sequence[KnownWork]) -> KnownWork | None:
    """The one that a subtitle ends with, as in "from the opera Gianni Schicchi"."""
    endings = []
    for line in page.of_kind(LineKind.SUBTITLE):
        endings += [page.text_of(range(index, line.words.stop)) for index in line.words[1:]]
    named = [work for work in works if work.title and work.has_original_title and is_named(work, endings)]
    return named[0] if len({work.title for work in named}) == 1 else None


def _clues(page: Page, titles: Titles, reading: Reading, is_excerpt: bool) -> Clues:
    names = (reading.distinctive_title, *(page.text_of(words) for words in (titles.main, *titles.parallel)))
    # The numbers and the form on an excerpt's page may be those of the whole.
    if is_excerpt:
        return Clues(titles=names, key=reading.key)
    printed = " ".join(page.printed(line) for line in page.of_kind(LineKind.TITLE, LineKind.SUBTITLE, LineKind.SCORING))
    form_word = page.first(titles.main, "forms")
    own_words = page.uncovered(titles.main, "forms", "articles", "performers")
    nicknames = (*_QUOTED.findall(printed), " ".join(page.tokenised.words[index].text for index in own_words))
    performers = reading.values(Kind.ORIGINAL_MEDIUM if reading.arranged else Kind.PERFORMER, Performer)
    return Clues(
        titles=names,
        other_names=(*nicknames, *map(page.text_of, titles.subtitles)),
        form=reading.text(Kind.FORM) or "",
        is_generic=not reading.distinctive_title,
        is_plural=bool(form_word and all(sense.plural for sense in form_word.senses)),
        serial=reading.text(Kind.SERIAL) or "",
        opus=reading.text(Kind.OPUS) or "",
        thematic=tuple(reading.values(Kind.THEMATIC, str)),
        key=reading.key,
        performers=tuple(performers),
    )


def _known(page: Page, titles: Titles, kind: Kind, value: Value, source: str) -> Proposal:
    words = titles.main
    return propose(page.tokenised, kind, value, words.start, words.stop, Reason.KNOWN).marked(source=source)


def _facts(page: Page, titles: Titles, reading: Reading, found: Found) -> Iterator[Proposal]:
    work = found.work
    stated = reading.values(Kind.PERFORMER, Performer)
    is_rescored = reading.arranged or bool(work.medium and not are_among(stated, work.medium))
    is_transposed = any(performer.term in VOICE_RANGES for performer in stated)
    facts: list[tuple[str, Kind, Value]] = []
    # A title that only names a form is otherwise built from the facts that stay ticked.
    is_built = not (work.title or reading.distinctive_title or is_rescored or is_transposed)
    if (work.has_original_title or not work.title) and not is_built:
        facts.append(("composer", Kind.PREFERRED_TITLE, work.preferred_title))
    if not work.title:
        facts.append(("serial", Kind.SERIAL, work.serial))
    facts += [("opus", Kind.OPUS, work.opus), ("date", Kind.ORIGIN_DATE, work.date)]
    facts += [("thematic", Kind.THEMATIC, number) for number in work.thematic]
    # Without the original's performers, there is no telling whether those of the page are others.
    may_be_rescored = bool(stated and work.title and not work.medium)
    if not (is_rescored or is_transposed or may_be_rescored) and (key := parse_key(work.key)):
        facts.append(("key", Kind.KEY, key))
    if is_rescored:
        facts += [("medium", Kind.ORIGINAL_MEDIUM, performer) for performer in work.medium]
    said = {proposal.kind for proposal in reading.proposals if not (proposal.kind == Kind.KEY and proposal.assumed)}
    facts = [(fact, kind, value) for fact, kind, value in facts if value and kind not in said]
    if not is_rescored:
        # What the form only implies, such as a symphony's orchestra, is now known.
        said_outright = [one.value for one in reading.proposals if one.reason != Reason.IMPLIED]
        named = {family_of(one) for one in said_outright if isinstance(one, Performer)}
        facts += [("medium", Kind.PERFORMER, one) for one in work.medium if family_of(one) not in named]
    for fact, kind, value in facts:
        yield _known(page, titles, kind, value, (found.account_of(fact) or work).source)


def _usual_medium(
    page: Page, titles: Titles, reading: Reading, clues: Clues, works: Sequence[KnownWork]
) -> Iterator[Proposal]:
    """All Chopin's nocturnes are for piano, whichever of them these are."""
    if not clues.is_generic or clues.performers or reading.arranged:
        return
    alike = [work for work in works if work.form == clues.form and work.medium and not work.title]
    if len(alike) >= _FEWEST_ALIKE and len({work.medium for work in alike}) == 1:
        for performer in alike[0].medium:
            yield _known(page, titles, Kind.PERFORMER, performer, alike[0].source)

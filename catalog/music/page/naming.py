"""Who wrote the music: someone who is credited with it, or whose name stands by itself."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from catalog.music.page.credits import UNSTATED, Credit, dedicatee_in, describes_a_stage_work, find_credits
from catalog.music.page.lines import LineKind
from catalog.music.page.page import Line, Page
from catalog.music.page.people import Evidence, Person, name_proposal, person_at
from catalog.music.page.scoring_lines import is_scoring, names_a_form
from catalog.music.proposals import Kind, Proposal, Reason, propose
from catalog.music.title_page.transcription import transcribe


@dataclass
class People:
    proposals: list[Proposal] = field(default_factory=list)
    composers: list[Person] = field(default_factory=list)
    is_in_doubt: bool = False


def read_people(page: Page) -> People:
    credits = find_credits(page)
    standing = _standing_alone(page)
    people = People()
    stated = [person for credit in credits if "composer" in credit.roles for person in credit.people]
    unstated = [credit for credit in credits if credit.roles == (UNSTATED,)]
    by = _composers_credit(page, unstated, standing)
    named: list[range] = []
    if stated and not any(line.is_labelled for line, _person in standing):
        people.composers = stated
    elif by:
        # "By Bach, Mozart and Chopin" is an anthology.
        if sum(bool(person.composer) for person in by.people) < 2:
            people.composers = list(by.people)
            people.proposals += [name_proposal(page, person, "composer", Reason.ROLE) for person in by.people]
    elif chosen := _choose(page, standing, people):
        people.composers = [chosen]
        named = [chosen.words]
        people.proposals.append(name_proposal(page, chosen, "composer", Reason.POSITION, doubtful=people.is_in_doubt))
    elif pair := _two_surnames(page):
        people.composers = pair
        people.proposals += [name_proposal(page, person, "composer", Reason.POSITION) for person in pair]
    people.proposals += _credited(page, credits, by)
    people.proposals += _others_standing(page, standing, people)
    for line in page.of_kind(LineKind.DEDICATION):
        if person := dedicatee_in(page, line):
            people.proposals.append(name_proposal(page, person, "dedicatee", Reason.ROLE))
    statements = named + [credit.words for credit in credits if credit.roles != (UNSTATED,) or credit is by]
    people.proposals += _responsibility(page, statements)
    return people


def _standing_alone(page: Page) -> list[tuple[Line, Person]]:
    found = []
    for line in page.may_be(LineKind.NAME):
        person = person_at(page, line.words.start, line.words.stop)
        if line.is_labelled and not (person and person.stop >= line.words.stop):
            person = Person(line.words, Evidence.CAPITALS, page.text_of(line.words), None, line.words.stop)
        if not person or person.stop < line.words.stop:
            continue
        if line.is_labelled or person.evidence >= Evidence.GIVEN_NAME or not is_scoring(page, line):
            found.append((line, person))
    return found


def _composers_credit(page: Page, unstated: list[Credit], standing: list[tuple[Line, Person]]) -> Credit | None:
    """A bare "by" names the composer, unless it follows an opera's acts or a poem's title and someone stands alone."""
    if any(line.is_labelled for line, _person in standing):
        return None
    rival = max((person.evidence for _line, person in standing), default=0)
    for credit in sorted(unstated, key=lambda one: not one.people[0].composer):
        before = range(credit.line.words.start, credit.words.start)
        is_of_words = describes_a_stage_work(page, before) or bool(page.first(before, "from"))
        if credit.people[0].composer and not is_of_words and rival < Evidence.FAMOUS_SURNAME:
            return credit
        if rival < (Evidence.GIVEN_NAME if before else Evidence.FAMOUS_SURNAME):
            return credit
    return None


def _choose(page: Page, standing: list[tuple[Line, Person]], people: People) -> Person | None:
    labelled = [pair for pair in standing if pair[0].is_labelled]
    likely = labelled or [
        pair for pair in standing if pair[1].evidence > Evidence.CAPITALS and not _is_bracketed(page, pair[0])
    ]
    if not likely:
        return _before_or_after_title(page) or _unknown_name(page, standing, people)
    line, person = max(likely, key=lambda pair: min(pair[1].evidence, Evidence.FAMOUS_SURNAME))
    if not labelled:
        known = {other.composer for _line, other in likely if other.composer}
        if len(known) > 2:
            return None
        has_title = any(not is_scoring(page, other) for other in page.may_be(LineKind.TITLE) if other != line)
        has_title = has_title or any(names_a_form(page, other) for other in page.of_kind(None) if other != line)
        if not has_title and not person.composer:
            return None
        equals = [other for _line, other in likely if other.evidence == person.evidence]
        people.is_in_doubt = len(known) == 2 or (not known and len({other.spelling for other in equals}) > 1)
    line.kind = LineKind.NAME
    return person


def _before_or_after_title(page: Page) -> Person | None:
    """ "Mozart: Sonata", "Beethoven Symphony No. 5" and "Sonata / W. A. Mozart"."""
    tokenised = page.tokenised
    for line in page.of_kind(None)[:3]:
        person = person_at(page, line.words.start, line.words.stop)
        if person and person.evidence >= Evidence.INITIALS and person.stop < line.words.stop:
            rest = Line(line.number, line.span, range(person.stop, line.words.stop))
            if tokenised.word(rest.words.start).folded == "s":
                rest.words = rest.words[1:]
            if tokenised.parted(person.stop) or len(person.words) > 1 or names_a_form(page, rest):
                page.hidden.append(range(line.words.start, rest.words.start))
                line.words = rest.words
                return person
        for index in line.words[1:]:
            if tokenised.words[index].gap.strip() in ("/", "-", "–", "—", ",") and " " in tokenised.words[index].gap:
                person = person_at(page, index, line.words.stop)
                if person and person.evidence >= Evidence.INITIALS and person.stop >= line.words.stop:
                    page.hidden.append(range(index, line.words.stop))
                    line.words = range(line.words.start, index)
                    return person
    return None


def _unknown_name(page: Page, standing: list[tuple[Line, Person]], people: People) -> Person | None:
    """Two or three words in capitals at the head of the page are a name if "Sonata" follows, and else may be one."""
    open_lines = [line for line in page.of_kind(None) if not is_scoring(page, line)]
    for line, person in standing[:1]:
        # A person has just chosen the other line as the title.
        if page.of_kind(LineKind.TITLE) and 1 < len(person.words) < 4:
            line.kind, people.is_in_doubt = LineKind.NAME, True
            return person
        if open_lines[:1] == [line] and len(open_lines) > 1 and 1 < len(person.words) < 4:
            if names_a_form(page, open_lines[1]):
                line.kind = LineKind.NAME
                return person
            people.is_in_doubt = not page.of_kind(LineKind.CREDIT) and not line.print
    return None


def _two_surnames(page: Page) -> list[Person]:
    """ "Rodgers & Hammerstein" at the head of the page."""
    for line in page.of_kind(None)[:1]:
        if len(line.words) == 3 and page.tokenised.words[line.words[1]].text == "&" and len(page.of_kind(None)) > 1:
            pair = [person for index in line.words[::2] if (person := person_at(page, index, index + 1))]
            if len(pair) == 2 and any(person.evidence > Evidence.CAPITALS for person in pair):
                line.kind = LineKind.NAME
                return pair
    return []


def _is_bracketed(page: Page, line: Line) -> bool:
    printed = page.printed(line)
    return printed.startswith("(") and printed.endswith(")")


def _credited(page: Page, credits: list[Credit], composers: Credit | None) -> Iterator[Proposal]:
    is_stage_work = any(describes_a_stage_work(page, line.words) for line in page.of_kind(None))
    for credit in credits:
        for role in credit.roles:
            if role == UNSTATED:
                above = page.neighbour(credit.line, -1) if credit.line.kind == LineKind.CREDIT else None
                if credit is composers or not describes_a_stage_work(page, (above or credit.line).words):
                    continue
                role = "librettist"
            elif role == "lyricist" and is_stage_work:
                role = "librettist"
            for person in credit.people:
                yield name_proposal(page, person, role, Reason.ROLE)


def _others_standing(page: Page, standing: list[tuple[Line, Person]], people: People) -> Iterator[Proposal]:
    """The composer again in another script, an editor in brackets, a dedicatee. Any other may yet be the title."""
    own = {person.composer for person in people.composers} - {None}
    for line, person in standing:
        if line.kind:
            continue
        neighbours = [other.kind for step in (-1, 1) if (other := page.neighbour(line, step))]
        if person.composer in own or (person.evidence >= Evidence.FAMOUS_SURNAME and not people.composers):
            line.kind = LineKind.NAME
        elif _is_bracketed(page, line) and person.evidence >= Evidence.GIVEN_NAME and people.composers:
            line.kind = LineKind.CREDIT
            yield name_proposal(page, person, "editor", Reason.POSITION)
        elif LineKind.DEDICATION in neighbours and page.of_kind(None)[0] != line:
            line.kind = LineKind.DEDICATION
        elif person.evidence in (Evidence.INITIALS, Evidence.COMPOSER):
            line.kind = LineKind.OTHER
    # Life dates on a line of their own.
    for person in people.composers:
        page.hidden.append(range(person.words.start, person.stop))
        for line in page.of_kind(None):
            if person.words.stop <= line.words.start and line.words.stop <= person.stop:
                line.kind = LineKind.NAME


def _responsibility(page: Page, statements: list[range]) -> Iterator[Proposal]:
    if statements:
        statements.sort(key=lambda words: words.start)
        text = " ; ".join(transcribe(page.tokenised, words.start, words.stop) for words in statements)
        spans = tuple(page.tokenised.span(words.start, words.stop) for words in statements)
        first = statements[0]
        yield propose(page.tokenised, Kind.RESPONSIBILITY, text, first.start, first.stop).marked(spans=spans)

"""Decides what each line is, from the surest kinds to the least sure, and then reads each for its facts."""

from collections.abc import Mapping

from catalog.music.lineups import Lineup
from catalog.music.medium import Performer
from catalog.music.page import imprint, numbering
from catalog.music.page.asides import set_aside
from catalog.music.page.known_facts import add_knowledge
from catalog.music.page.legibility import with_doubts
from catalog.music.page.lines import LineKind, PageLine, Print
from catalog.music.page.music_facts import read_music_facts
from catalog.music.page.naming import People, read_people
from catalog.music.page.page import open_page
from catalog.music.page.page_reading import PageReading, Question
from catalog.music.page.title_lines import find_titles
from catalog.music.proposals import Kind, Name, Proposal, Reason
from catalog.music.repertoire.composers import find_composer
from catalog.music.repertoire.known_work import KnownWork, WorksOf
from catalog.music.repertoire.works import shipped_works
from catalog.music.titles import in_order, once_each

LONGEST_PAGE = 5000


def read_page(
    text: str,
    *,
    prints: Mapping[int, Print] | None = None,
    labels: Mapping[int, LineKind] | None = None,
    works_of: WorksOf | None = None,
    composer: str = "",
    chosen_work: int | None = None,
) -> PageReading:
    """`prints` and `labels` go by the number of the line. `composer` is for a page that names none."""
    page = open_page(text, prints or {}, labels or {})
    set_aside(page)
    found = [*numbering.read_series(page), *numbering.read_numbers(page)]
    found += [*numbering.read_edition(page), *numbering.read_languages(page)]
    imprint.mark_imprint(page)
    people = read_people(page)
    imprint.take_unknown_publisher(page)
    found += [*people.proposals, *imprint.read_imprint(page)]

    heading = _heading(people, composer)
    works = _works_by(heading, works_of) if not people.is_in_doubt else []
    titles = find_titles(page, works)
    music = read_music_facts(page, titles, heading)
    knowledge = add_knowledge(page, titles, music, works, chosen_work)
    known_kinds = {proposal.kind for proposal in knowledge.proposals}
    # What is known takes the place of a key without its mode, and of performers whom the form implies.
    found += [one for one in music.proposals if not (_is_inferred(one) and one.kind in known_kinds)]
    found += knowledge.proposals

    questions = []
    is_title_labelled = any(line.is_labelled for line in page.of_kind(LineKind.TITLE))
    if page.lines and not is_title_labelled and (titles.is_in_doubt or (people.is_in_doubt and not people.composers)):
        questions.append(Question.TITLE)
        found = [one.marked(doubtful=True) if _rests_on_title(one) else one for one in found]
    if people.is_in_doubt and (people.composers or not is_title_labelled):
        questions.append(Question.COMPOSER)
    if knowledge.candidates:
        questions.append(Question.WORK)

    proposals = in_order(once_each(with_doubts(page, found)))
    lines = tuple(PageLine(one.number, page.printed(one), one.span, one.kind or LineKind.OTHER) for one in page.lines)
    lineup = music.lineup
    if Kind.PERFORMER in known_kinds:
        performers = [one.value for one in proposals if one.kind == Kind.PERFORMER]
        lineup = Lineup(tuple(one for one in performers if isinstance(one, Performer)))
    return PageReading(
        proposals,
        music.distinctive_title,
        music.part,
        music.joins_forms,
        lineup,
        lines,
        tuple(questions),
        knowledge.candidates,
    )


def _heading(people: People, given: str) -> str:
    for proposal in people.proposals:
        if isinstance(proposal.value, Name) and proposal.value.role == "composer":
            return proposal.value.inverted
    known = find_composer(given) if given else None
    return known.heading if known else given


def _works_by(heading: str, works_of: WorksOf | None) -> list[KnownWork]:
    """A bare surname that is not a known composer's could be anyone's."""
    others = works_of(heading) if works_of and "," in heading else ()
    return [*shipped_works(heading), *others]


def _is_inferred(proposal: Proposal) -> bool:
    return proposal.reason in (Reason.NO_MODE, Reason.IMPLIED)


def _rests_on_title(proposal: Proposal) -> bool:
    return proposal.kind in (Kind.TITLE, Kind.SUBTITLE, Kind.PARALLEL_TITLE) or proposal.reason == Reason.KNOWN

"""A page names its performers in several places, and not every instrument that it names is one of them."""

from catalog.music.medium import KEYBOARDS, Performer, is_ensemble, is_vocal
from catalog.music.page.lines import LineKind
from catalog.music.page.page import Line, Page
from catalog.music.page.title_lines import Titles
from catalog.music.proposals import Kind, Proposal, Reason, propose

VOICE_RANGES = ("high voice", "medium voice", "low voice")
_SUMMING_UP = ("wind ensemble", "woodwind ensemble", "brass ensemble", "instrumental ensemble", "instrument")


def with_settled_performers(page: Page, titles: Titles, proposals: list[Proposal]) -> list[Proposal]:
    terms = [one.value.term for one in proposals if one.kind == Kind.PERFORMER and isinstance(one.value, Performer)]
    kept = []
    for proposal in proposals:
        is_performer = proposal.kind == Kind.PERFORMER
        term = proposal.value.term if is_performer and isinstance(proposal.value, Performer) else ""
        if term and (_is_said_more_exactly(term, terms) or _is_an_adjective(page, proposal)):
            continue
        kept.append(proposal.marked(doubtful=True) if term and _lists_sizes(terms) else proposal)
    if not terms:
        kept += _taught_or_in_series(page, titles)
    return _without_reducer_as_arranger(kept) + _parts(page, kept)


def _is_said_more_exactly(term: str, terms: list[str]) -> bool:
    """ "For voice and piano" and "High voice" are the same person."""
    if term in ("voice", "female voice", "male voice"):
        return any(other in VOICE_RANGES for other in terms)
    if term == "chorus":
        return any(other.endswith(" chorus") for other in terms)
    return term in _SUMMING_UP and sum(not is_ensemble(other) and not is_vocal(other) for other in terms) > 2


def _lists_sizes(terms: list[str]) -> bool:
    """In "pour saxophones soprano, alto et ténor" nobody sings."""
    return terms[0] in ("saxophone", "recorder") and len(terms) > 2 and all(map(is_vocal, terms[1:]))


def _is_an_adjective(page: Page, proposal: Proposal) -> bool:
    """As in the subtitle "Test pieces for orchestral auditions"."""
    end = proposal.spans[0][1]
    for line in page.of_kind(LineKind.SUBTITLE):
        for index in line.words[1:]:
            if page.tokenised.words[index - 1].end == end and len(proposal.spans) == 1:
                is_plain_word = page.tokenised.words[index].text.isalpha() and not page.tokenised.is_known(index)
                return is_plain_word and not page.tokenised.parted(index)
    return False


def _taught_or_in_series(page: Page, titles: Titles) -> list[Proposal]:
    """The violin of a "School of Violin Technique", or the band of a "Concert Band Series"."""
    named = list(page.phrases(titles.main, "performers")) if page.first(titles.main, "teaching") else []
    for line in page.of_kind(LineKind.SERIES) if not named else ():
        named += [word for word in page.phrases(line.words, "performers") if word.value.endswith("band")][:1]
    if len({word.value for word in named}) != 1:
        return []
    word = named[0]
    return [
        propose(page.tokenised, Kind.PERFORMER, Performer(word.value), word.start, word.stop, Reason.COMPANY, "", True)
    ]


def _without_reducer_as_arranger(proposals: list[Proposal]) -> list[Proposal]:
    """A vocal score is the work itself, whoever reduced its accompaniment."""
    facts = [(proposal.kind, proposal.value) for proposal in proposals]
    if (Kind.FORMAT, "vocal score") not in facts or any(kind == Kind.ORIGINAL_MEDIUM for kind, _value in facts):
        return proposals
    return [one for one in proposals if one.kind != Kind.ARRANGED and one.value != "Arrangements (Music)"]


def _parts(page: Page, proposals: list[Proposal]) -> list[Proposal]:
    formats = [proposal.value for proposal in proposals if proposal.kind == Kind.FORMAT]
    for line in page.of_kind(LineKind.SCORING) if "part" not in formats else ():
        ends_in_part = page.tokenised.before(line.words.stop, "part_name") and page.first(
            line.words, "formats", "performers"
        )
        if (ends_in_part and not page.first(line.words, "for")) or (
            not formats and _names_a_part(page, line, proposals)
        ):
            return [propose(page.tokenised, Kind.FORMAT, "part", line.words.start, line.words.stop, Reason.COMPANY)]
    return []


def _names_a_part(page: Page, line: Line, proposals: list[Proposal]) -> bool:
    """ "Violino I", or "Viola" on the page of a symphony."""
    tokenised = page.tokenised
    players = list(page.phrases(line.words, "performers"))
    if not players or players[-1].start >= players[0].stop or page.first(line.words, "for", "with", "and"):
        return False
    player = players[0]
    if is_ensemble(player.value) or is_vocal(player.value) or player.value in KEYBOARDS:
        return False
    if tokenised.starts(line.words.start, "ordinals") or tokenised.word(player.stop).text in (
        "I",
        "II",
        "III",
        "1",
        "2",
        "3",
    ):
        return player.stop <= line.words.stop and not tokenised.on_new_line(player.stop)
    performers = [one.value for one in proposals if one.kind == Kind.PERFORMER and isinstance(one.value, Performer)]
    terms = [performer.term for performer in performers]
    return any(map(is_ensemble, terms)) and player.value not in terms

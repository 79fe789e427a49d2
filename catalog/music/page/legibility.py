"""What a picture may have been misread in is offered unticked."""

from catalog.music.page.lines import LineKind
from catalog.music.page.page import Line, Page
from catalog.music.page.scoring_lines import names_a_form
from catalog.music.proposals import Kind, Proposal

# The confidence that a line needs. A misreading seldom makes known words, but any figure is as plausible as another.
_FOR_KNOWN_WORDS, _FOR_OTHER_WORDS, _FOR_FIGURES = 0.6, 0.8, 0.85
# On an ornate or spoilt page, even confident readings are often wrong.
_ON_A_HARD_PAGE = 0.97
_HARD_SHARE = 1 / 3


def with_doubts(page: Page, proposals: list[Proposal]) -> list[Proposal]:
    confidences = [line.print.confidence for line in page.lines if line.print]
    is_hard = sum(confidence < _FOR_OTHER_WORDS for confidence in confidences) >= _HARD_SHARE * len(confidences)
    checked = []
    for proposal in proposals:
        is_sure = True
        for line in page.lines:
            if line.print and not line.is_labelled and not proposal.source:
                is_sure = is_sure and _is_legible(page, line, proposal, is_hard)
        checked.append(proposal if is_sure else proposal.marked(doubtful=True))
    return checked


def _is_legible(page: Page, line: Line, proposal: Proposal, is_hard: bool) -> bool:
    """True too if the proposal takes nothing from the line."""
    words = []
    for index in line.words:
        if any(start <= page.tokenised.words[index].start < end for start, end in proposal.spans):
            words.append(index)
    if not words or not line.print:
        return True
    unknown = [index for index in words if not _is_known(page, index)]
    if proposal.kind == Kind.PLATE and all(line.number < title.number for title in page.of_kind(LineKind.TITLE)):
        # At the head of a page it is more likely a library's stamp.
        return False
    if not unknown:
        return line.print.confidence >= _FOR_KNOWN_WORDS
    if all(page.tokenised.words[index].text.isdigit() for index in unknown):
        return line.print.confidence >= _FOR_FIGURES
    below = page.neighbour(line, 1)
    if proposal.kind == Kind.TITLE and len(line.words) == 1 and below and len(below.words) == 1:
        # It may be the misread number of "Three" above "Sonatas".
        return not names_a_form(page, below) or len(page.text_of(line.words)) > 6
    return line.print.confidence >= (_ON_A_HARD_PAGE if is_hard else _FOR_OTHER_WORDS)


def _is_known(page: Page, index: int) -> bool:
    tokenised = page.tokenised
    if tokenised.words[index].text.isdigit():
        return False
    return tokenised.is_known(index) or bool(tokenised.before(index + 1, "known_publisher"))

"""What "strings", "bass" and a bare plural come to in a piece of a given form."""

from typing import NamedTuple

from catalog.music.forms import Form
from catalog.music.medium import (
    KEYBOARDS,
    STANDARD_ENSEMBLES,
    STRING_SECTIONS,
    STRINGS,
    USUAL_ENSEMBLES,
    Performer,
    is_ensemble,
    is_vocal,
)


class Members(NamedTuple):
    counts: dict[str, int]
    are_certain: bool


def members_of(performer: Performer, company: list[Performer], form: Form | None) -> Members | None:
    """None where the performer stands as it is. `company` is the whole list."""
    others = [other for other in company if other is not performer]
    players = _players_in(form)
    left = players - sum(other.count or 1 for other in others)
    if performer.term == STRINGS:
        return _strings(others, left) if players else Members({"string orchestra": 1}, are_certain=False)
    if performer.term == "bass instrument":
        return _bass({other.term for other in others}, left, form)
    if is_ensemble(performer.term):
        standard = None if others else STANDARD_ENSEMBLES.get((performer.term, left))
        return Members(standard, are_certain=True) if standard else None
    if performer.count is None and (count := _count_of_plural(performer, others, players)):
        return Members({performer.term: count}, are_certain=True)
    return None


def _players_in(form: Form | None) -> int:
    if not form:
        return 0
    # An organist plays one alone, so the form itself has no number of players.
    return 3 if form.name == "Trio sonatas" else form.players or 0


def _strings(others: list[Performer], left: int) -> Members | None:
    if left in (3, 4) or (left == 2 and others and others[0].term in KEYBOARDS):
        return Members(STRING_SECTIONS[left], are_certain=True)
    usual = USUAL_ENSEMBLES.get((STRINGS, left))
    return Members(usual, are_certain=False) if usual else None


def _bass(terms: set[str], left: int, form: Form | None) -> Members | None:
    if form and form.players and left == 1 and not terms & {"cello", "continuo"} and terms & {"violin", "viola"}:
        return Members({"cello": 1}, are_certain=False)
    if form and "sonatas" in form.name.lower() and not terms & {*KEYBOARDS, "continuo"}:
        return Members({"continuo": 1}, are_certain=False)
    return None


def _count_of_plural(performer: Performer, others: list[Performer], players: int) -> int | None:
    """Each plural takes at least two of the players. The accompanist of a vocal trio is not one of the three."""
    if is_vocal(performer.term):
        others = [other for other in others if is_vocal(other.term)]
    if any(other.most or is_ensemble(other.term) for other in others):
        return None
    left = players - sum(other.count or 2 for other in others)
    if left == 2 or (left > 2 and all(other.count for other in others)):
        return left
    return None

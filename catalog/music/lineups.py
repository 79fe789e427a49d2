"""The performers that some words name, and whether those can be all who perform."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from catalog.music.forms import Form
from catalog.music.medium import KEYBOARDS, STRINGS, Performer, is_ensemble, is_vocal, total_players
from catalog.music.performers import find_in_field
from catalog.music.proposals import Reason

_NEVER_ALONE = {"continuo", "bass instrument"}
_BASSES = {"continuo", "cello", "harpsichord", "organ"}


class Lineup(NamedTuple):
    performers: tuple[Performer, ...] = ()
    is_partial: bool = False
    only_accompanies: bool = False  # the words themselves say so, which is more than an inference


NOBODY = Lineup()


class Mention(NamedTuple):
    performer: Performer
    reason: Reason
    assumed: bool


def read_lineup(text: str, form: Form | None = None) -> Lineup:
    """From a cataloguer's list, such as the medium in a heading. It is empty if a word is not understood."""
    found = find_in_field(text, form)
    is_for_orchestra = bool(form and form.traits & {"concerto", "orchestral"})
    mentions = []
    for performer, item, _language, reason, assumed in found:
        # A cataloguer who means an orchestra writes "string orchestra".
        if item.term == STRINGS and performer.term == "string orchestra" and not is_for_orchestra:
            performer = replace(performer, term=STRINGS)
        mentions.append(Mention(performer, reason, assumed))
    lineup = without_guesses(mentions)
    only_accompanies = bool(found) and found[0].item.accompanies
    is_partial = lineup.is_partial or only_accompanies or is_short_of(lineup.performers, form)
    return Lineup(lineup.performers, is_partial, only_accompanies)


def without_guesses(mentions: Iterable[Mention]) -> Lineup:
    """Leaves out those who are only implied, and the counts of an ensemble that has other line-ups too."""
    performers, is_partial = [], False
    for performer, reason, assumed in mentions:
        if reason == Reason.IMPLIED:
            is_partial = True
        elif reason == Reason.SHORTHAND and assumed and not _is_whole_ensemble(performer):
            performers.append(replace(performer, count=None))
            is_partial = True
        else:
            performers.append(performer)
    return Lineup(tuple(performers), is_partial and bool(performers))


def _is_whole_ensemble(performer: Performer) -> bool:
    """The four saxophones of a saxophone quartet."""
    return (performer.count or 0) > 2 and performer.term != "violin"


def is_short_of(performers: tuple[Performer, ...], form: Form | None) -> bool:
    """Whether the list leaves players unnamed, or has fewer than a piece of that form needs."""
    terms = {performer.term for performer in performers}
    if not terms:
        return False
    if terms <= _NEVER_ALONE or any(term.endswith(" ensemble") for term in terms):
        return True
    if any(performer.term == "instrument" and performer.count is None for performer in performers):
        return True
    if not (form and form.players) and any(map(_counts_parts, performers)):
        return True
    if not form:
        return False
    if form.sung and not any(map(is_vocal, terms)):
        return True
    if form.players:
        return (total_players(performers) or form.players) < form.players
    return form.name == "Trio sonatas" and not terms & {*KEYBOARDS, *_NEVER_ALONE} and total_players(performers) == 2


def _counts_parts(performer: Performer) -> bool:
    """ "4 voices" says neither which they are, nor whether four singers or a choir are meant."""
    return performer.term == "voice" and performer.how_many.is_exact and performer.how_many.least > 2


def has_ensemble(performers: Iterable[Performer]) -> bool:
    return any(is_ensemble(performer.term) for performer in performers)


def is_within(some: Lineup, others: Lineup) -> bool:
    """Whether the second names everyone in the first, perhaps more exactly or as part of an ensemble."""
    terms = {term for one in others.performers for term in (one.term, *one.alternatives)}
    for one in some.performers:
        if not any(_may_cover(term, own) for term in terms for own in (one.term, *one.alternatives)):
            return False
    return True


def completes(fuller: Lineup, partial: Lineup) -> bool:
    return not fuller.is_partial and is_within(partial, fuller)


def _may_cover(term: str, other: str) -> bool:
    if is_vocal(term) != is_vocal(other):
        return False
    if is_ensemble(term) != is_ensemble(other):
        return is_ensemble(term) or other.endswith(" ensemble")
    if term.endswith(other) or other.endswith(term) or "instrument" in term.split() + other.split():
        return True
    return {term, other} <= KEYBOARDS or {term, other} <= _BASSES

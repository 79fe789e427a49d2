"""What follows from the rest: the orchestra of a symphony, the piano of a reduction, an arrangement's genre."""

from dataclasses import replace

from catalog.music.forms import Form
from catalog.music.medium import KEYBOARDS, Performer, is_ensemble, is_vocal
from catalog.music.proposals import Kind, Proposal, Reason

# In these languages one word serves for a vocal score and for the reduction of a concerto or a ballet.
_ONE_WORD_FOR_REDUCTIONS = ("de", "ru", "cs", "pl", "hu", "nl")


def with_consequences(found: list[Proposal], form: Form | None, *, named_by_form: bool) -> list[Proposal]:
    sung = bool(form and form.sung) or any(isinstance(p.value, Performer) and is_vocal(p.value.term) for p in found)
    if sung:
        found = [p for p in found if (p.kind, p.value) != (Kind.GENRE, "Chamber music")]
    for statement in _of(found, Kind.FORMAT):
        if statement.value == "vocal score" and statement.language in _ONE_WORD_FOR_REDUCTIONS and form and not sung:
            found[found.index(statement)] = statement = replace(statement, value="piano score", reason=Reason.COMPANY)
        if statement.value == "piano score":
            found = _reduced_for_piano(found, statement, form)
        elif statement.value == "vocal score":  # "Riduzione per canto e pianoforte" is a format, not an arrangement
            found = [p for p in found if p.kind != Kind.ARRANGED or p.spans[0][0] != statement.spans[0][0]]
    arranged = _of(found, Kind.ARRANGED)
    kind = Kind.ORIGINAL_MEDIUM if arranged else Kind.PERFORMER
    if form and _implies_an_orchestra(form, [performer for _, performer in _performers(found, kind)], named_by_form):
        word = _of(found, Kind.FORM)[0]
        found.append(replace(word, kind=kind, value=Performer("orchestra"), reason=Reason.IMPLIED, assumed=True))
    return found + [replace(p, kind=Kind.GENRE, value="Arrangements (Music)") for p in arranged]


def _of(found: list[Proposal], kind: Kind) -> list[Proposal]:
    return [proposal for proposal in found if proposal.kind == kind]


def _performers(found: list[Proposal], kind: Kind) -> list[tuple[Proposal, Performer]]:
    return [(proposal, proposal.value) for proposal in _of(found, kind) if isinstance(proposal.value, Performer)]


def _reduced_for_piano(found: list[Proposal], statement: Proposal, form: Form | None) -> list[Proposal]:
    """The performers named are the original medium. Soloists keep their parts, and a piano plays the rest."""
    if not _of(found, Kind.ARRANGED):
        found = [*found, replace(statement, kind=Kind.ARRANGED, value=True, reason=Reason.IMPLIED)]
    if _of(found, Kind.ORIGINAL_MEDIUM):
        return found
    # In "riduzione per pianoforte a quattro mani" the hands, named without an instrument, are the reduction's.
    duets = [
        (p, player) for p, player in _performers(found, Kind.PERFORMER) if player.hands and p.reason == Reason.IMPLIED
    ]
    hands = duets[0][1].hands if duets else None
    found = [p for p in found if p not in [proposal for proposal, _ in duets]]
    named = _performers(found, Kind.PERFORMER)
    accompanied = bool(form and "concerto" in form.traits) or any(is_ensemble(player.term) for _, player in named)
    terms = [player.term for _, player in named]
    if accompanied and len(terms) > 1 and terms[-1] == "piano" and not any(map(is_ensemble, terms)):
        return found  # "for trumpet and piano" already names the reduction's performers
    soloists = [(proposal, player) for proposal, player in named if accompanied and not is_ensemble(player.term)]
    pianos = 1 + sum(player.count or 1 for _, player in soloists if player.term == "piano")
    return [
        *(replace(p, kind=Kind.ORIGINAL_MEDIUM) if p.kind == Kind.PERFORMER else p for p in found),
        *(proposal for proposal, player in soloists if player.term != "piano"),
        replace(statement, kind=Kind.PERFORMER, value=Performer("piano", pianos, hands=hands), reason=Reason.SHORTHAND),
    ]


def _implies_an_orchestra(form: Form, performers: list[Performer], named_by_form: bool) -> bool:
    if not named_by_form:
        return not performers and form.name == "Symphonic poems"
    if "concerto" not in form.traits:
        return not performers and form.name in ("Symphonies", "Sinfoniettas")
    keyboard_accompanies = len(performers) > 1 and performers[-1].term in {*KEYBOARDS, "continuo"}
    return 0 < len(performers) < 3 and not keyboard_accompanies and not any(is_ensemble(p.term) for p in performers)

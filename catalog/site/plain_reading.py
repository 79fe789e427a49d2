"""A reading on one line, for the commands."""

from catalog.music.keys import Key
from catalog.music.medium import Performer
from catalog.music.preferred_titles import name_medium
from catalog.music.proposals import Kind, Name, Proposal
from catalog.music.standard_numbers import StandardNumber
from catalog.music.text import with_details
from catalog.music.titles import Reading


def in_plain_words(reading: Reading) -> str:
    facts = []
    for proposal in reading.proposals:
        if proposal.kind != Kind.PREFERRED_TITLE:
            origin = proposal.source or ("assumed" if proposal.assumed else "")
            facts.append(f"{proposal.kind.replace('_', ' ')}: {with_details(_show(proposal), [origin])}")
    if preferred := reading.preferred_title:
        facts.insert(0, f"preferred title: {preferred}")
    return " | ".join(facts) or "-"


def _show(proposal: Proposal) -> str:
    match proposal.value:
        case Key() as key:
            return key.label
        case Performer() as performer:
            return name_medium([performer]) or f"{performer.term} (optional)"
        case Name(inverted=name, role=role):
            return f"{name} ({role})"
        case StandardNumber(value=value, valid=valid):
            return value if valid else f"{value} (invalid)"
        case True:
            return "yes"
        case text:
            return str(text)

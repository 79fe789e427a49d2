"""Several known works fit a page. What tells them apart?"""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

from catalog.music.repertoire.known_work import KnownWork


class WorkChoice(NamedTuple):
    id: str
    title: str
    # What the title does not say, and not all the others share.
    marks: list[str]
    source: str


def work_choices(candidates: Sequence[KnownWork]) -> list[WorkChoice]:
    facts = [_facts_of(work) for work in candidates]
    choices = []
    for work, own in zip(candidates, facts, strict=True):
        title = work.preferred_title
        marks = [fact for fact in own if fact not in title and not all(fact in others for others in facts)]
        choices.append(WorkChoice(hashlib.sha256(repr(work).encode()).hexdigest()[:12], title, marks, work.source))
    return choices


def _facts_of(work: KnownWork) -> list[str]:
    performers = ", ".join(performer.term for performer in work.medium)
    facts = [*work.other_titles[:2], performers, work.serial, work.opus, *work.thematic, work.key, work.date]
    return list(filter(None, facts))

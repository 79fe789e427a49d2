"""The facts in one of Open Opus's titles, such as `Piano Sonata no. 14 in C sharp minor, op. 27 no. 2, "Moonlight"`."""

import re

from catalog.music.medium import Performer
from catalog.music.proposals import Kind
from catalog.music.repertoire.known_work import KnownWork
from catalog.music.text import fold
from catalog.music.titles import Reading, read_title
from catalog.reference.models import Source

_NICKNAME = re.compile(r'(?:, *|(?<=\d) +)["“]([^"“”]+)["”]')
_NOT_THE_ORIGINAL = re.compile(
    r"\b(?:arr\.|arrange|transcri|version|reduction|orchestrat|excerpt|spurious|doubtful|attrib|suite from)"
    # Several works, or another composer's: "Tchaikovsky: Lullaby".
    r"|;",
    re.IGNORECASE,
)


def read_work(composer: str, title: str, subtitle: str, search_terms: str) -> KnownWork | None:
    if _NOT_THE_ORIGINAL.search(f"{title} {subtitle}"):
        return None
    nicknames = _NICKNAME.findall(title)
    text = _NICKNAME.sub("", title)
    if subtitle.startswith("For "):
        text = f"{text}, f{subtitle[1:]}"
    reading = read_title(text, composer)
    form = reading.text(Kind.FORM) or ""
    if reading.arranged or reading.part or not (reading.distinctive_title or form):
        return None
    others = {fold(other): other.strip() for other in [*search_terms.split(","), *nicknames]}
    others.pop(fold(reading.distinctive_title), None)
    others.pop("", None)
    key = reading.key
    return KnownWork(
        composer,
        Source.OPEN_OPUS.value,
        title=reading.distinctive_title,
        has_original_title=not reading.distinctive_title,
        other_titles=tuple(others.values()),
        form=form,
        serial=reading.text(Kind.SERIAL) or "",
        opus=reading.text(Kind.OPUS) or "",
        thematic=tuple(reading.values(Kind.THEMATIC, str)),
        key=key.label if key and not key.assumed else "",
        medium=_medium(reading),
    )


def _medium(reading: Reading) -> tuple[Performer, ...]:
    return () if reading.lineup.is_partial else reading.lineup.performers

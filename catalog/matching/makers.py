"""Who made the music, and who made this version of it."""

from typing import NamedTuple

from catalog.music.names import read_heading
from catalog.music.work_titles import roles_credited
from catalog.schema.credits import doubt_of
from catalog.schema.description import Description, Row

_CREATORS = ("composer", "creator", "author", "attributed name", "")
_ARRANGERS = ("arranger", "transcriber", "adapter")
# A name without a role may well be an arranger's or a translator's.
_OTHER_MAKERS = ("composer", "lyricist", "librettist", "author", "contributor", "")
_BODIES = ("Organization", "Meeting")


class Makers(NamedTuple):
    # A heading. The others are surnames, as they sound.
    composer: str
    # Nothing proves that the music is that composer's.
    is_doubtful: bool
    arrangers: frozenset[str]
    translators: frozenset[str]
    others: frozenset[str]
    # Someone is credited with it, by a heading or only on the title page.
    is_arranged: bool
    is_translated: bool


def makers_of(work: Description, edition: Description) -> Makers:
    own = [row for row in work.rows("contribution") if "agent" in row]
    rows = own + edition.rows("contribution")
    roles = {row.text("role") for row in rows} | roles_credited(" ; ".join(edition.texts("responsibility")))
    composer = _composer_among(own)
    return Makers(
        composer.text("agent"),
        bool(composer) and _is_doubtful(composer),
        _surnames(rows, _ARRANGERS),
        _surnames(rows, ("translator",)),
        _surnames([row for row in own if row is not composer], _OTHER_MAKERS),
        not roles.isdisjoint(_ARRANGERS),
        "translator" in roles,
    )


def _composer_among(rows: list[Row]) -> Row:
    """An editor or a compiler did not write it."""
    composers = [row for row in rows if row.text("role") == "composer"]
    found = rows[0] if rows else Row()
    if found.text("role") != "composer" and (composers or found.text("role") not in _CREATORS):
        found = composers[0] if len(composers) == 1 else Row()
    return found if read_heading(found.text("agent")).surname else Row()


def _is_doubtful(row: Row) -> bool:
    """A church or a library heads many books of music that it did not write."""
    agent = row.ref("agent")
    is_body = agent is not None and agent.type in _BODIES
    return is_body or bool(doubt_of(row))


def _surnames(rows: list[Row], roles: tuple[str, ...]) -> frozenset[str]:
    found = set()
    for row in rows:
        if row.text("role") in roles and not doubt_of(row):
            found.add(read_heading(row.text("agent")).sounded)
    return frozenset(found - {""})

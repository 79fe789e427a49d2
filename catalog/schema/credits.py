"""Which of a record's names is its main one, and which are in doubt."""

import re
from functools import lru_cache

from catalog.music.text import fold
from catalog.schema.description import Row

RELATORS = "http://id.loc.gov/vocabulary/relators/"
CREATORS = ("cmp", "aut", "cre")
_DOUBTFUL_ROLES = ("att", "dub")
# RISM qualifies its sure names too. Any other attribution, such as "Pupil of", says that the name is not the maker's.
_SURE = re.compile(
    r"ascertained|verified|certain|confirmed|authentic|ermittelt|gesichert|verifiziert|verifie|averee?|etablie?"
    r"|(?:verifica|accerta|comproba|averigua)[td][oa]|cert[oa]"
)
_DOUBT = re.compile(
    r"att?ribu|ascribed|suppos|supuest|presu[mn]|preten[dt]|doubt|dubi|douteu|dudos|spuri|alleged|conjectur|uncertain"
    r"|in[cs]ert|zugeschr|zuschreib|mutma|angeblich|zweifel|fraglich|toegeschr|αποδιδ|αμφιβ|припис|предполаг|сомнит"
)


def role_code(row: Row) -> str:
    """The MARC relator code, if the role has one."""
    role = row.ref("role")
    return role.uri.removeprefix(RELATORS) if role and role.uri.startswith(RELATORS) else ""


def doubt_of(row: Row) -> str:
    """The words that cast doubt on a contribution, such as Misattributed. A sure one has none."""
    if "attribution" in row and not _SURE.fullmatch(fold(row.text("attribution"))):
        return row.text("attribution")
    code = role_code(row)
    if code in _DOUBTFUL_ROLES or (not code and is_doubt(row.text("role"))):
        return row.text("role")
    return ""


@lru_cache(maxsize=1024)
def is_doubt(role: str) -> bool:
    """Whether a role in words is one such as "supposed composer"."""
    return "?" in role or bool(_DOUBT.search(fold(role)))


def main_entry(rows: list[Row]) -> Row | None:
    """The one so marked, or else the first creator, and a sure one before a doubtful one."""
    named = [row for row in rows if "agent" in row]
    for row in named:
        if "primary" in row:
            return row
    creators = [row for row in named if role_code(row) in CREATORS]
    return min(creators, key=lambda row: bool(doubt_of(row)), default=None)


def mark_main_entry(rows: list[Row], row: Row) -> None:
    """Only where the roles would not show it."""
    if main_entry(rows) is not row and not any("primary" in other for other in rows):
        row["primary"] = "yes"


def with_shared_doubt(rows: list[Row]) -> list[Row]:
    """For the roles of one heading: one such as "attributed name" casts its doubt on the others."""
    if len(rows) > 1 and (doubt := next(filter(None, map(doubt_of, rows)), "")):
        for row in rows:
            if not doubt_of(row):
                row["attribution"] = doubt
    return rows

"""Words by which a source keeps a note, a copy or a record from its readers."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from catalog.music.text import fold

_LONGEST = 200


def says(mark: str, text: str) -> bool:
    """`mark` is staff, withdrawn, deleted or hidden. "Ausgeschieden 2019" says one, and "not withdrawn" none."""
    words = fold(text[:_LONGEST])
    found = _phrases(mark).search(words)
    if found is None:
        return False
    before = words[: found.start()].split()[-1:]
    return not (before and _phrases("negations").fullmatch(before[0]))


@cache
def _phrases(name: str) -> re.Pattern[str]:
    lists = tomllib.loads(files(__package__).joinpath("marks.toml").read_text(encoding="utf-8"))
    patterns = [fold(phrase) + (r"\w*" if phrase.endswith("*") else "") for phrase in lists[name]]
    return re.compile(rf"\b(?:{'|'.join(patterns)})\b")

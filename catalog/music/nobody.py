"""Words that stand where a name would, such as "Anon. or Trad."."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from catalog.music.text import fold

# The theorist, and the ensemble.
_NUMBERED = re.compile(r"anonym(?:ous|us) (?:\d{1,2}|[ivx]+)")


def names_nobody(text: str) -> bool:
    words = fold(text)
    if not words:
        return "?" in text
    if _NUMBERED.fullmatch(words):
        return False
    plain, doubtful, fillers = (_phrases(name) for name in ("plain", "doubtful", "fillers"))
    if not (plain.search(words) or doubtful.search(words)):
        return False
    # After a surname and a comma come forenames: "Trad, Ali".
    is_inverted = re.fullmatch(r"\w+, [^\d]+", text) is not None
    if plain.search(words) and not is_inverted:
        return True
    return not fillers.sub("", doubtful.sub("", plain.sub("", words))).strip()


@cache
def _phrases(name: str) -> re.Pattern[str]:
    lists = tomllib.loads(files(__package__).joinpath("nobody.toml").read_text(encoding="utf-8"))
    longest_first = sorted(map(fold, lists[name]), key=len, reverse=True)
    return re.compile(rf"\b(?:{'|'.join(longest_first)})\b")

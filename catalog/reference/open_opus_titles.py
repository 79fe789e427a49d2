"""The facts in one of Open Opus's titles, such as `Piano Sonata no. 14 in C sharp minor, op. 27 no. 2, "Moonlight"`."""

import re
from functools import lru_cache

from catalog.music.forms import all_forms
from catalog.music.proposals import Kind
from catalog.music.repertoire.known_work import KnownWork
from catalog.music.text import fold
from catalog.music.titles import read_title
from catalog.reference.models import Source

_NICKNAME = re.compile(r'(?:, *|(?<=\d) +)["“]([^"“”]+)["”]')
_BETWEEN_NICKNAMES = re.compile(r"'; '")
_NOT_THE_ORIGINAL = re.compile(
    r"\b(?:arr\.|arranged|arrangement|transcri|version|reduction|orchestrat|excerpt|spurious|doubtful|attrib)"
    r"|\bsuite\b.* from\b",
    re.IGNORECASE,
)
_SEVERAL_WORKS = re.compile(r"\d[a-z]?;")
# "Cantata no. 4: Christ lag in Todesbanden, BWV.4"
_NUMBERED_AND_NAMED = re.compile(r"(?P<numbered>[^:,]+ no\. ?\d+[a-z]?): (?P<name>.+?)(?P<rest>, [A-Za-z]+\.? ?\d.*)?")
# Open Opus's own way to tell settings of one text apart: "Der Wanderer II".
_SETTING = re.compile(r" [IV]{1,4}$")


def read_work(composer: str, title: str, subtitle: str, search_terms: str) -> KnownWork | None:
    """None for an arrangement, a version, a part of a work, or several works in one entry."""
    text = _NICKNAME.sub("", title)
    if _NOT_THE_ORIGINAL.search(f"{text} {subtitle}") or _SEVERAL_WORKS.search(text):
        return None
    name = ""
    if (named := _NUMBERED_AND_NAMED.fullmatch(text)) and _mere_form(named["numbered"]):
        name, text = named["name"], named["numbered"] + (named["rest"] or "")
    if subtitle.startswith("For "):
        text = f"{text}, f{subtitle[1:]}"
    reading = read_title(text, composer)
    name = name or _without_description(reading.distinctive_title)
    form = reading.text(Kind.FORM) or _mere_form(subtitle)
    if reading.arranged or reading.part or not (name or form):
        return None
    key = reading.key
    return KnownWork(
        composer,
        Source.OPEN_OPUS.value,
        title=name,
        has_original_title=not name,
        other_titles=_other_titles(name, title, search_terms),
        form=form,
        serial=reading.text(Kind.SERIAL) or "",
        opus=reading.text(Kind.OPUS) or "",
        thematic=tuple(reading.values(Kind.THEMATIC, str)),
        key=key.label if key and not key.assumed else "",
        medium=() if reading.lineup.is_partial else reading.lineup.performers,
    )


@lru_cache(maxsize=2000)
def _mere_form(text: str) -> str:
    """The form, if the text names one and has no name besides: "Opera", "quartet", "Cantata no. 4"."""
    if not text:
        return ""
    reading = read_title(text)
    form = reading.text(Kind.FORM) or ""
    is_label = bool(form) and not all_forms()[form].can_be_title and len(text.split()) <= len(form.split())
    return form if is_label or not reading.distinctive_title else ""


def _without_description(name: str) -> str:
    """Without the end of "Ave Maria, for soloist and organ" or "Frühlingsgesang, quartet"."""
    name = name.partition(", for ")[0]
    start, _comma, end = name.rpartition(", ")
    return start if start and end.islower() and _mere_form(end) else name


def _other_titles(name: str, title: str, search_terms: str) -> tuple[str, ...]:
    texts = [*search_terms.split(","), _SETTING.sub("", name)]
    for quoted in _NICKNAME.findall(title):
        texts += _BETWEEN_NICKNAMES.split(quoted)
    others = {fold(text): text.strip() for text in texts}
    others.pop(fold(name), None)
    others.pop("", None)
    return tuple(others.values())

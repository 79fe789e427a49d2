"""Keys, work numbers and incipits."""

import re
from collections.abc import Mapping
from functools import lru_cache

from catalog.formats.marc.draft import Draft, Rule
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import joined, trim
from catalog.music.keys import parse_key
from catalog.music.numbers import read_opus, read_serial, read_thematic
from catalog.schema.description import Ref, Row

NUMBERS = "work.serial_number work.opus_number work.thematic_number"
# As RISM and field 031 write a key: a small letter for minor, x for sharp and b for flat.
_CODED_KEY = re.compile(r"([A-Ga-g])\|?([xb]?)")
_DUTCH_KEY = re.compile(r"([A-Ga-g])(is|es|s)? (gr|kl)(?:\.|ote|eine)? ?t(?:erts)?", re.IGNORECASE)
_SIGNS = {"x": "♯", "b": "♭", "": ""}
_BETWEEN_NUMBERS = re.compile(r"[,;] *(?=[^\W\d])|(?<=\d)\. +(?=[^\W\d])| *[()] *")
_OPUS = re.compile(r"opp?\b|op\d", re.IGNORECASE)
_LETTERED_NUMBER = re.compile(r"[A-ZÀ-Ž][\w.]{0,9}[ .].{0,20}\d|[A-Z]{1,5}\d")
_DIVISION = re.compile(
    r"(?:a[ck]te?|atto|bd|band|bk|book|buch|cahier|fasc|heft|lib(?:er|ro)?|liv(?:re)?|livraison|movement|part(?:ie|e)?|pt"
    r"|ps(?:alm|aume)?|recueil|satz|sc[eè]n[ea]|s[eé]ries?|set|suite|teil|theil|tome|v(?:ol(?:ume)?)?|version)\b",
    re.IGNORECASE,
)


def add_keys(draft: Draft, text: str, **marks: str) -> None:
    for label in key_labels(text):
        row = Row(term=draft.find_term("key", label) or Ref(label))
        row.update(marks)
        draft.add("work.key", row)


@lru_cache(maxsize=2048)
def key_labels(text: str) -> tuple[str, ...]:
    """Several for "B♭ major/E♭ major". Words that name no key, such as a mode's, are kept."""
    text = trim(text.partition(" (")[0]) or text
    if label := _key_label(text):
        return (label,)
    labels = tuple(_key_label(piece.strip()) for piece in re.split("[/;,]|--", text))
    return labels if all(labels) else (text,)


def _key_label(text: str) -> str:
    text = text.rstrip(".")
    if coded := _CODED_KEY.fullmatch(text):
        return f"{coded[1].upper()}{_SIGNS[coded[2]]} {'major' if coded[1].isupper() else 'minor'}"
    if dutch := _DUTCH_KEY.fullmatch(text):
        sign = "♯" if dutch[2] == "is" else "♭" if dutch[2] else ""
        return f"{dutch[1].upper()}{sign} {'major' if dutch[3].lower() == 'gr' else 'minor'}"
    key = parse_key(text)
    return key.label if key else ""


@lru_cache(maxsize=4096)
def work_numbers(text: str, composer: str) -> tuple[tuple[str, str], ...]:
    """The targets and values in a heading's numbering. A number after an opus is a number within it."""
    found: list[tuple[str, str]] = []
    is_within_part = False
    for piece in _BETWEEN_NUMBERS.split(text.replace("|", "")):
        piece = piece.strip(" .,")
        if not piece or piece[0].isdigit():
            continue
        if _DIVISION.match(piece) and not read_thematic(piece, composer):
            is_within_part = True
        elif serial := read_serial(piece):
            if is_within_part:
                continue
            if found and found[-1][0] != "work.serial_number" and ", no" not in found[-1][1]:
                found[-1] = found[-1][0], f"{found[-1][1]}, {serial}"
            else:
                found.append(("work.serial_number", serial))
        elif (opus := read_opus(piece)) or _OPUS.match(piece):
            found.append(("work.opus_number", opus or piece))
        elif thematic := read_thematic(piece, composer):
            found.append(("work.thematic_number", thematic))
        elif _LETTERED_NUMBER.match(piece):
            is_serial = read_serial(piece.split()[0] + " 1")
            found.append(("work.serial_number" if is_serial else "work.thematic_number", piece))
    return tuple(found)


def incipits(tags: str, name: str, parts: Mapping[str, str], shape: str = "", remark: str = "") -> Rule:
    """A local field is read only if its first subfield has the `shape`."""

    def read(draft: Draft, field: Field) -> None:
        if shape and not re.match(shape, field.first("a")):
            return
        found = {part: joined(field, codes, "." if part == "number" else " ; ") for part, codes in parts.items()}
        row = Row({part: text for part, text in found.items() if text})
        if row.keys() & {"text", "caption", "words"}:
            draft.add("work.incipit", row)

    return Rule(tags, name, read, {"".join(sorted("".join(parts.values()))): "work.incipit"}, remark=remark)

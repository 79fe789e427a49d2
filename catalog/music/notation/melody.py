"""What the formats have in common, and the opening of a melody as Plaine & Easie."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from catalog.music.incipits import signature_code

# Plaine & Easie's figure for each note value, by MEI's name for it.
DURATIONS = {
    "long": "0",
    "breve": "9",
    "1": "1",
    "2": "2",
    "4": "4",
    "8": "8",
    "16": "6",
    "32": "3",
    "64": "5",
    "128": "7",
}
_ACCIDENTALS = {-2: "bb", -1: "b", 0: "n", 1: "x", 2: "xx"}
_FEWEST_NOTES, _MOST_NOTES = 10, 48
_FEWEST_BARS, _MOST_BARS = 2, 8
_LONGEST_SILENCE = 999


class Note(NamedTuple):
    step: str  # "C" to "B"; empty for a rest
    octave: int = 4
    alter: int | None = None  # in semitones; None to follow the signature and the bar
    duration: str = "4"  # a figure from DURATIONS
    dots: int = 0
    tied: bool = False
    grace: bool = False
    before: str = ""  # opens a beam or a tuplet
    after: str = ""


class Part(NamedTuple):
    name: str
    one_staff: bool = False  # then it may be only half of a piano


@dataclass(slots=True)
class Contents:
    title: str = ""
    movement: str = ""  # the title of the one piece of the work that the file holds
    composer: str = ""
    parts: list[Part] = field(default_factory=list)
    signature: int | None = None  # as written on the first staff
    transposition: int = 0  # fifths to add for the key that sounds
    mode: str = ""
    key_name: str = ""  # as the header states it
    clef: str = ""
    time: str = ""
    bars: Iterable[list[Note]] = ()


def whole_number(text: str | None) -> int | None:
    try:
        return int(float(text)) if text and len(text.strip()) < 8 else None
    except ValueError, OverflowError:
        return None


def opening_notes(bars: Iterable[list[Note]], signature: int) -> str:
    """Whole bars, until there are enough notes to know the tune by."""
    in_key = dict.fromkeys(signature_code(signature)[1:], 1 if signature > 0 else -1)
    written: list[str] = []
    state = {"octave": "", "duration": ""}
    silent = sounded = 0
    for bar in islice(bars, _LONGEST_SILENCE):
        if not any(note.step for note in bar):
            if written:
                written.append("=")
            else:
                silent += 1
        else:
            written.append(_bar(bar[:_MOST_NOTES], in_key, state))
            sounded += sum(bool(note.step) for note in bar)
        if len(written) >= _MOST_BARS or (sounded >= _FEWEST_NOTES and len(written) >= _FEWEST_BARS):
            break
    if not written:
        return ""
    rest = [f"={silent if silent > 1 else ''}"] if silent else []
    # A tie needs the note that it leads to.
    return "/".join([*rest, *written[:-1], _without_last_tie(written[-1])]) + "/"


def _without_last_tie(bar: str) -> str:
    body = bar.rstrip("});0123456789")
    return body.removesuffix("+") + bar[len(body) :]


def _bar(notes: list[Note], in_key: dict[str, int], state: dict[str, str]) -> str:
    altered: dict[tuple[str, int], int] = {}
    code = ""
    for note in notes:
        octave = "'" * (note.octave - 3) if note.octave > 3 else "," * (4 - note.octave)
        duration = note.duration + "." * min(note.dots, 3)
        code += note.before + ("q" if note.grace else "")
        if note.step and octave != state["octave"]:
            code += octave
            state["octave"] = octave
        if duration != state["duration"] or "(" in note.before:
            code += duration
            state["duration"] = duration
        place = note.step, note.octave
        if note.step and note.alter is not None and note.alter != altered.get(place, in_key.get(note.step, 0)):
            code += _ACCIDENTALS.get(note.alter, "")
            altered[place] = note.alter
        code += (note.step or "-") + ("+" if note.tied and note.step else "") + note.after
    # A beam that crosses the bar line cannot be written.
    return (
        code
        if code.count("{") == code.count("}") and code.rfind("{") <= code.rfind("}")
        else code.replace("{", "").replace("}", "")
    )

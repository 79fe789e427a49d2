"""Playing times, and ranges of them, in seconds."""

import re
from dataclasses import dataclass

from catalog.music.text import clean
from catalog.music.tokenised_text import TokenisedText

_LONGEST = 100
_SECONDS = {"hours": 3600, "minutes": 60, "seconds": 1}
_NEXT_UNIT = {"hours": "minutes", "minutes": "seconds"}
_ISO = re.compile(r"PT(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?", re.ASCII | re.IGNORECASE)
_CLOCK = re.compile(r"(?:(\d+):(?=\d\d:))?(\d+):([0-5]\d)(?: minutes| hours)?", re.ASCII)
_AMOUNT = r"(\d+(?:[.,]\d+)?)(?: (hours|minutes|seconds))?"
_AMOUNTS = re.compile(rf"{_AMOUNT}(?: {_AMOUNT})?(?: {_AMOUNT})?", re.ASCII)


@dataclass(frozen=True, slots=True)
class Duration:
    shortest: int
    longest: int


def parse_duration(text: str) -> Duration | None:
    """A bare number is taken for minutes."""
    if len(text) > _LONGEST:
        return None
    text = clean(text)
    isos = [found for side in text.split("/") if (found := _ISO.fullmatch(side))]
    if len(isos) == text.count("/") + 1:
        return _span([3600 * int(iso[1] or 0) + 60 * int(iso[2] or 0) + int(iso[3] or 0) for iso in isos])
    text = re.sub("['’′΄´]", " min ", re.sub("[\"”″]|['’′΄´]{2}", " sec ", text.replace("½", ".5")))
    said = TokenisedText(text).respell("durations")
    if said is None:
        return None
    if said.startswith("between"):
        said = said.removeprefix("between").replace("and", "to", 1)
    said = re.sub(r"ignored|and|[~≈()\[\]]|(?<!\d)[.,:]|[.,:](?!\d)", " ", said)
    sides = [" ".join(side.split()) for side in re.split("to|[-‐‑‒–—−]", said)]
    # In "1-2 hours" the first number borrows the unit of the second.
    unit = next((word for word in sides[-1].split() if word in _SECONDS), "minutes")
    return _span([_seconds(side, unit) for side in sides])


def _span(times: list[int | None]) -> Duration | None:
    first, last = times[0], times[-1]
    return Duration(first, last) if len(times) <= 2 and first and last and first <= last else None


def _seconds(said: str, unit: str | None) -> int | None:
    if clock := _CLOCK.fullmatch(said):
        if clock[1] and int(clock[2]) > 59:
            return None
        seconds = 3600 * int(clock[1] or 0) + 60 * int(clock[2]) + int(clock[3])
        return seconds * 60 if said.endswith("hours") and not clock[1] else seconds
    if not (found := _AMOUNTS.fullmatch(said)):
        return None
    total, previous = 0.0, None
    for amount, named in zip(found.groups()[::2], found.groups()[1::2], strict=True):
        if amount is None:
            break
        unit = named or unit
        if not unit or (previous and _SECONDS[unit] >= _SECONDS[previous]):
            return None
        total += float(amount.replace(",", ".")) * _SECONDS[unit]
        previous, unit = unit, _NEXT_UNIT.get(unit) if named else None
    return round(total)


def iso_duration(seconds: int) -> str:
    """As xsd:duration has it: 930 is PT15M30S."""
    parts = ((seconds // 3600, "H"), (seconds // 60 % 60, "M"), (seconds % 60, "S"))
    return "PT" + ("".join(f"{amount}{letter}" for amount, letter in parts if amount) or "0S")

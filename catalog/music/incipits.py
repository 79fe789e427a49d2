"""Incipits in Plaine & Easie code, and their engraving."""

import json
import re
import subprocess
import sys
import threading
from dataclasses import dataclass
from functools import lru_cache

MOST_CHARACTERS = 1000
_SECONDS_ALLOWED = 10
_AT_ONCE = threading.BoundedSemaphore(2)
_AS_TYPED = str.maketrans({"‘": "'", "’": "'", "′": "'", "”": "''", "“": "''", "″": "''", "♯": "x", "♭": "b", "–": "-"})


@dataclass(frozen=True, slots=True)
class Incipit:
    clef: str  # "G-2"
    key_signature: str  # "xFC"
    time_signature: str  # "3/4", "c"
    notes: str


@dataclass(frozen=True, slots=True)
class Engraving:
    svg: str  # empty if the code is too long, or nothing could be drawn
    faults: tuple[str, ...] = ()  # Verovio's words, in English; they may quote the code


def signature_code(count: int) -> str:
    """For that many sharps, or flats if negative."""
    return "" if not count else "x" + "FCGDAEB"[:count] if count > 0 else "b" + "BEADGCF"[:-count]


def engrave(clef: str, key_signature: str, time_signature: str, notes: str) -> Engraving:
    """Draws what can be drawn. The SVG has no style sheet or script, so it can go into a page with a strict policy."""
    if len(clef) + len(key_signature) + len(time_signature) + len(notes) > MOST_CHARACTERS:
        return Engraving("")
    parts = {"clef": clef.strip() or "G-2", "keysig": key_signature, "timesig": time_signature, "data": notes}
    code = {name: " ".join(part.translate(_AS_TYPED).split()) for name, part in parts.items()}
    # Brackets mark the signs that a cataloguer supplied, and Verovio does not know them.
    code["keysig"] = re.sub(r"[\[\] $]", "", code["keysig"])
    return engrave_each(json.dumps({name: part for name, part in code.items() if part or name == "data"}))[0]


def engrave_each(*codes: str) -> tuple[Engraving, ...]:
    """Each code is MEI, or Plaine & Easie as JSON."""
    try:
        return _engrave(codes)
    except subprocess.SubprocessError, OSError, ValueError:
        return (Engraving(""),) * len(codes)


@lru_cache(maxsize=128)
def _engrave(codes: tuple[str, ...]) -> tuple[Engraving, ...]:
    # Verovio is C++ and is not thread-safe. In its own process a crash or an endless loop cannot take the server down.
    with _AT_ONCE:
        done = subprocess.run(
            [sys.executable, "-P", "-m", "catalog.music.engraver"],
            input=json.dumps(codes).encode(),
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            timeout=_SECONDS_ALLOWED,
            check=True,
        )
    return tuple(
        Engraving(_for_a_page(one["svg"]), tuple(dict.fromkeys(one["faults"]))) for one in json.loads(done.stdout)
    )


def _for_a_page(svg: str) -> str:
    svg = re.sub(r"<\?xml.*?\?>\s*|<style.*?</style>|<desc>.*?</desc>", "", svg, flags=re.DOTALL)
    # The dot that marks an empty element for an editor, which the style sheet would have hidden.
    svg = re.sub(r"(<g [^>]*\bplaceholder\b[^>]*>)\s*<ellipse [^>]*>", r"\1", svg)
    svg = re.sub(r"<(path|ellipse|polygon|polyline|rect) (?![^>]*\bstroke=)", r'<\1 stroke="currentColor" ', svg)
    svg = svg.replace(' color="black"', "").replace("<svg ", '<svg fill="currentColor" ', 1)
    # Without a viewBox the picture would be cut off, not scaled, in a narrow column.
    return re.sub(r'width="(\d+)px" height="(\d+)px"', r'width="\1" height="\2" viewBox="0 0 \1 \2"', svg, count=1)

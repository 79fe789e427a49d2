"""The music: incipits, performers, numbers, keys and playing times."""

from catalog.formats.marc21.provenance import provenance_of
from catalog.formats.marc21.writing.draft import Draft, link
from catalog.formats.marc21.writing.performers import add_performers
from catalog.music.durations import parse_duration

_INCIPIT = {
    "d": "caption",
    "g": "clef",
    "m": "performer",
    "n": "key_signature",
    "o": "time_signature",
    "p": "text",
    "r": "key",
    "t": "words",
}


def add_music(draft: Draft) -> None:
    for row in draft.rows("incipit"):
        place = zip("abc", row.text("number").split(".", 2), strict=False)
        parts = [(code, row.text(part)) for code, part in _INCIPIT.items()]
        draft.add("031", "  ", [*place, *parts, ("2", "pe" if "text" in row else "")])
    _add_durations(draft)
    add_performers(draft)
    for key, code in (("serial_number", "a"), ("opus_number", "b"), ("thematic_number", "c")):
        for row in draft.rows(key):
            number = [(code, row.text()), ("d", row.text("catalogue"))]
            draft.add("383", "  ", [("3", row.text("applies_to")), *number, provenance_of([row])])
    for row in draft.rows("key"):
        term = [("a", row.text("term")), ("0", link(row.ref()))]
        indicators = "1 " if "transposed" in row else "0 "
        draft.add("384", indicators, [("3", row.text("applies_to")), *term, provenance_of([row])])
    for text in draft.texts("vocal_range"):
        draft.add("500", "  ", [("a", f"Range: {text}")])


def _add_durations(draft: Draft) -> None:
    """A range of times, or words, can only be a note."""
    coded = []
    for text in draft.texts("duration"):
        time = parse_duration(text)
        if time and time.shortest == time.longest < 100 * 3600:
            coded.append(("a", f"{time.longest // 3600:02}{time.longest // 60 % 60:02}{time.longest % 60:02}"))
        else:
            draft.add("500", "  ", [("a", f"Duration: {text}")])
    draft.add("306", "  ", coded)

"""MusicXML, part-wise or time-wise."""

from xml.etree.ElementTree import Element

from catalog.music.notation.melody import DURATIONS, Contents, Note, Part, whole_number

_TYPES = {
    "whole": "1",
    "half": "2",
    "quarter": "4",
    "eighth": "8",
    "16th": "16",
    "32nd": "32",
    "64th": "64",
    "128th": "128",
}
_USUAL_LINES = {"G": "2", "F": "4", "C": "3"}


def read_musicxml(root: Element) -> Contents:
    bars = root.findall("part[1]/measure") or root.findall("measure/part[1]")
    credits = {credit.findtext("credit-type"): credit.findtext("credit-words") for credit in root.iterfind("credit")}
    contents = Contents(
        title=root.findtext("work/work-title") or root.findtext("movement-title") or credits.get("title") or "",
        movement=root.findtext("movement-title", ""),
        composer=root.findtext("identification/creator[@type='composer']") or credits.get("composer") or "",
        parts=_parts(root),
        bars=map(_notes, bars),
    )
    if not bars:
        return contents
    first = bars[0]
    contents.signature = whole_number(first.findtext("attributes/key/fifths"))
    contents.mode = first.findtext("attributes/key/mode", "")
    semitones, steps = (
        whole_number(first.findtext(f"attributes/transpose/{name}")) for name in ("chromatic", "diatonic")
    )
    if semitones:
        contents.transposition = 7 * semitones - 12 * (round(semitones * 7 / 12) if steps is None else steps)
    sign = first.findtext("attributes/clef/sign", "").strip()
    if sign in _USUAL_LINES:
        line = first.findtext("attributes/clef/line", "").strip() or _USUAL_LINES[sign]
        lowered = sign == "G" and whole_number(first.findtext("attributes/clef/clef-octave-change")) == -1
        contents.clef = f"{'g' if lowered else sign}-{line}"
    if (time := first.find("attributes/time")) is not None:
        figures = f"{time.findtext('beats', '').strip()}/{time.findtext('beat-type', '').strip()}"
        contents.time = {"common": "c", "cut": "c/"}.get(time.get("symbol", ""), figures)
    return contents


def _parts(root: Element) -> list[Part]:
    openings = {part.get("id"): part.find("measure") for part in root.iterfind("part")}
    openings |= {part.get("id"): part for part in root.iterfind("measure[1]/part")}
    parts = []
    for part in root.iterfind("part-list/score-part"):
        name = part.findtext("part-name", "").strip() or part.findtext("score-instrument/instrument-name", "")
        opening = openings.get(part.get("id"))
        one_staff = opening is not None and opening.findtext("attributes/staves", "1").strip() == "1"
        parts.append(Part(name, one_staff))
    return parts


def _notes(bar: Element) -> list[Note]:
    """The first voice, and the top of each chord."""
    notes: list[Note] = []
    for element in bar:
        if element.tag == "backup" and notes:
            break
        if element.tag != "note" or element.find("cue") is not None:
            continue
        note = _note(element)
        if element.find("chord") is None:
            notes.append(note)
        elif notes and _height(note) > _height(notes[-1]):
            notes[-1] = notes[-1]._replace(step=note.step, octave=note.octave, alter=note.alter, tied=note.tied)
    return notes


def _height(note: Note) -> tuple[int, int]:
    return note.octave, "CDEFGAB".find(note.step)


def _note(element: Element) -> Note:
    step, kind = element.findtext("pitch/step", "").strip(), element.findtext("type", "").strip()
    grace = element.find("grace") is not None
    beam = "" if grace else element.findtext("beam", "").strip()
    # Plaine & Easie cannot put one tuplet within another.
    tuplet = {mark.get("type") for mark in element.iterfind("notations/tuplet") if mark.get("number", "1") == "1"}
    in_tuplet = whole_number(element.findtext("time-modification/actual-notes")) or 3
    octave = whole_number(element.findtext("pitch/octave"))
    return Note(
        step if len(step) == 1 and step in "ABCDEFG" else "",
        min(max(4 if octave is None else octave, 1), 7),
        whole_number(element.findtext("pitch/alter")) or 0,
        DURATIONS.get(_TYPES.get(kind, kind), "4"),
        len(element.findall("dot")),
        element.find("tie[@type='start']") is not None,
        grace,
        before="(" * ("start" in tuplet) + "{" * (beam == "begin"),
        after="}" * (beam == "end") + f";{in_tuplet})" * ("stop" in tuplet),
    )

"""MEI, versions 3 to 5, in common notation."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from catalog.music.notation.melody import DURATIONS, Contents, Note, Part, whole_number
from catalog.music.notation.parts import without_staff_name

_ALTERATIONS = {"s": 1, "f": -1, "n": 0, "ss": 2, "x": 2, "ff": -2}
_COMPOSERS = ("composer/persName", "composer", "persName[@role='composer']", "persName[@role='creator']")
_SIGNS = {"s": "♯", "f": "♭"}
_DEEPEST = 8


def read_mei(root: Element) -> Contents:
    titles = (_own_text(title) for title in root.iterfind("meiHead//title"))
    composers = ("".join(name.itertext()) for path in _COMPOSERS for name in root.iterfind(f"meiHead//{path}"))
    contents = Contents(title=next(filter(str.strip, titles), ""), composer=next(filter(str.strip, composers), ""))
    works = root.findall("meiHead/workList/work") or root.findall("meiHead/workDesc/work")
    if len(works) == 1:
        contents.key_name = _key_name(works[0])
        contents.parts = list(_stated_parts(works[0]))
    if (score := root.find("music//scoreDef")) is None:
        return contents
    # The staves come first, since the file may hold an arrangement of the work that the header describes.
    contents.parts = [part for group in score.iterfind("staffGrp") for part in _parts(group, 0)] or contents.parts
    staff = next(score.iter("staffDef"), score)

    def setting(attributes: str, child: str) -> str:
        """A staff's own setting, or else the score's, as an attribute or as a child element."""
        tag, name = child.split()
        for holder in (staff, score):
            values = [*map(holder.get, attributes.split()), *(element.get(name) for element in holder.iterfind(tag))]
            if value := next(filter(None, values), None):
                return value.strip()
        return ""

    if signature := re.fullmatch("([0-7])([sf]?)", setting("keysig key.sig", "keySig sig")):
        contents.signature = int(signature[1]) * (-1 if signature[2] == "f" else 1)
    contents.mode = setting("key.mode", "keySig mode")
    semitones, steps = whole_number(staff.get("trans.semi")), whole_number(staff.get("trans.diat"))
    if semitones:
        contents.transposition = 7 * semitones - 12 * (round(semitones * 7 / 12) if steps is None else steps)
    shape = setting("clef.shape", "clef shape")
    lowered = shape == "G" and setting("clef.dis.place", "clef dis.place") == "below"
    contents.clef = f"{'g' if lowered else shape}-{setting('clef.line', 'clef line')}"
    figures = f"{setting('meter.count', 'meterSig count')}/{setting('meter.unit', 'meterSig unit')}"
    contents.time = {"common": "c", "cut": "c/"}.get(setting("meter.sym", "meterSig sym"), figures)
    ties = {tie.get("startid", "").removeprefix("#") for tie in root.iter("tie")}
    layers = (bar.find("staff/layer") for bar in root.iterfind("music//measure"))
    contents.bars = ([] if layer is None else list(_notes(layer, ties, 0)) for layer in layers)
    return contents


def _own_text(title: Element) -> str:
    main = title.find("titlePart[@type='main']")
    return (title.text or "").strip() or ("" if main is None else main.text or "")


def _label(element: Element) -> str:
    label = element.find("label")
    return (element.get("label", "") if label is None else " ".join(label.itertext())).strip()


def _key_name(work: Element) -> str:
    key = work.find("key")
    if key is None:
        return ""
    if key.get("pname") and key.get("mode"):
        sign = _SIGNS.get(key.get("accid", ""), "")
        return f"{key.attrib['pname'].upper()}{sign} {key.attrib['mode']}"
    return "".join(key.itertext())


def _stated_parts(work: Element) -> Iterator[Part]:
    for performer in work.iterfind("perfMedium//perfRes"):
        name = (performer.text or "").strip()
        count = whole_number(performer.get("count")) or 1
        if name:
            yield Part(f"{count} {name}" if count > 1 and not name[0].isdigit() else name)


def _parts(element: Element, depth: int) -> list[Part]:
    """A group's label serves for its staves when they have none, or only "right hand" and the like."""
    inner = [child for child in element if child.tag in ("staffGrp", "staffDef")] if depth < _DEEPEST else []
    parts = [part for child in inner for part in _parts(child, depth + 1)]
    label = _label(element)
    if not label or any(without_staff_name(part.name) for part in parts):
        return parts
    return [Part(label, one_staff=element.tag == "staffDef")]


def _notes(parent: Element, ties: set[str], depth: int) -> Iterator[Note]:
    for element in parent:
        if element.tag in ("note", "rest"):
            yield _note(element, element, ties)
        elif element.tag == "chord" and (members := [_note(note, element, ties) for note in element.iter("note")]):
            yield max(members, key=lambda note: (note.octave, "CDEFGAB".find(note.step)))
        elif depth < _DEEPEST:
            # Of an editor's several readings, the first is taken.
            group = element[0] if element.tag in ("app", "choice") and len(element) else element
            notes = list(_notes(group, ties, depth + 1))
            marks = {"beam": ("{", "}"), "tuplet": ("(", f";{whole_number(element.get('num')) or 3})")}
            if element.tag in marks and len(notes) > 1 and not notes[0].grace:
                opening, closing = marks[element.tag]
                notes[0] = notes[0]._replace(before=opening + notes[0].before)
                notes[-1] = notes[-1]._replace(after=notes[-1].after + closing)
            yield from notes


def _note(element: Element, timed: Element, ties: set[str]) -> Note:
    step = element.get("pname", "").upper() if element.tag == "note" else ""
    signs = (holder.get(name) for holder in (element, *element.iterfind("accid")) for name in ("accid", "accid.ges"))
    octave = whole_number(element.get("oct"))
    return Note(
        step if len(step) == 1 and step in "ABCDEFG" else "",
        min(max(4 if octave is None else octave, 1), 7),
        _ALTERATIONS.get(next(filter(None, signs), "")),
        DURATIONS.get(timed.get("dur") or element.get("dur", ""), "4"),
        max(whole_number(timed.get("dots")) or 0, 0),
        element.get("tie") in ("i", "m") or element.get("{http://www.w3.org/XML/1998/namespace}id") in ties,
        "grace" in timed.attrib,
    )

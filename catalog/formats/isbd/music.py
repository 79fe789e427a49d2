"""The medium, key, vocal range and format, in a style's words."""

import re
from collections.abc import Iterable

from catalog.formats.elements import Elements
from catalog.formats.isbd.styles import Style
from catalog.music.keys import parse_key
from catalog.music.pitches import read_range
from catalog.music.text import clean, fold
from catalog.schema.description import Row
from catalog.schema.performers import medium_type, only_medium

_GERMAN_NOTES = {"B": "h", "B♭": "b", "B♯": "his", "E♭": "es", "A♭": "as"}
_OCTAVE_MARKS = ("₂", "₁", "", "", "¹", "²", "³", "⁴", "⁵")
_MOST_HANDS_OF_TWO = 4


def other_title_information(record: Elements, style: Style) -> list[str]:
    """What the title does not already say."""
    said = f" {fold(' '.join([record.full_title, *record.printed('parallel_title')]))} "

    def is_said(words: Iterable[str]) -> bool:
        return any(f" {fold(word)} " in said for word in words)

    found = []
    if style.medium:
        original = medium_text([Row(medium=row["term"]) for row in record.rows("original_medium") if row.ref()], style)
        if original and not is_said([original]):
            found.append(original)
        elif not original and not is_said(style.medium["stated_by"]):
            found.append(medium_text(record.rows("performers"), style))
    if style.key and not is_said(style.key["stated_by"]):
        keys = record.own.texts("key", "term") or record.work.texts("key", "term")
        found.append(", ".join(_key_text(label, style) for label in keys))
    if style.vocal_range and (
        ranges := [one for one in map(_helmholtz, record.texts("vocal_range")) if not is_said([one])]
    ):
        found.append(style.vocal_range.format(", ".join(ranges)))
    return list(filter(None, found))


def medium_text(rows: list[Row], style: Style) -> str:
    """Nothing unless the performers are all known, and are the same throughout."""
    medium = only_medium(rows)
    rows = [one.row for one in medium.components] if medium and not medium.is_partial else []
    if orchestra := next((row for row in rows if row.text("medium").endswith(("orchestra", "band"))), None):
        # The instruments listed after an orchestra are its own, unless they are soloists.
        at = rows.index(orchestra)
        others = [
            row for row in rows[at + 1 :] if row.text("role").startswith("solo") or medium_type(row) != "instrument"
        ]
        rows = [*rows[:at], *others, orchestra]
    if not (rows and style.medium):
        return ""
    words, names = style.medium, [_performer(row, style) for row in rows]
    if len(names) == 1:
        return str(words["form"].format(names[0]))
    is_single = rows[-1].text("count") in ("", "1") and "hands" not in rows[-1]
    if is_single and (accompanying := words["accompanying"].get(rows[-1].text("medium"))):
        return str(words["form"].format(f"{_listed(names[:-1], words['and'])} {accompanying}"))
    return str(words["form"].format(_listed(names, words["and"])))


def format_statement(record: Elements, style: Style) -> str:
    if printed := record.printed("format_statement"):
        return " = ".join(printed)
    labels, medium = record.texts("music_format", "term"), only_medium(record.rows("performers"))
    if labels == ["score"] and medium and not medium.has_ensemble and medium.players.most in (1, 2):
        return ""  # Nobody calls a song or a solo a score.
    names = list(dict.fromkeys(style.formats[label] for label in labels if label in style.formats))
    text = _listed(names, style.medium.get("and", "+"))
    return text[:1].upper() + text[1:]


def _listed(names: list[str], conjunction: str) -> str:
    return f" {conjunction} ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def _performer(row: Row, style: Style) -> str:
    label, count, hands = (clean(row.text(part)) for part in ("medium", "count", "hands"))
    forms = style.medium["names"].get(label, [label])
    name = forms[0] if count in ("", "1") else f"{count} {forms[-1]}".removeprefix("? ")
    if "voicing" in row:
        name = f"{name} ({clean(row.text('voicing'))})"
    if hands in ("", "1", "2"):
        return str(name)
    is_few = hands.isdecimal() and len(hands) == 1 and int(hands) <= _MOST_HANDS_OF_TWO
    return str(style.medium["hands" if is_few else "many_hands"].format(name=name, hands=hands))


def _key_text(label: str, style: Style) -> str:
    if not (key := parse_key(label)):
        return clean(label)
    words = style.key["words"]
    return str(style.key["form"].format(tonic="".join(words[sign] for sign in key.tonic), mode=words[key.mode]))


def _helmholtz(text: str) -> str:
    """E4-F5 as e¹-f², with the German names of the notes."""

    def note(found: re.Match[str]) -> str:
        name = _GERMAN_NOTES.get(found[1]) or found[1].lower().replace("♯", "is").replace("♭", "es")
        octave = int(found[2])
        return (name.capitalize() if octave < 3 else name) + _OCTAVE_MARKS[octave]

    scientific = read_range(text)
    return re.sub("([A-G][♯♭]?)([0-8])", note, scientific) if scientific else text.strip("[]")

"""Keys: their names in any of our languages, and their signatures."""

import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from catalog.music.tokenised_text import TokenisedText

Mode = Literal["major", "minor"]

_FIFTHS = ("C♭", "G♭", "D♭", "A♭", "E♭", "B♭", "F", "C", "G", "D", "A", "E", "B", "F♯", "C♯", "G♯", "D♯", "A♯")
_TONICS = {"major": _FIFTHS[:15], "minor": _FIFTHS[3:]}
_CHORD_SYMBOL = re.compile(r"([A-Ga-g])([#♯b♭]?)(m|M)")
_SIGNS = {"#": "♯", "b": "♭"}
# Until about 1800 German named every black key as a sharp.
_FROM_TABLATURE = {"D♯": "E♭", "G♯": "A♭"}
_LONGEST_FIELD = 80


@dataclass(frozen=True, slots=True)
class Key:
    tonic: str
    mode: Mode
    assumed: bool = field(default=False, compare=False)  # the text did not say major or minor

    @property
    def label(self) -> str:
        return f"{self.tonic} {self.mode}"

    @property
    def signature(self) -> int:
        """The number of sharps, or of flats as a negative number."""
        return _TONICS[self.mode].index(self.tonic) - 7


class KeyName(NamedTuple):
    key: Key
    stop: int
    language: str
    plain_note: bool  # a bare note name, which may be an ordinary word: "a", "la", "des"


def keys_for_signature(count: int) -> tuple[Key, Key] | None:
    """The major and the minor key with that many sharps, or flats if negative."""
    if not -7 <= count <= 7:
        return None
    return Key(_TONICS["major"][count + 7], "major"), Key(_TONICS["minor"][count + 7], "minor")


def parse_key(text: str) -> Key | None:
    """The key that the whole of the text names."""
    if len(text) > _LONGEST_FIELD:
        return None
    if chord := _CHORD_SYMBOL.fullmatch(text.strip()):
        text = f"{chord[1]}{_SIGNS.get(chord[2], chord[2])} {'minor' if chord[3] == 'm' else 'major'}"
    tokenised = TokenisedText(text)
    intro = tokenised.at(0, "in_key")
    name = key_name_at(tokenised, intro.stop if intro else 0, in_field=True)
    return name.key if name and name.stop == tokenised.size else None


def key_name_at(tokenised: TokenisedText, index: int, *, in_field: bool = False) -> KeyName | None:
    """A note, then perhaps sharp or flat, then perhaps major or minor."""
    note = tokenised.at(index, "notes")
    if not note:
        return None
    accidental = tokenised.following(note.stop, "accidentals")
    if accidental and "." in tokenised.words[accidental.start].gap and tokenised.words[accidental.start].text == "B":
        accidental = None  # the basses of T.T.B.B.
    if accidental and tokenised.words[index].text == "e" and tokenised.words[accidental.start].text == "B":
        accidental = None  # copyists wrote "e B dur" for "ex B dur"
    stop = accidental.stop if accidental else note.stop
    mode = tokenised.following(stop, "modes")
    senses = note.senses
    for other in (mode, accidental):
        if other:
            senses = [sense for sense in senses if sense.language in other.languages] or senses
    if accidental and accidental.value:
        senses = [sense for sense in senses if len(sense.value) == 1] or senses
    sense = tokenised.likeliest(senses)
    if not in_field and any(
        other.value != sense.value and tokenised.votes[other.language] == tokenised.votes[sense.language]
        for other in senses
    ):
        return None  # "in B" with nothing to tell English from German
    tonic = sense.value[0] + accidental.value if accidental and accidental.value else sense.value
    if mode and mode.value == "major" and sense.language == "de":
        tonic = _FROM_TABLATURE.get(tonic, tonic)
    if mode:
        key = Key(tonic, "minor" if mode.value == "minor" else "major")
    else:
        # Among letter names, a small letter stands for the minor key. Do, re and mi are written either way.
        small = tokenised.words[index].text[0].islower() and not tokenised.at(index, "syllables")
        key = Key(tonic, "minor" if small else "major", assumed=True)
    if key.tonic not in _TONICS[key.mode]:
        return None
    return KeyName(key, mode.stop if mode else stop, sense.language, not accidental and not mode)

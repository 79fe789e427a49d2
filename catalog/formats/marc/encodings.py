"""Finds the encoding from the bytes, since records so often declare the wrong one."""

import codecs
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from catalog.formats.marc.charsets import UNDEFINED, decode_iso_5426, decode_latin_1, decode_marc_8
from catalog.formats.marc.record import MarcError

UTF_8, MARC_8, ISO_5426, LATIN_1 = "UTF-8", "MARC-8", "ISO 5426", "Latin-1"
_LEGACY: dict[str, Callable[[bytes], str]] = {MARC_8: decode_marc_8, ISO_5426: decode_iso_5426, LATIN_1: decode_latin_1}
_NAMES = {"utf8": UTF_8, "marc8": MARC_8, "ansel": MARC_8, "iso5426": ISO_5426, "latin1": LATIN_1, "iso88591": LATIN_1}
_RECORDS_SURVEYED = 100
# A subfield's code is not a letter of its first word.
_WORD_WITH_HIGH_BYTE = re.compile(rb"(?:(?<![\x1f$])[A-Za-z])?[\x80-\xff]+.?")
# Whole words of high bytes are Greek or Cyrillic in some code page, which the bytes alone do not tell apart.
_OTHER_ALPHABET = re.compile(rb"[\xb8\xc0-\xff]{5}")
_MARC_8_ESCAPE = re.compile(rb"\x1b[$(),\-gbps]")
# What real text seldom has, and how much each counts against the encoding that gave it.
_ODDITIES = (
    (re.compile(UNDEFINED), 3),
    (re.compile("(?<![^\\W\\d])(?<![\u0300-\u036f])[\u0300-\u036f]"), 2),  # an accent on no letter
    (re.compile("[\u0300-\u035f]"), 1),  # an accent that its letter never has
    (re.compile("[a-z](?:[À-ÖØ-ÞĐĲŁŒƠƯ]|[©®℗£¿¡°±²³¹¼½¾×÷][a-zA-Z])"), 2),  # a capital or a sign inside a word
    (
        re.compile("[âÂ][aeiouyAEIOU]|[áÁ][aeAE]|[èÈ][aeouAOU]|[ðÐ][cC]|[ãÃ][aiu]|Ã[eo]"),
        1,
    ),  # an accent read as a letter
    (re.compile("[ℓ€][A-Za-z]"), 2),  # ISO 5426's accents, read as MARC-8
    (re.compile("[\u01cd-\u0217\u1e00-\u1eff]"), 0.5),
)


def known_encoding(name: str) -> str:
    """Our name for the encoding that a person named."""
    if own := _NAMES.get(re.sub(r"[\W_]", "", name).lower()):
        return own
    try:
        b"a".decode(name, "ignore")
        return codecs.lookup(name).name
    except LookupError, ValueError:
        message = _("“%(name)s” is not a known encoding. Try MARC-8, ISO 5426, ISO 8859-7 or Windows-1251.")
        raise MarcError(message % {"name": name}) from None


def decode(data: bytes, encoding: str) -> str:
    if encoding in _LEGACY:
        return _LEGACY[encoding](data)
    return data.decode(encoding, "replace")


class Detector:
    """One record may be too short to tell, so the file's other records have a say."""

    def __init__(self, named: str | None, records: Callable[[], Iterable[bytes]] = tuple) -> None:
        self.named = known_encoding(named) if named else None
        self._records = records
        self._file_oddness: dict[str, float] | None = None

    def encoding_of(self, data: bytes, declared: Callable[[], str] = str) -> str:
        if self.named:
            return self.named
        if _is_utf_8(data):
            return UTF_8
        if _MARC_8_ESCAPE.search(data):
            return MARC_8
        if _OTHER_ALPHABET.search(data):
            raise MarcError(
                _(
                    "Its text is not in UTF-8, MARC-8, ISO 5426 or Latin-1. "
                    "Name its encoding, such as ISO 8859-7 for Greek or Windows-1251 for Cyrillic."
                )
            )
        in_file, sample = self._survey(), _sample(data)
        if len(set(in_file.values())) < len(in_file):
            claim = declared()
            usual = min(_LEGACY, key=lambda name: (in_file[name], name != claim))
        else:
            usual = min(_LEGACY, key=in_file.__getitem__)
        if (oddness := _oddness(sample, usual)) < 2:
            return usual
        # Files are sometimes joined from several sources.
        best = min(_LEGACY, key=lambda name: _oddness(sample, name))
        return best if _oddness(sample, best) <= oddness / 4 else usual

    def detached(self, records: Iterable[bytes]) -> Detector:
        """One that judges those records as this would, without the file."""
        other = Detector(None)
        other.named = self.named
        if not (self.named or all(map(_is_utf_8, records))):
            # A fault of the whole file is raised when the reading comes to it.
            with suppress(MarcError):
                other._file_oddness = self._survey()
        return other

    def _survey(self) -> dict[str, float]:
        if self._file_oddness is None:
            legacy = (data for data in self._records() if not _is_utf_8(data) and b"\x1b" not in data)
            sample = b" ".join(map(_sample, islice(legacy, _RECORDS_SURVEYED)))
            self._file_oddness = {name: _oddness(sample, name) for name in _LEGACY}
        return self._file_oddness


def _is_utf_8(data: bytes) -> bool:
    if data.isascii():
        return b"\x1b" not in data or not _MARC_8_ESCAPE.search(data)
    try:
        data.decode()
    except UnicodeDecodeError:
        # A letter cut in half does not make the rest another encoding.
        kinds = Counter(letter == UNDEFINED for letter in re.findall("[^\0-\x7f]", data.decode(errors="replace")))
        return kinds[False] > kinds[True]
    return True


def _sample(data: bytes) -> bytes:
    return b" ".join(_WORD_WITH_HIGH_BYTE.findall(data))


def _oddness(sample: bytes, encoding: str) -> float:
    text = unicodedata.normalize("NFC", _LEGACY[encoding](sample))
    return sum(len(pattern.findall(text)) * weight for pattern, weight in _ODDITIES)

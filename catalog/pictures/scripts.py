"""Decides which lines are Greek or Cyrillic, and has tesseract read them.

Each reader turns a script that it does not know into look-alikes, often with confidence: МОСКВА into MOCKBA, and PIANO
into ΡΙΑΝΟ. So a page must first prove its script, by a line that the recogniser could not read and tesseract could.
"""

import re
from dataclasses import replace
from statistics import fmean

from catalog.pictures.geometry import Pixels
from catalog.pictures.recognition import Reading, reading_of
from catalog.pictures.tesseract import GREEK, RUSSIAN, TesseractError, Word, read_strips

_GREEK_LETTER = re.compile("[Α-Ωα-ω]")
# No Greek or Cyrillic letter in ordinary type looks like one of these.
_ONLY_LATIN = re.compile("[DFGJLQRSUVWdfghjlqstwz]")
# What is made of look-alikes and yet stays Latin on a Greek or Russian page: "Op. 5", "XIV", "BA 4724".
_LATIN_WORDS = ("op", "no", "piano", "oboe")
_LATIN_ANYWHERE = re.compile(rf"[\W\d]*((?i:{'|'.join(_LATIN_WORDS)})|[IVX]+|[A-Z][A-Z]?(?= ?\d\d))?[\W\d]*")
_DOUBTFUL = 0.5
# Tesseract's mistakes change with the size of the print, so each line is read at three.
_FIRST_HEIGHT, _OTHER_HEIGHTS = 56, (40, 72)
# The share of its confidence that a word keeps when the other two tries differ.
_KEPT_WHEN_DISPUTED = 0.7


def in_their_scripts(strips: list[Pixels], readings: list[Reading]) -> tuple[list[Reading], str]:
    """The recogniser's readings, with tesseract's in place of the Greek or Cyrillic ones, and a warning or ""."""
    if all(_is_well_read(reading) for reading in readings):
        return readings, ""
    open_ones = [number for number, reading in enumerate(readings) if not _is_latin(reading)]
    before = [readings[number] for number in open_ones]
    warning = ""
    try:
        after = _reread([strips[number] for number in open_ones], before)
    except TesseractError as error:
        if not any(_GREEK_LETTER.search(reading.text) or reading.unread > 0.15 for reading in before):
            return readings, ""
        after, warning = [_doubted(reading) for reading in before], str(error)
    result = list(readings)
    for number, reading in zip(open_ones, after, strict=True):
        result[number] = reading
    return result, warning


def _reread(strips: list[Pixels], readings: list[Reading]) -> list[Reading]:
    greek = read_strips(strips, GREEK, _FIRST_HEIGHT)
    russian = read_strips(strips, RUSSIAN, _FIRST_HEIGHT)
    for_greek, for_russian = _proof(greek, russian, readings), _proof(russian, greek, readings)
    if not for_greek and not for_russian:
        return [_doubted(reading) if _GREEK_LETTER.search(reading.text) else reading for reading in readings]
    language, first = (GREEK, greek) if for_greek > for_russian else (RUSSIAN, russian)
    others = [read_strips(strips, language, height) for height in _OTHER_HEIGHTS]
    return [_chosen(reading, _agreed(tries)) for reading, *tries in zip(readings, first, *others, strict=True)]


def _agreed(tries: list[list[Word]]) -> list[Word]:
    """The try whose words the others bear out best."""
    weighed = []
    for words in tries:
        others = [other for other in tries if other is not words]
        same_but_for_spaces = any(_run_together(other) == _run_together(words) for other in others)
        weighed.append([_weighed(word, others, same_but_for_spaces) for word in words])
    return max(weighed, key=_mean)


def _weighed(word: Word, others: list[list[Word]], is_borne_out: bool) -> Word:
    """A word that all tries saw is as sure as the surest. One that only one saw is doubtful, however sure it was."""
    confidences = [seen.confidence for other in others for seen in other if seen.text == word.text]
    if len(confidences) >= len(others):
        return replace(word, confidence=max(word.confidence, *confidences))
    if confidences or is_borne_out:
        return replace(word, confidence=fmean([word.confidence, *confidences]))
    return replace(word, confidence=word.confidence * _KEPT_WHEN_DISPUTED)


def _run_together(words: list[Word]) -> str:
    return "".join(word.text for word in words)


def _proof(lines: list[list[Word]], rivals: list[list[Word]], readings: list[Reading]) -> int:
    """How many letters were read well in this script and in no other."""
    total = 0
    for words, rival, reading in zip(lines, rivals, readings, strict=True):
        if _is_well_read(reading) or _mean(words) <= _mean(rival):
            continue
        letters = sum(_letters(word.text) for word in words if word.confidence >= 0.88)
        if letters >= 4 and _mean(words) >= 0.7:
            total += letters
    return total


def _chosen(latin: Reading, words: list[Word]) -> Reading:
    if _is_well_read(latin) and _LATIN_ANYWHERE.fullmatch(latin.text):
        return latin
    if _ONLY_LATIN.search(latin.text) and not _GREEK_LETTER.search(latin.text):
        if latin.confidence > _mean(words):
            return latin
    elif _mean(words) < min(latin.confidence, 0.5):
        return _doubted(latin)
    words = [_checked(word, latin) for word in words]
    # As with the recogniser, the weakest counts for as much as all the others.
    return Reading(" ".join(word.text for word in words), (_mean(words) + _weakest(words)) / 2)


def _checked(word: Word, line: Reading) -> Word:
    """The recogniser is the better at figures, spaces, and a Latin word within the line."""
    latin = reading_of([sign for sign in line.signs if word.left - 0.01 <= sign.place <= word.right + 0.01])
    letters = latin.text.replace(" ", "")
    is_whole = len(letters) >= len(word.text)
    if is_whole and _is_well_read(latin):
        is_number = not _letters(latin.text) and not _letters(word.text)
        is_latin = _ONLY_LATIN.search(latin.text) or latin.text.lower() in _LATIN_WORDS
        if is_number or (is_latin and (word.confidence < 0.85 or latin.confidence > 0.98)):
            return replace(word, text=latin.text, confidence=latin.confidence)
    if re.match(r"[A-Z]\. ?\w\w", latin.text) and re.fullmatch(r"\w{4,}", word.text) and word.text[:2].isupper():
        # Tesseract drops the full stop of an initial that stands close to its name.
        return replace(word, text=f"{word.text[0]}. {word.text[1:]}")
    if word.confidence < 0.85 and len(letters) == len(word.text):
        own = iter(word.text)
        return replace(word, text="".join(" " if sign == " " else next(own) for sign in latin.text))
    return word


def _is_well_read(reading: Reading) -> bool:
    return reading.confidence >= 0.93 and not _GREEK_LETTER.search(reading.text)


def _is_latin(reading: Reading) -> bool:
    return _is_well_read(reading) and bool(_ONLY_LATIN.search(reading.text))


def _doubted(reading: Reading) -> Reading:
    return replace(reading, confidence=min(reading.confidence, _DOUBTFUL))


def _letters(text: str) -> int:
    return sum(character.isalpha() for character in text)


def _mean(words: list[Word]) -> float:
    length = sum(len(word.text) for word in words)
    return sum(len(word.text) * word.confidence for word in words) / max(length, 1)


def _weakest(words: list[Word]) -> float:
    return min((word.confidence for word in words), default=0)

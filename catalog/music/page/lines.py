"""A page's lines, and what each may be."""

from dataclasses import dataclass
from enum import StrEnum

from catalog.music.words import Span


class LineKind(StrEnum):
    SERIES = "series"
    NAME = "name"
    TITLE = "title"
    PARALLEL_TITLE = "parallel_title"
    SUBTITLE = "subtitle"
    SCORING = "scoring"  # performers, key, work numbers, format or volume
    CREDIT = "credit"
    DEDICATION = "dedication"
    EDITION = "edition"
    IMPRINT = "imprint"
    NUMBER = "number"
    PRICE = "price"
    OTHER = "other"


@dataclass(frozen=True, slots=True)
class Print:
    """What a picture shows of a line, beyond its words."""

    size: float
    confidence: float = 1


@dataclass(frozen=True, slots=True)
class PageLine:
    number: int  # its place among all the text's lines, from 0
    text: str
    span: Span
    kind: LineKind

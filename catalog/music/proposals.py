"""What a title page is read into."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from catalog.music.keys import Key
from catalog.music.medium import Performer
from catalog.music.standard_numbers import StandardNumber
from catalog.music.tokenised_text import TokenisedText
from catalog.music.words import Span


class Kind(StrEnum):
    """Each says what its value is."""

    TITLE = "title"  # str, as transcribed
    FORM = "form"  # str, a type of composition in the plural: "Quartets"
    GENRE = "genre"  # str, an LCGFT heading
    KEY = "key"  # Key
    SERIAL = "serial"  # str
    OPUS = "opus"  # str
    THEMATIC = "thematic"  # str
    PART_NUMBER = "part_number"  # str, as transcribed: "Heft 2"
    PERFORMER = "performer"  # Performer
    ORIGINAL_MEDIUM = "original_medium"  # Performer
    ARRANGED = "arranged"  # True
    FORMAT = "format"  # str, an mmusicformat label
    NAME = "name"  # Name
    PUBLISHER = "publisher"  # str, as transcribed
    PLACE = "place"  # str, of publication, as transcribed
    DATE = "date"  # str, the year of publication
    COPYRIGHT = "copyright"  # str, a year
    ISBN = "isbn"  # StandardNumber
    ISMN = "ismn"  # StandardNumber
    PLATE = "plate"  # str
    PUBLISHER_NUMBER = "publisher_number"  # str, in the publisher's own list
    # Only a whole page gives the rest.
    SUBTITLE = "subtitle"  # str, as transcribed
    PARALLEL_TITLE = "parallel_title"  # str, as transcribed
    RESPONSIBILITY = "responsibility"  # str, as transcribed
    EDITION = "edition"  # str, as transcribed
    SERIES = "series"  # str, as transcribed
    SERIES_NUMBER = "series_number"  # str, as transcribed
    COUNTRY = "country"  # str, a heading of the list of places
    LANGUAGE = "language"  # str, a heading of the list of languages; that of the words to be sung
    ORIGIN_DATE = "origin_date"  # str, of composition
    PREFERRED_TITLE = "preferred_title"  # str, that of a known work


class Reason(StrEnum):
    """Why a value is proposed. A sentence for each can be made from the proposal's words, language and value."""

    WORD = "word"  # the words mean the value in that language
    NUMBER = "number"  # the value is the usual way to write that number
    NO_MODE = "no_mode"  # the words name a key without saying major or minor
    SHORTHAND = "shorthand"  # the words name a standard group, of which the value is a member
    COMPANY = "company"  # the words have several meanings, and the rest of the title points to this one
    IMPLIED = "implied"  # music that is described by the words usually has this
    ROLE = "role"  # the words give the name and its role
    POSITION = "position"  # the words stand where such a thing is usually printed
    KNOWN = "known"  # the page does not say it, but the proposal's source does


@dataclass(frozen=True, slots=True)
class Name:
    printed: str
    inverted: str  # "Beethoven, Ludwig van", or for a known composer the whole heading, with dates
    role: str  # a relator's label


Value = str | bool | Key | Performer | Name | StandardNumber


@dataclass(frozen=True, slots=True)
class Proposal:
    kind: Kind
    value: Value
    spans: tuple[Span, ...]  # offsets in the text as it was given
    words: str
    language: str  # a code such as "de"; empty where no language is involved
    reason: Reason
    assumed: bool = False
    # The name of the reference that gives the value, or completes it.
    source: str = ""
    # It is a guess, and so is offered unticked.
    doubtful: bool = False

    def marked(self, **changes: Any) -> Proposal:
        return replace(self, **changes)


def propose(
    tokenised: TokenisedText,
    kind: Kind,
    value: Value,
    start: int,
    stop: int,
    reason: Reason = Reason.WORD,
    language: str = "",
    assumed: bool = False,
) -> Proposal:
    """A proposal that comes from those words of the text."""
    words = " ".join(tokenised.source(start, stop).split())
    return Proposal(kind, value, (tokenised.span(start, stop),), words, language, reason, assumed)

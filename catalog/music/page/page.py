"""A page while it is being read: its words, its lines, and what has been settled of each."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files

from catalog.music.lexicon import Lexicon, Sense, add_phrase, add_source, copy_of, lexicon
from catalog.music.page.lines import LineKind, Print
from catalog.music.repertoire.publishers import all_cities, all_publishers
from catalog.music.tokenised_text import Phrase, TokenisedText
from catalog.music.words import Span

# As in the device of HAL•LEONARD.
_ORNAMENT = re.compile(r"(?<=\w)[•·](?=\w)")


@cache
def page_lexicon() -> Lexicon:
    """Apart from the one for titles, which every import builds."""
    built = copy_of(lexicon())
    add_source(built, "", (files(__package__) / "words.toml").read_text("utf-8"))
    for publisher in all_publishers().values():
        for printed in publisher.printed:
            add_phrase(built, printed, "known_publisher", Sense(publisher.name, "", False))
        for series in publisher.series:
            add_phrase(built, series, "known_series", Sense(publisher.name, "", False))
    for city in all_cities():
        for name in city.names:
            add_phrase(built, name, "known_city", Sense(city.country, "", False))
    return built._replace(languages=lexicon().languages)


@dataclass(eq=False)
class Line:
    number: int
    span: Span
    # The places of its words, without a price or a notice of rights at either end.
    words: range
    print: Print | None = None
    kind: LineKind | None = None
    # A person has said what it is.
    is_labelled: bool = False


@dataclass
class Page:
    tokenised: TokenisedText
    lines: list[Line]
    # Words on the music's lines that say nothing of the music, such as an arranger's name.
    hidden: list[range] = field(default_factory=list)

    def text_of(self, words: range) -> str:
        return " ".join(self.tokenised.source(words.start, words.stop).split()) if words else ""

    def printed(self, line: Line) -> str:
        return self.tokenised.text[slice(*line.span)].strip()

    def phrases(self, words: range, *kinds: str) -> Iterator[Phrase]:
        for index in words:
            if self.tokenised.starts(index, *kinds):
                yield max(filter(None, (self.tokenised.at(index, kind) for kind in kinds)), key=lambda one: one.stop)

    def first(self, words: range, *kinds: str) -> Phrase | None:
        return next(self.phrases(words, *kinds), None)

    def uncovered(self, words: range, *kinds: str) -> list[int]:
        """The words that are no figures, and in no phrase of those kinds."""
        covered = {index for phrase in self.phrases(words, *kinds) for index in range(phrase.start, phrase.stop)}
        return [index for index in words if index not in covered and not self.tokenised.words[index].text.isdigit()]

    def of_kind(self, *kinds: LineKind | None) -> list[Line]:
        return [line for line in self.lines if line.kind in kinds]

    def may_be(self, kind: LineKind) -> list[Line]:
        """Those that are still open, or that a person has labelled so."""
        return [line for line in self.lines if line.kind is None or (line.is_labelled and line.kind == kind)]

    def neighbour(self, line: Line, step: int) -> Line | None:
        place = self.lines.index(line) + step
        return self.lines[place] if 0 <= place < len(self.lines) else None


def open_page(text: str, prints: Mapping[int, Print], labels: Mapping[int, LineKind]) -> Page:
    tokenised = TokenisedText(_ORNAMENT.sub(" ", text), page_lexicon())
    lines, stop = [], 0
    for number, found in enumerate(re.finditer("^.*$", text, re.MULTILINE)):
        start = stop
        while stop < tokenised.size and tokenised.words[stop].start < found.end():
            stop += 1
        if stop > start:
            label = labels.get(number)
            lines.append(Line(number, found.span(), range(start, stop), prints.get(number), label, bool(label)))
    return Page(tokenised, lines)

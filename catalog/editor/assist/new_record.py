"""A new record's state: what a title page and a score file offer, what was accepted, and the record that it makes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from django.http import QueryDict
from django.utils.translation import gettext as _

from catalog.editor.assist.holdings import Holdings
from catalog.editor.assist.offers import IN_PIECES, Offer, offers_from, values_at
from catalog.editor.assist.page_lines import Segment, ShownLine, labels_in, line_questions, shown_lines
from catalog.editor.assist.reasons import why
from catalog.editor.assist.uploads import file_offers, unpacked
from catalog.editor.assist.work_choices import WorkChoice, work_choices
from catalog.editor.assist.worksheet_choice import fitting_worksheet
from catalog.music.page.lines import LineKind, Print
from catalog.music.page.page_reading import PageReading, Question
from catalog.music.page.reader import LONGEST_PAGE, read_page
from catalog.music.proposals import Kind, Name, Proposal, Reason
from catalog.music.text import clean
from catalog.music.words import Span, split_words
from catalog.records.models import Resource
from catalog.reference.works import works_of
from catalog.schema.description import Description, Level, Row, Values
from catalog.schema.music_rows import ARRANGEMENTS
from catalog.schema.profile import Profile, Usage
from catalog.schema.worksheets import Worksheet

_SHORTEST_TELLING_WORD = 5  # shorter ones are "for", "und", "pour"
_LIFE_DATES = re.compile(r"\(\d{4} ?[-–—] ?\d{4}\)")
_PREFERRED = "preferred_title"
_MAY_BE_A_TITLE = (LineKind.TITLE, LineKind.SUBTITLE, LineKind.SCORING, LineKind.OTHER)
_IN_A_BUILT_TITLE = (Kind.PERFORMER, Kind.SERIAL, Kind.OPUS, Kind.THEMATIC, Kind.KEY)


class NewRecord:
    def __init__(self, data: QueryDict, profile: Profile, prints: Mapping[int, Print] | None = None) -> None:
        """`prints` is what a picture shows of the text's lines."""
        self.profile = profile
        self.score = unpacked(str(data.get("score", "")))
        self.typed = clean(str(data.get("title", "")), multiline=True)
        self.is_too_long = len(self.typed) > LONGEST_PAGE
        self.text = self.typed
        if self.is_too_long:
            self.text = ""
        elif self.score and not self.typed:
            self.text = self.score.title
        self.chosen_work = str(data.get("chosen_work", ""))
        self._prints, self._labels = prints, labels_in(data, self.text)
        self._shown, self._ticked = set(data.getlist("shown")), set(data.getlist("accept"))

    def accept_unseen(self) -> None:
        """Accepts what would be ticked if the page were shown now. No guess is among that."""
        self._ticked = {offer.id for offer in self.ticked}
        self._shown = {offer.id for offer in self.offers}

    def offers_by_level(self) -> dict[str, list[tuple[Offer, bool]]]:
        """By the name of the level: each offer, and whether its box is ticked."""
        by_level: dict[str, list[tuple[Offer, bool]]] = {}
        for level in Level:
            for offer in self.offers:
                if offer.level == level:
                    by_level.setdefault(str(level.label), []).append((offer, self._is_ticked(offer)))
        return by_level

    def values(self, level: Level, sheet: Worksheet) -> Values:
        """Only what was seen and left ticked. A text that was never read is the title, as typed."""
        values: Values = {}
        shown = [offer for offer in self.offers if offer.id in self._shown]
        title_key = _PREFERRED if level == Level.WORK else "main_title"
        titles = [offer for offer in self.offers if offer.spec.key == title_key]
        if self.text and (titles or not self._shown) and not any(offer in shown for offer in titles):
            values[title_key] = [Row(text=clean(self.text))]
        for offer in shown:
            # What was left out must not come back as the worksheet's own value.
            if offer.level == level and offer.spec.kind != "contribution":
                values[offer.spec.key] = []
        accepted = values_at(level, self.accepted)
        for key, rows in accepted.items():
            if key in IN_PIECES:
                accepted[key] = _one_statement(rows)
            elif self.profile[key].single:
                accepted[key] = rows[-1:]
        if "contribution" in accepted:
            starting = sheet.starting_values(level, self.profile).get("contribution", [])
            accepted["contribution"] = _with_unfilled_roles(accepted["contribution"], starting)
        return values | accepted

    @property
    def accepted(self) -> list[Offer]:
        return [offer for offer in self.offers if offer.id in self._ticked]

    @property
    def ticked(self) -> list[Offer]:
        """What is accepted, and what will be ticked when it is first shown."""
        return list(filter(self._is_ticked, self.offers))

    @property
    def worksheet(self) -> str:
        return fitting_worksheet(self._ticked_reading)

    @cached_property
    def holdings(self) -> Holdings:
        work = Description(Level.WORK, values_at(Level.WORK, self.ticked))
        edition = Description(Level.INSTANCE, values_at(Level.INSTANCE, self.ticked))
        title = next((offer.row.text() for offer in self.offers if offer.spec.key == "main_title"), "")
        return Holdings(self.text, title, work, edition)

    @property
    def works(self) -> list[Resource]:
        return self.holdings.works

    @cached_property
    def lines(self) -> list[ShownLine]:
        return shown_lines(self.text, self._reading.lines, self._labels, list(self.segments()))

    @property
    def questions(self) -> list[tuple[str, LineKind, list[ShownLine]]]:
        return line_questions(self._reading.questions, self.lines)

    @property
    def work_choices(self) -> list[WorkChoice]:
        return work_choices(self._reading.candidates)

    def segments(self) -> Iterator[Segment]:
        """The text, cut wherever a line, or the words of an offer, begin or end."""
        cuts = {0, len(self.text)}
        for span in _spans_of(self.offers) + [line.span() for line in re.finditer(".+", self.text)]:
            cuts.update(span)
        for start, end in pairwise(sorted(cuts)):
            sources = [offer for offer in self.offers if _is_within(start, offer.spans)]
            marked = any(_marks_its_words(offer) and self._is_ticked(offer) for offer in sources)
            yield Segment(start, self.text[start:end], " ".join(offer.id for offer in sources), marked)

    @cached_property
    def offers(self) -> list[Offer]:
        found = [*self._preferred_titles(), *self._read_offers]
        return [offer for offer in found if offer.spec.usage != Usage.HIDDEN]

    @cached_property
    def leftovers(self) -> list[str]:
        """The lines with words that no offer accounts for."""
        read = _spans_of(self._read_offers) + [dates.span() for dates in _LIFE_DATES.finditer(self.text)]
        unread = []
        for word in split_words(self.text):
            is_telling = word.number or len(word.text) >= _SHORTEST_TELLING_WORD or word.text[0].isupper()
            if is_telling and not _is_within(word.start, read):
                unread.append(word.start)
        lines = re.finditer(".+", self.text)
        return [line[0] for line in lines if any(line.start() <= start < line.end() for start in unread)]

    @cached_property
    def _reading(self) -> PageReading:
        reading = self._read(None)
        # The answer names the work itself, since a correction of the text may change the list.
        for place, choice in enumerate(work_choices(reading.candidates)):
            if choice.id == self.chosen_work:
                return self._read(place)
        return reading

    def _read(self, chosen_work: int | None) -> PageReading:
        composer = self.score.composer if self.score else ""
        return read_page(
            self.text,
            prints=self._prints,
            labels=self._labels,
            works_of=works_of,
            composer=composer,
            chosen_work=chosen_work,
        )

    @cached_property
    def _composer(self) -> str:
        named = (name.inverted for name in self._reading.values(Kind.NAME, Name) if name.role == "composer")
        return next(named, self.score.composer if self.score else "")

    @cached_property
    def _read_offers(self) -> list[Offer]:
        """Where both speak of a field, what the title page states comes first, then the file, then assumptions."""
        read = list(offers_from(self._reading, self.profile, self._composer))
        if not self._reading.text(Kind.TITLE):
            read += self._guessed_title()
        stated = {_topic(offer) for offer in read if _is_stated(offer)}
        from_file = []
        if self.score:
            if self.score.performers and self._reading.lineup.is_partial:
                stated.discard("performers")
            from_file = [offer for offer in file_offers(self.score, self.profile) if _topic(offer) not in stated]
        in_file = set(map(_topic, from_file))
        from_page = [offer for offer in read if _topic(offer) not in in_file]
        distinct = {offer.id: offer for offer in from_page + from_file}
        order = list(self.profile.fields)
        return sorted(distinct.values(), key=lambda offer: order.index(offer.spec.key))

    def _guessed_title(self) -> list[Offer]:
        for line in self._reading.lines:
            if line.kind in _MAY_BE_A_TITLE:
                row, reason = Row(text=line.text), _("The first line is taken for the title.")
                is_asked = Question.TITLE in self._reading.questions
                return [Offer(self.profile["main_title"], row, reason, (line.span,), True, undecided=is_asked)]
        return []

    def _is_ticked(self, offer: Offer) -> bool:
        return offer.id in self._ticked if offer.id in self._shown else not offer.undecided

    @cached_property
    def _ticked_reading(self) -> PageReading:
        """The reading without what was left out."""
        kept = [offer.proposal for offer in self._read_offers if offer.proposal and self._is_ticked(offer)]
        # These have no offer of their own.
        unoffered = [Kind.FORM, Kind.PREFERRED_TITLE]
        if any(one.value == ARRANGEMENTS for one in kept):
            unoffered.append(Kind.ARRANGED)
        kept += [one for one in self._reading.proposals if one.kind in unoffered and not one.doubtful]
        return replace(self._reading, proposals=tuple(kept))

    def _preferred_titles(self) -> Iterator[Offer]:
        """A known work's title that is only a guess comes last, and so prevails if it is ticked."""
        known = next((one for one in self._reading.proposals if one.kind == Kind.PREFERRED_TITLE), None)
        if known and not known.doubtful:
            yield self._known_title(known, self._ticked_reading.preferred_title or str(known.value))
            return
        printed = next((offer for offer in self._read_offers if offer.spec.key == "main_title"), None)
        if title := self._ticked_reading.preferred_title or (printed.row.text() if printed else ""):
            caution = (
                _("It is in capitals. Put it into ordinary spelling, here or in the editor.") if title.isupper() else ""
            )
            yield Offer(
                self.profile[_PREFERRED],
                Row(text=title),
                self._why_that_title(),
                printed.spans if printed else (),
                caution=caution,
                undecided=bool(printed and printed.undecided and not self._is_ticked(printed)),
                source="" if self._is_distinctive else self._source_of_additions(),
            )
        if known:
            yield self._known_title(known, str(known.value))

    def _known_title(self, known: Proposal, title: str) -> Offer:
        spec, row = self.profile[_PREFERRED], Row(text=title)
        return Offer(spec, row, why(known, title), known.spans, undecided=known.doubtful, source=known.source)

    def _source_of_additions(self) -> str:
        for proposal in self._ticked_reading.proposals:
            if proposal.kind in _IN_A_BUILT_TITLE and proposal.reason == Reason.KNOWN:
                return proposal.source
        return ""

    @property
    def _is_distinctive(self) -> bool:
        return bool(self._reading.distinctive_title) and not self._reading.joins_forms

    def _why_that_title(self) -> str:
        if self._is_distinctive or not self._ticked_reading.preferred_title:
            return _(
                "A title of its own stands alone. If the music has another original title, change it in the editor."
            )
        return _("The title only names a kind of piece, so the performers, numbers and key tell it from the others.")


def _is_stated(offer: Offer) -> bool:
    return not offer.source and not (offer.assumed and offer.spec.key == "performers")


def _marks_its_words(offer: Offer) -> bool:
    return offer.spec.key not in ("main_title", "responsibility", _PREFERRED) and not offer.source


def _topic(offer: Offer) -> str:
    """What it speaks of: its field, or for a name its role."""
    if offer.spec.kind == "contribution":
        return offer.row.text("role")
    return offer.spec.key


def _spans_of(offers: list[Offer]) -> list[Span]:
    return [span for offer in offers for span in offer.spans]


def _is_within(position: int, spans: Sequence[Span]) -> bool:
    return any(start <= position < end for start, end in spans)


def _with_unfilled_roles(named: list[Row], starting: list[Row]) -> list[Row]:
    """The worksheet's rows stay for the roles in which nobody was named. The composer comes first."""
    filled = {row.text("role") for row in named}
    rows = named + [row for row in starting if row.text("role") not in filled]
    return sorted(rows, key=lambda row: row.text("role") != "composer")


def _one_statement(pieces: list[Row]) -> list[Row]:
    """A publisher, a place and a date are offered apart, and share a row. A second publisher starts another."""
    rows: list[Row] = []
    for piece in pieces:
        for row in rows:
            if row.keys().isdisjoint(piece):
                row.update(piece)
                break
        else:
            rows.append(Row(piece))
    return rows

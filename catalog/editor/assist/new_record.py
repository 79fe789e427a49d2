"""The start page's state: what a title page and a score file offer, what was accepted, and the record that it makes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from django.http import QueryDict
from django.utils.translation import gettext as _

from catalog.editor.assist.offers import Offer, offers_from
from catalog.editor.assist.uploads import file_offers, unpacked
from catalog.editor.assist.worksheet_choice import fitting_worksheet
from catalog.matching.candidates import similar_editions, similar_works
from catalog.matching.verdicts import Relationship
from catalog.music.proposals import Kind, Name
from catalog.music.text import clean
from catalog.music.titles import Reading, read_title
from catalog.music.words import Span, split_words
from catalog.records.models import Resource
from catalog.schema.description import Description, Level, Row, Values
from catalog.schema.music_rows import ARRANGEMENTS
from catalog.schema.profile import Profile, Usage
from catalog.schema.worksheets import Worksheet
from catalog.search.similar import may_be_by, with_editions, works_like, works_titled

LONGEST_PAGE = 5000
_SHORTEST_TELLING_WORD = 5  # shorter ones are "for", "und", "pour"
_LIFE_DATES = re.compile(r"\(\d{4} ?[-–—] ?\d{4}\)")
_PREFERRED = "preferred_title"


class Segment(NamedTuple):
    """A piece of the title page, with the offers that come from it."""

    text: str
    offer_ids: str
    marked: bool


class NewRecord:
    def __init__(self, data: QueryDict, profile: Profile) -> None:
        self.profile = profile
        self.score = unpacked(str(data.get("score", "")))
        self.typed = clean(str(data.get("title", "")), multiline=True)
        self.is_too_long = len(self.typed) > LONGEST_PAGE
        self.text = self.typed
        if self.is_too_long:
            self.text = ""
        elif self.score and not self.typed:
            self.text = self.score.title
        self._shown, self._ticked = set(data.getlist("shown")), set(data.getlist("accept"))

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
        if self.text and not any(offer.spec.key == title_key for offer in shown):
            values[title_key] = [Row(text=clean(self.text))]
        for offer in shown:
            # What was left out must not come back as the worksheet's own value.
            if offer.level == level and offer.spec.kind != "contribution":
                values[offer.spec.key] = []
        accepted = _values_at(level, self.accepted)
        if "publication" in accepted:
            accepted["publication"] = _one_statement(accepted["publication"])
        if "contribution" in accepted:
            starting = sheet.starting_values(level, self.profile).get("contribution", [])
            accepted["contribution"] = _with_unfilled_roles(accepted["contribution"], starting)
        return values | accepted

    @property
    def accepted(self) -> list[Offer]:
        return [offer for offer in self.offers if offer.id in self._ticked]

    @property
    def worksheet(self) -> str:
        return fitting_worksheet(self._ticked_reading)

    @cached_property
    def works(self) -> list[Resource]:
        titled = works_titled(self._ticked_reading.preferred_title or "", self._composer)
        alike = (work for work in works_like(self.text) if may_be_by(work, self._composer))
        return list(dict.fromkeys([*titled, *self._matched_works(), *alike]))[:5]

    def segments(self) -> Iterator[Segment]:
        """The text, cut wherever the words of an offer begin or end."""
        cuts = {0, len(self.text)}
        for span in _spans_of(self.offers):
            cuts.update(span)
        for start, end in pairwise(sorted(cuts)):
            sources = [offer for offer in self.offers if _is_within(start, offer.spans)]
            marked = any(offer.spec.key != "main_title" and self._is_ticked(offer) for offer in sources)
            yield Segment(self.text[start:end], " ".join(offer.id for offer in sources), marked)

    @cached_property
    def offers(self) -> list[Offer]:
        found = list(self._read_offers)
        if title := self._ticked_reading.preferred_title or self._title:
            caution = _("It is in capitals. Put it into ordinary spelling on the next page.") if title.isupper() else ""
            found.insert(0, Offer(self.profile[_PREFERRED], Row(text=title), self._why_that_title(), caution=caution))
        if self.text and (lines := " | ".join(self._unread_lines())):
            note = _("On the title page: %(text)s") % {"text": lines}
            why = _("Some words were not understood. This note keeps them until you have put them in their fields.")
            found.append(Offer(self.profile["note"], Row(text=note), why))
        return [offer for offer in found if offer.spec.usage != Usage.HIDDEN]

    @cached_property
    def _reading(self) -> Reading:
        return read_title(self.text, self.score.composer if self.score else "")

    @cached_property
    def _composer(self) -> str:
        named = (name.inverted for name in self._reading.values(Kind.NAME, Name) if name.role == "composer")
        return next(named, self.score.composer if self.score else "")

    @property
    def _title(self) -> str:
        return self._reading.text(Kind.TITLE) or self.text.partition("\n")[0]

    @cached_property
    def _read_offers(self) -> list[Offer]:
        """Where both speak of a field, what the title page states comes first, then the file, then assumptions."""
        read = list(offers_from(self._reading, self.profile, self._composer))
        if self.text and not self._reading.text(Kind.TITLE):
            why = _("The first line is taken for the title.")
            read.append(Offer(self.profile["main_title"], Row(text=self._title), why, ((0, len(self._title)),), True))
        stated = {_topic(offer) for offer in read if not offer.assumed or offer.spec.key != "performers"}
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

    def _matched_works(self) -> list[Resource]:
        """Those of an edition with one of its numbers, and those that matching would take for the same music."""
        ticked = list(filter(self._is_ticked, self.offers))
        work = Description(Level.WORK, _values_at(Level.WORK, ticked))
        edition = Description(Level.INSTANCE, _values_at(Level.INSTANCE, ticked))
        numbers = [one.parent_id for one, _verdict in similar_editions(edition) if one.parent_id]
        for other, verdict in similar_works(work, [edition]):
            if verdict.relationship == Relationship.SAME:
                numbers.append(other.pk)
        return with_editions(numbers)

    def _is_ticked(self, offer: Offer) -> bool:
        return offer.id in self._ticked if offer.id in self._shown else not offer.undecided

    @cached_property
    def _ticked_reading(self) -> Reading:
        """The reading without what was left out."""
        kept = [offer.proposal for offer in self._read_offers if offer.proposal and self._is_ticked(offer)]
        # These have no offer of their own.
        unoffered = [Kind.FORM]
        if any(one.value == ARRANGEMENTS for one in kept):
            unoffered.append(Kind.ARRANGED)
        kept += [proposal for proposal in self._reading.proposals if proposal.kind in unoffered]
        return replace(self._reading, proposals=tuple(kept))

    def _why_that_title(self) -> str:
        is_distinctive = self._reading.distinctive_title and not self._reading.joins_forms
        if is_distinctive or not self._ticked_reading.preferred_title:
            return _(
                "A title of its own stands alone. If the music has another original title, change it on the next page."
            )
        return _("The title only names a kind of piece, so the performers, numbers and key tell it from the others.")

    def _unread_lines(self) -> Iterator[str]:
        read = _spans_of(self._read_offers) + [dates.span() for dates in _LIFE_DATES.finditer(self.typed)]
        unread = []
        for word in split_words(self.typed):
            is_telling = word.number or len(word.text) >= _SHORTEST_TELLING_WORD or word.text[0].isupper()
            if is_telling and not _is_within(word.start, read):
                unread.append(word.start)
        for line in re.finditer(".+", self.typed):
            if any(line.start() <= start < line.end() for start in unread):
                yield line[0]


def _topic(offer: Offer) -> str:
    """What it speaks of: its field, or for a name its role."""
    if offer.spec.kind == "contribution":
        return offer.row.text("role")
    return offer.spec.key


def _spans_of(offers: list[Offer]) -> list[Span]:
    return [span for offer in offers for span in offer.spans]


def _is_within(position: int, spans: Sequence[Span]) -> bool:
    return any(start <= position < end for start, end in spans)


def _values_at(level: Level, offers: list[Offer]) -> Values:
    values: Values = {}
    for offer in offers:
        if offer.level == level:
            values.setdefault(offer.spec.key, []).extend(offer.rows)
    return values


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

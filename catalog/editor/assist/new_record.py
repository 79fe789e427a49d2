"""The start page's state: what a title page and a score file offer, what was accepted, and the record that it makes."""

import re
from collections.abc import Iterator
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
from catalog.music.words import split_words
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


class Stretch(NamedTuple):
    text: str
    offer_ids: str
    marked: bool


class NewRecord:
    def __init__(self, data: QueryDict, profile: Profile) -> None:
        self.profile = profile
        self.score = unpacked(str(data.get("score", "")))
        self.typed = clean(str(data.get("title", "")), multiline=True)
        self.is_too_long = len(self.typed) > LONGEST_PAGE
        self.text = "" if self.is_too_long else self.typed or (self.score.title if self.score else "")
        self._shown, self._ticked = set(data.getlist("shown")), set(data.getlist("accept"))

    def ticks(self) -> dict[str, list[tuple[Offer, bool]]]:
        """By the name of the level: each offer, and whether its box is ticked."""
        return {
            str(level.label): found
            for level in Level
            if (found := [(offer, self._is_ticked(offer)) for offer in self.offers if offer.level == level])
        }

    def values(self, level: Level, sheet: Worksheet) -> Values:
        """Only what was seen and left ticked. A text that was never read is the title, as typed."""
        values: Values = {}
        key = _PREFERRED if level == Level.WORK else "main_title"
        if self.text and not any(offer.spec.key == key and offer.id in self._shown for offer in self.offers):
            values[key] = [Row(text=clean(self.text))]
        # What was left out must not come back as the worksheet's own value.
        refused = (offer for offer in self.offers if offer.level == level and offer.id in self._shown)
        values |= {offer.spec.key: [] for offer in refused if offer.spec.kind != "contribution"}
        accepted: Values = {}
        for offer in self.accepted:
            if offer.level == level:
                accepted.setdefault(offer.spec.key, []).extend(offer.rows)
        if imprint := accepted.get("publication"):
            accepted["publication"] = _one_statement(imprint)
        if named := accepted.get("contribution"):
            waiting = sheet.starting_values(level, self.profile).get("contribution", [])
            named += [row for row in waiting if row.text("role") not in {one.text("role") for one in named}]
            named.sort(key=lambda row: row.text("role") != "composer")
        return values | accepted

    @property
    def accepted(self) -> list[Offer]:
        return [offer for offer in self.offers if offer.id in self._ticked]

    @property
    def worksheet(self) -> str:
        return fitting_worksheet(self._kept)

    @cached_property
    def works(self) -> list[Resource]:
        titled = works_titled(self._kept.preferred_title or "", self._composer)
        alike = (work for work in works_like(self.text) if may_be_by(work, self._composer))
        return list(dict.fromkeys([*titled, *self._matched_works(), *alike]))[:5]

    def stretches(self) -> Iterator[Stretch]:
        """The text, cut wherever the words of an offer begin or end."""
        cuts = {0, len(self.text), *(end for offer in self.offers for span in offer.spans for end in span)}
        for start, end in pairwise(sorted(cuts)):
            sources = [offer for offer in self.offers if any(a <= start < b for a, b in offer.spans)]
            marked = any(offer.spec.key != "main_title" and self._is_ticked(offer) for offer in sources)
            yield Stretch(self.text[start:end], " ".join(offer.id for offer in sources), marked)

    @cached_property
    def offers(self) -> list[Offer]:
        found = list(self._facts)
        if title := self._kept.preferred_title or self._title:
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
    def _facts(self) -> list[Offer]:
        """Where both speak of a field, what the title page states comes first, then the file, then assumptions."""
        read = list(offers_from(self._reading, self.profile, self._composer))
        if self.text and not self._reading.text(Kind.TITLE):
            why = _("The first line is taken for the title.")
            read.append(Offer(self.profile["main_title"], Row(text=self._title), why, ((0, len(self._title)),), True))

        def topic(offer: Offer) -> str:
            return offer.row.text("role") if offer.spec.kind == "contribution" else offer.spec.key

        stated = {topic(offer) for offer in read if not offer.assumed or offer.spec.key != "performers"}
        if self.score and self.score.performers and self._reading.lineup.is_partial:
            stated.discard("performers")
        filed = [
            offer
            for offer in (file_offers(self.score, self.profile) if self.score else ())
            if topic(offer) not in stated
        ]
        read = [offer for offer in read if topic(offer) not in set(map(topic, filed))]
        order = list(self.profile.fields)
        return sorted({offer.id: offer for offer in read + filed}.values(), key=lambda one: order.index(one.spec.key))

    def _matched_works(self) -> list[Resource]:
        """Those of an edition with one of its numbers, and those that matching would take for the same music."""
        values: dict[Level, Values] = {level: {} for level in Level}
        for offer in filter(self._is_ticked, self.offers):
            values[offer.level].setdefault(offer.spec.key, []).extend(offer.rows)
        work, edition = (Description(level, values[level]) for level in (Level.WORK, Level.INSTANCE))
        numbers = [one.parent_id for one, _verdict in similar_editions(edition) if one.parent_id]
        numbers += [
            one.pk for one, verdict in similar_works(work, [edition]) if verdict.relationship == Relationship.SAME
        ]
        return with_editions(numbers)

    def _is_ticked(self, offer: Offer) -> bool:
        return offer.id in self._ticked if offer.id in self._shown else not offer.undecided

    @cached_property
    def _kept(self) -> Reading:
        """The reading without what was left out."""
        kept = [offer.proposal for offer in self._facts if offer.proposal and self._is_ticked(offer)]
        unoffered = (Kind.FORM, Kind.ARRANGED) if any(one.value == ARRANGEMENTS for one in kept) else (Kind.FORM,)
        kept += [proposal for proposal in self._reading.proposals if proposal.kind in unoffered]
        return replace(self._reading, proposals=tuple(kept))

    def _why_that_title(self) -> str:
        if (self._reading.distinctive_title and not self._reading.joins_forms) or not self._kept.preferred_title:
            return _(
                "A title of its own stands alone. If the music has another original title, change it on the next page."
            )
        return _("The title only names a kind of piece, so the performers, numbers and key tell it from the others.")

    def _unread_lines(self) -> Iterator[str]:
        spans = [span for offer in self._facts for span in offer.spans]
        spans += [dates.span() for dates in _LIFE_DATES.finditer(self.typed)]
        unread = [
            word.start
            for word in split_words(self.typed)
            if word.number or len(word.text) >= _SHORTEST_TELLING_WORD or word.text[0].isupper()
            if not any(start <= word.start < end for start, end in spans)
        ]
        for line in re.finditer(".+", self.typed):
            if any(line.start() <= start < line.end() for start in unread):
                yield line[0]


def _one_statement(pieces: list[Row]) -> list[Row]:
    """A publisher, a place and a date are offered apart, and share a row. A second publisher starts another."""
    rows: list[Row] = []
    for piece in pieces:
        if free := next((row for row in rows if row.keys().isdisjoint(piece)), None):
            free.update(piece)
        else:
            rows.append(Row(piece))
    return rows

"""A proposal as a row of a field, ready to be accepted or left out."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from catalog.editor.assist.known_names import known_name
from catalog.editor.assist.reasons import why
from catalog.editor.autosave import in_words
from catalog.music.keys import Key
from catalog.music.medium import Performer
from catalog.music.proposals import Kind, Name, Proposal, Reason
from catalog.music.standard_numbers import StandardNumber
from catalog.music.titles import Reading
from catalog.music.words import Span
from catalog.records.warnings import thematic_misfit
from catalog.schema.description import Level, Ref, Row, Values, fingerprint
from catalog.schema.headings import shipped_ref
from catalog.schema.music_rows import performer_rows, term_row
from catalog.schema.performers import MEDIUM
from catalog.schema.profile import FieldSpec, Profile

# A form only shapes the preferred title, and an arrangement shows as a genre.
_FIELDS = {
    Kind.TITLE: "main_title",
    Kind.GENRE: "genre",
    Kind.KEY: "key",
    Kind.SERIAL: "serial_number",
    Kind.OPUS: "opus_number",
    Kind.THEMATIC: "thematic_number",
    Kind.PART_NUMBER: "part_number",
    Kind.PERFORMER: "performers",
    Kind.ORIGINAL_MEDIUM: "original_medium",
    Kind.FORMAT: "music_format",
    Kind.NAME: "contribution",
    Kind.PUBLISHER: "publication",
    Kind.PLACE: "publication",
    Kind.DATE: "publication",
    Kind.COPYRIGHT: "copyright_date",
    Kind.PUBLISHER_NUMBER: "music_publisher_number",
    Kind.ISBN: "isbn",
    Kind.ISMN: "ismn",
    Kind.PLATE: "plate_number",
    Kind.SUBTITLE: "subtitle",
    Kind.PARALLEL_TITLE: "parallel_title",
    Kind.RESPONSIBILITY: "responsibility",
    Kind.EDITION: "edition_statement",
    Kind.SERIES: "series",
    Kind.SERIES_NUMBER: "series",
    Kind.COUNTRY: "publication",
    Kind.LANGUAGE: "language",
    Kind.ORIGIN_DATE: "origin_date",
}
_PARTS = {Kind.PLACE: "place_text", Kind.DATE: "date", Kind.SERIES_NUMBER: "number"}
# The pieces of these are offered apart, and share a row.
IN_PIECES = ("publication", "series")
_ROLES_IN_THE_MUSIC = ("composer", "arranger", "lyricist", "librettist", "compiler", "dedicatee")


@dataclass(frozen=True)
class Offer:
    spec: FieldSpec
    row: Row
    why: str
    spans: tuple[Span, ...] = ()
    assumed: bool = False
    caution: str = ""
    # A guess, or one of two possibilities, so not accepted unless it is ticked.
    undecided: bool = False
    # What it contributes to the preferred title.
    proposal: Proposal | None = None
    # The reference that gives it, where the page does not.
    source: str = ""

    @property
    def id(self) -> str:
        """Names the value too, so that a tick never accepts something other than what stood beside it.

        A name keeps its tick when it gains a link. A guess that has been settled is a new offer, and so is ticked.
        """
        words = Row({part: self.row.text(part) for part in self.row}, undecided=str(self.undecided))
        return f"{self.spec.key}-{fingerprint([words])[:8]}"

    @property
    def unlisted_composer(self) -> str:
        """The full heading of a known composer whom neither our names nor the cache has."""
        agent = self.row.ref("agent")
        return agent.label if agent and not agent.uri and self.proposal and self.proposal.source else ""

    @property
    def rows(self) -> list[Row]:
        """As they are stored. What was only assumed stays marked until someone confirms it in the form."""
        is_assumed = self.assumed or bool(self.proposal and self.proposal.reason == Reason.IMPLIED)
        row = Row(self.row, derived="yes") if is_assumed and "derived" in self.spec.own_parts else self.row
        if self.source and "known" in self.spec.own_parts:
            row = Row(row, known=self.source)
        value = self.proposal.value if self.proposal else None
        if self.spec.kind == "performers" and isinstance(value, Performer):
            return [row, *performer_rows([value])[1:]]
        return [row]

    @property
    def level(self) -> Level:
        if self.spec.kind == "contribution" and self.row.text("role") not in _ROLES_IN_THE_MUSIC:
            return Level.INSTANCE
        return Level(self.spec.levels[0])

    @property
    def name(self) -> str:
        """A piece goes by the name of its box."""
        if self.spec.key in (*IN_PIECES, "contribution"):
            return next(str(part.label) for part in self.spec.parts if part.name in self.row)
        return self.spec.name

    @property
    def shown(self) -> str:
        if self.spec.key == "series":
            return self.row.text() or self.row.text("number")
        return ", ".join(in_words(self.spec, [self.row, *self.rows[1:]])).removesuffix(":")


def values_at(level: Level, offers: Iterable[Offer]) -> Values:
    values: Values = {}
    for offer in offers:
        if offer.level == level:
            values.setdefault(offer.spec.key, []).extend(offer.rows)
    return values


def offers_from(reading: Reading, profile: Profile, composer: str) -> Iterator[Offer]:
    is_implied = any(one.kind == Kind.PERFORMER and one.reason == Reason.IMPLIED for one in reading.proposals)
    if reading.lineup.is_partial and not is_implied:
        why_partial = _("The page names only some of the performers, such as the accompaniment.")
        yield Offer(profile["performers"], Row(heading=MEDIUM, partial="yes"), why_partial)
    for proposal in reading.proposals:
        if proposal.kind not in _FIELDS:
            continue
        spec = profile[_FIELDS[proposal.kind]]
        row = row_for(proposal, spec)
        value = in_words(spec, [row])[0]
        sentence, assumed = why(proposal, value, composer), proposal.assumed
        agent = row.ref("agent")
        if agent and proposal.source:
            sentence += " " + _("The full name is from: %(source)s.") % {"source": proposal.source}
        if agent and agent.uri and not proposal.source:
            sentence, assumed = f"{sentence} {_('It is the only name known here that fits.')}", True
        elif agent and "id.loc.gov/" in agent.uri:
            sentence += " " + _("It is linked to the same name at the Library of Congress.")
        caution = thematic_misfit(value, [composer]) if proposal.kind == Kind.THEMATIC else ""
        source = proposal.source if proposal.reason == Reason.KNOWN else ""
        yield Offer(spec, row, sentence, proposal.spans, assumed, caution, proposal.doubtful, proposal, source)


def row_for(proposal: Proposal, spec: FieldSpec) -> Row:
    match proposal.value:
        case Performer() as performer:
            return performer_rows([performer])[0] if spec.kind == "performers" else term_row("medium", performer.term)
        case Key() as key:
            return term_row("key", key.label)
        case Name(inverted=name, role=role):
            return Row(agent=known_name(name) or Ref(name), role=shipped_ref("role", role))
        case StandardNumber():
            return Row(text=re.sub(r"(?i)^IS[BM]N(-?1[03](?=[: ]))?[ :]*", "", proposal.words))
        case str(text) if proposal.kind == Kind.COUNTRY:
            return Row(place=shipped_ref("place", text))
        case str(text) if proposal.kind in _PARTS:
            return Row({_PARTS[proposal.kind]: text})
        case text:
            return term_row(spec.list_key, str(text)) if spec.kind == "term" else Row(text=str(text))

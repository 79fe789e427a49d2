"""A proposal as a row of a field, ready to be accepted or left out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from catalog.editor.assist.reasons import why
from catalog.editor.autosave import in_words
from catalog.music.keys import Key
from catalog.music.medium import Performer
from catalog.music.proposals import Kind, Name, Proposal, Reason
from catalog.music.standard_numbers import StandardNumber
from catalog.music.text import fold
from catalog.music.titles import Reading
from catalog.music.words import Span
from catalog.records.agents import find_agents
from catalog.records.models import Resource
from catalog.records.warnings import thematic_misfit
from catalog.schema.description import Level, Ref, Row, fingerprint
from catalog.schema.headings import shipped_ref
from catalog.schema.music_rows import performer_rows, term_row
from catalog.schema.performers import MEDIUM
from catalog.schema.profile import FieldSpec, Profile
from vocab_cache.search import search_cached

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
}
_IMPRINT_PARTS = {Kind.PLACE: "place_text", Kind.DATE: "date"}
_ROLES_IN_THE_MUSIC = ("composer", "arranger", "lyricist", "librettist", "compiler", "dedicatee")


@dataclass(frozen=True)
class Offer:
    spec: FieldSpec
    row: Row
    why: str
    spans: tuple[Span, ...] = ()
    assumed: bool = False
    caution: str = ""
    # One of two possibilities, so not accepted unless it is ticked.
    undecided: bool = False
    # What it contributes to the preferred title.
    proposal: Proposal | None = None

    @property
    def id(self) -> str:
        """Names the value too, so that a tick never accepts something other than what stood beside it."""
        return f"{self.spec.key}-{fingerprint([self.row])[:8]}"

    @property
    def rows(self) -> list[Row]:
        """As they are stored. What was only assumed stays marked until someone confirms it in the form."""
        is_assumed = self.assumed or bool(self.proposal and self.proposal.reason == Reason.IMPLIED)
        row = Row(self.row, derived="yes") if is_assumed and "derived" in self.spec.own_parts else self.row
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
        """The pieces of an imprint are offered apart, each under the name of its box."""
        if self.spec.kind == "publication":
            return next(str(part.label) for part in self.spec.parts if part.name in self.row)
        return self.spec.name

    @property
    def shown(self) -> str:
        return ", ".join(in_words(self.spec, [self.row, *self.rows[1:]])).removesuffix(":")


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
        if (agent := row.ref("agent")) and agent.uri:
            sentence, assumed = f"{sentence} {_('It is the only name known here that fits.')}", True
        caution = thematic_misfit(value, [composer]) if proposal.kind == Kind.THEMATIC else ""
        yield Offer(spec, row, sentence, proposal.spans, assumed, caution, proposal=proposal)


def row_for(proposal: Proposal, spec: FieldSpec) -> Row:
    match proposal.value:
        case Performer() as performer:
            return performer_rows([performer])[0] if spec.kind == "performers" else term_row("medium", performer.term)
        case Key() as key:
            return term_row("key", key.label)
        case Name(inverted=name, role=role):
            return Row(agent=_known_name(name) or Ref(name), role=shipped_ref("role", role))
        case StandardNumber():
            return Row(text=re.sub(r"(?i)^IS[BM]N(-?1[03](?=[: ]))?[ :]*", "", proposal.words))
        case str(text) if proposal.kind in _IMPRINT_PARTS:
            return Row({_IMPRINT_PARTS[proposal.kind]: text})
        case text:
            return term_row(spec.list_key, str(text)) if spec.kind == "term" else Row(text=str(text))


def _known_name(name: str) -> Ref | None:
    """The one heading, among our own names, our composers and the cache, that is this name but for its dates."""

    def without_dates(heading: str) -> str:
        return fold(re.split(r"[(\d]", heading)[0])

    if "," not in name:
        return None
    known = [Ref(agent.name, agent.path, agent.type) for agent in find_agents(name)[:20]]
    works = Resource.objects.live().filter(level=Level.WORK, byline__startswith=name).select_related("working")
    for work in works[:20]:
        for row in work.draft.rows("contribution"):
            agent = row.ref("agent")
            if agent and agent.uri:
                known.append(agent)
    known += [Ref(hit.label, hit.uri, hit.type) for hit in search_cached("agent", name)]
    fitting = [ref for ref in known if without_dates(ref.label) == without_dates(name)]
    headings = {fold(ref.label) for ref in fitting}
    return fitting[0] if len(headings) == 1 else None

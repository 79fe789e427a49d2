"""Reads a title, or a whole title page, into proposals for a record."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from catalog.music.catalogues import catalogues_of
from catalog.music.forms import all_forms
from catalog.music.keys import Key
from catalog.music.lineups import NOBODY, Lineup
from catalog.music.medium import Performer
from catalog.music.preferred_titles import build_preferred_title
from catalog.music.proposals import Kind, Name, Proposal, Reason, Value, propose
from catalog.music.title_page import heading, imprint, layout, names, scoring, tonality, work_numbers
from catalog.music.title_page.completeness import find_lineup
from catalog.music.title_page.consequences import with_consequences
from catalog.music.title_page.sources import find_sources
from catalog.music.title_page.transcription import transcribe
from catalog.music.tokenised_text import Phrase, TokenisedText
from catalog.music.words import Span

_ORDER = {kind: place for place, kind in enumerate(Kind)}


@dataclass(frozen=True, slots=True)
class Reading:
    proposals: tuple[Proposal, ...] = ()
    distinctive_title: str = ""  # empty when the title only names a form
    part: str = ""  # "Air" in "Air from the Suite no. 3"
    joins_forms: bool = False  # "Prelude and fugue"
    lineup: Lineup = NOBODY  # the performers that can be recorded without asking anyone

    def values[T](self, kind: Kind, of_type: type[T]) -> list[T]:
        return [p.value for p in self.proposals if p.kind == kind and isinstance(p.value, of_type)]

    def text(self, kind: Kind) -> str | None:
        return next(iter(self.values(kind, str)), None)

    @property
    def key(self) -> Key | None:
        return next(iter(self.values(Kind.KEY, Key)), None)

    @property
    def arranged(self) -> bool:
        return any(self.values(Kind.ARRANGED, bool))

    @property
    def preferred_title(self) -> str | None:
        return build_preferred_title(
            form=self.text(Kind.FORM) or "",
            distinctive_title=self.distinctive_title,
            performers=self.values(Kind.PERFORMER, Performer),
            original_medium=self.values(Kind.ORIGINAL_MEDIUM, Performer),
            serial=self.text(Kind.SERIAL) or "",
            opus=self.text(Kind.OPUS) or "",
            thematic=self.values(Kind.THEMATIC, str),
            key=self.key,
            part=self.part,
            arranged=self.arranged,
            needs_additions=self.joins_forms,
        )

    def summary(self) -> dict[str, object]:
        """The answer of `read-title --json`. Its medium holds only the performers that the title names."""
        named = [p.value for p in self.proposals if p.kind == Kind.PERFORMER and p.reason != Reason.IMPLIED]
        return {
            "form": self.text(Kind.FORM),
            "key": self.key.label if self.key else None,
            "opus": self.text(Kind.OPUS),
            "serial": self.text(Kind.SERIAL),
            "thematic": self.values(Kind.THEMATIC, str),
            "medium": [in_summary(p) for p in named if isinstance(p, Performer)],
            "arranged": self.arranged,
            "preferred_title": self.preferred_title,
        }


def in_summary(performer: Performer) -> dict[str, object]:
    entry: dict[str, object] = {"term": performer.term, "count": performer.count}
    if performer.most:
        entry["most"] = performer.most
    return entry


def read_title(text: str, composer: str = "") -> Reading:
    """`composer`, a heading or a plain name, settles whose thematic catalogue a letter stands for."""
    tokenised = TokenisedText(text)
    breaks = [index for index, word in enumerate(tokenised.words) if "\n" in word.gap or not index]
    lines = [range(start, stop) for start, stop in pairwise([*breaks, tokenised.size])]

    found = list(imprint.find_imprint(tokenised, lines))
    apart = tokenised.taken.copy()
    sources = _take_sources(tokenised)
    found += _if_they_agree(work_numbers.find_opus(tokenised))
    in_title = tokenised.taken.copy()
    found += once_each(names.find_names(tokenised, lines))
    return _read_music(tokenised, composer, found, sources, apart, in_title)


def read_music(text: str, composer: str, outside_title: Iterable[Span]) -> Reading:
    """For a page whose names and imprint have been blanked out, and whose title has been found."""
    tokenised = TokenisedText(text)
    apart = tokenised.taken.copy()
    for start, end in outside_title:
        for index, word in enumerate(tokenised.words):
            apart[index] = apart[index] or start <= word.start < end
    sources = _take_sources(tokenised)
    found = _if_they_agree(work_numbers.find_opus(tokenised))
    return _read_music(tokenised, composer, found, sources, apart, tokenised.taken.copy(), is_page=True)


def _take_sources(tokenised: TokenisedText) -> list[range]:
    sources = find_sources(tokenised)
    for source in sources:
        tokenised.take(source.start, source.stop)
    return sources


def _read_music(
    tokenised: TokenisedText,
    composer: str,
    found: list[Proposal],
    sources: list[range],
    apart: list[bool],
    in_title: list[bool],
    *,
    is_page: bool = False,
) -> Reading:
    """`apart` marks the words that belong to no title. Of the others that are taken, only those `in_title` may."""
    found += once_each(layout.find_formats(tokenised))
    apart = [aside or (taken and not kept) for aside, taken, kept in zip(apart, tokenised.taken, in_title, strict=True)]

    composers = (p.value.inverted for p in found if isinstance(p.value, Name) and p.value.role == "composer")
    found += once_each(work_numbers.find_thematic(tokenised, catalogues_of(composer or next(composers, ""))))
    found += _if_they_agree(work_numbers.find_part_numbers(tokenised))
    found += _if_they_agree(tonality.find_keys(tokenised))
    found += _if_they_agree(work_numbers.find_serial(tokenised))
    lists = scoring.find_lists(tokenised)

    musical = bool(lists) or any(p.kind in (Kind.OPUS, Kind.KEY, Kind.THEMATIC, Kind.FORMAT) for p in found)
    head = heading.find_heading(tokenised, apart, sources)
    distinctive, part, form_words = _name_the_work(tokenised, head, musical) if head else ("", "", [])
    if head and (distinctive or form_words):
        title = transcribe(tokenised, head.start, head.stop)
        found.append(propose(tokenised, Kind.TITLE, title, head.start, head.stop, Reason.POSITION))
    form = all_forms()[form_words[0].value] if form_words else None
    found += once_each(_forms_and_genres(tokenised, form_words))

    arrangement = scoring.find_arrangement(tokenised, lists, is_page or musical or bool(form))
    found += scoring.propose_performers(tokenised, lists, form, arrangement)
    if arrangement:
        language = tokenised.likeliest(arrangement.senses).language
        found.append(propose(tokenised, Kind.ARRANGED, True, arrangement.start, arrangement.stop, language=language))
    if form and not distinctive and not arrangement:
        found += scoring.usual_companions(tokenised, lists, form_words[0])
        part = part or heading.find_movement(tokenised)
    found = with_consequences(found, form, named_by_form=not distinctive)
    return Reading(in_order(found), distinctive, part, len(form_words) > 1, find_lineup(tokenised, lists, found, form))


def read_name(text: str) -> str:
    """A person's name with the surname first. What is already so, or is more than one name, stays as it is."""
    return names.inverted(TokenisedText(text)) or text


def _name_the_work(tokenised: TokenisedText, head: heading.Heading, musical: bool) -> tuple[str, str, list[Phrase]]:
    """The distinctive title, the part, and the words for the form."""
    if head.forms:
        if len(head.forms) == 1 and all_forms()[head.forms[0].value].can_be_title:
            return "", "", head.forms
        start = head.forms[0].start if len(head.forms) > 1 else head.start
        stop = head.name_stop if len(head.forms) > 1 or head.forms[0].value != "Methods" else head.stop
        return transcribe(tokenised, start, stop), "", head.forms
    for link in tokenised.every("excerpt"):
        if head.start < link.start <= head.stop and (whole := heading.generic_forms(tokenised, link.stop)):
            if len(whole) == 1 and musical and all_forms()[whole[0].value].can_be_title:
                return "", transcribe(tokenised, head.start, link.start), whole
            break
    form = heading.find_form(tokenised, head, musical)
    words = range(head.start, head.stop)
    says_more = any(not tokenised.taken[index] and tokenised.words[index].text[0].isalnum() for index in words)
    return transcribe(tokenised, head.start, head.stop) if says_more else "", "", [form] if form else []


def _forms_and_genres(tokenised: TokenisedText, form_words: list[Phrase]) -> Iterator[Proposal]:
    for word in form_words:
        sense = tokenised.likeliest(word.senses)
        form = all_forms()[sense.value]
        if word is form_words[0]:
            yield propose(tokenised, Kind.FORM, form.name, word.start, word.stop, language=sense.language)
        if form.genre:
            reason = Reason.WORD if form.genre.startswith(form.name) else Reason.IMPLIED
            yield propose(tokenised, Kind.GENRE, form.genre, word.start, word.stop, reason, sense.language)


def in_order(proposals: Iterable[Proposal]) -> tuple[Proposal, ...]:
    return tuple(sorted(proposals, key=lambda proposal: _ORDER[proposal.kind]))


def once_each(proposals: Iterable[Proposal]) -> list[Proposal]:
    """A value that the page repeats is proposed once, with all its places."""
    groups: dict[tuple[Kind, Value], list[Proposal]] = {}
    for proposal in proposals:
        groups.setdefault((proposal.kind, proposal.value), []).append(proposal)
    distinct = []
    for group in groups.values():
        if len(group) == 1:
            distinct.append(group[0])
        else:
            surest = min(group, key=lambda p: (p.doubtful, p.assumed))
            distinct.append(replace(surest, spans=tuple(p.spans[0] for p in group)))
    return distinct


def _if_they_agree(proposals: Iterable[Proposal]) -> list[Proposal]:
    """Two keys or two opus numbers mean several works, and then neither is the record's."""
    distinct = once_each(proposals)
    if len(distinct) == 2:
        # "In D" beside "D minor", or "op. 27" beside "op. 27, no. 2", is the same thing said less fully.
        for brief, full in (distinct, distinct[::-1]):
            if isinstance(brief.value, Key) and isinstance(full.value, Key):
                if brief.assumed and not full.assumed and brief.value.tonic == full.value.tonic:
                    return [full]
            elif str(full.value).startswith(f"{brief.value},"):
                return [full]
    return distinct if len(distinct) == 1 else []

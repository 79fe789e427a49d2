"""Recovers the medium, key and numbers that an older record has only in its title or subject headings."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from catalog.formats.marc import headings, music, performers
from catalog.formats.marc.draft import Draft, Rule, Stage
from catalog.formats.marc.performer_words import lineup_in
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import texts, tidy, trim
from catalog.music.forms import all_forms
from catalog.music.lexicon import lexicon
from catalog.music.lineups import NOBODY, Lineup, completes, is_within
from catalog.music.medium import Performer, is_vocal
from catalog.music.proposals import Kind
from catalog.music.titles import read_title
from catalog.music.words import split_words
from catalog.schema.performers import only_medium

_LONGEST_TITLE = 600
_MOST_SUBJECTS = 50
_NUMBERS = {Kind.SERIAL: "work.serial_number", Kind.OPUS: "work.opus_number", Kind.THEMATIC: "work.thematic_number"}
_TELLING = frozenset(("performers", "modes", "accidentals", "opus", "number", "ordinals", "hands"))
_KEY_OR_VOICES = re.compile(
    r"\b(?i:in|en|em|ex|key of|σε|в) \[?(?:[A-Ha-h](?:[eib♭♯#]?s?)|(?i:ut|d[oó]|r[eé]|mi|f[aá]|sol|l[aá]|si)"
    r"|[^\0-\x7f]{2,3})\b"
    r"|\b[SMATB][., ]{0,2}[SMATB][., ]{0,2}[SMATB.]|\b[IVX]{2}| [IVX]\b(?![ '’])"
)
_PIECES = "work.has_part"


class _Facts(NamedTuple):
    lineup: Lineup
    original: tuple[Performer, ...]
    is_arranged: bool
    key: str
    numbers: tuple[tuple[str, str], ...]


def from_title(tags: str, codes: str, name: str = "Title") -> Rule:
    def read(draft: Draft, field: Field) -> None:
        if draft.is_music and not draft.is_own and (codes != "a" or "," in field.first("a")[:-1]):
            recover_from_title(draft, " : ".join([text.rstrip(" :/=;") for text in texts(field, codes)]))

    targets = f"work.performers work.original_medium work.key {music.NUMBERS}"
    return Rule(tags, name, read, {codes: targets}, Stage.TITLES, "Marked as derived, where nothing else gives them")


def recover_from_title(draft: Draft, title: str) -> None:
    """Adds, as derived, the performers, key and numbers that the title gives. What is stated stays as it is."""
    title = title[:_LONGEST_TITLE]
    if not _may_name_music(title):
        return
    facts = _facts(title, draft.creator)
    _recover_performers(draft, facts)
    # In an anthology, a key or a number is one piece's.
    if len({row.text("creator") for row in draft.rows.get(_PIECES, ())}) > 1:
        return
    headings.add_key(draft, facts.key)
    stated = set(draft.rows) if facts.numbers else ()
    for target, number in facts.numbers:
        if target not in stated:
            draft.add_text(target, number, derived="yes")


def from_subject(tags: str) -> Rule:
    def read(draft: Draft, field: Field) -> None:
        if draft.record.leader[6] not in "cd" or draft.is_own:
            return
        earlier = _derived_lineup(draft)
        if performers.TARGET in draft.rows and not earlier:
            return
        own = _in_heading(field.first("a"))
        if not own.performers:
            return
        named = {_in_heading(other.first("a")) for other in draft.tagged(field.tag)[:_MOST_SUBJECTS]} - {NOBODY}
        if earlier and not earlier.is_partial:
            if not any(is_within(one, earlier) for one in named):
                _doubt_performers(draft)
        # Headings that differ are for different pieces, or for an original and its arrangement.
        elif named == {own} and (not earlier or completes(own, earlier)):
            _set_performers(draft, own)

    remark = "Marked as derived, where nothing else gives them and the headings agree"
    return Rule(tags, "Medium in a subject", read, {"a": performers.TARGET}, Stage.SUBJECTS, remark)


def _may_name_music(title: str) -> bool:
    """Most titles name no performer, key or number, and reading one costs more than the rest of its record."""
    return any(map(_is_telling, title.split())) or bool(_KEY_OR_VOICES.search(title))


@lru_cache(maxsize=50_000)
def _is_telling(token: str) -> bool:
    words, compound_ends = _telling_words()
    return any(
        word.folded in words or word.text[0].isdigit() or word.folded[4:].endswith(compound_ends)
        for word in split_words(token)
    )


@cache
def _telling_words() -> tuple[frozenset[str], tuple[str, ...]]:
    """Of a phrase, its longest word will do."""
    phrases = lexicon().phrases
    groups = {form.name for form in all_forms().values() if form.players}
    telling = (
        phrase
        for phrase, kinds in phrases.items()
        if not _TELLING.isdisjoint(kinds) or ("forms" in kinds and kinds["forms"][0].value in groups)
    )
    ends = tuple(phrase for phrase, kinds in phrases.items() if "compound_ends" in kinds)
    return frozenset(max(phrase.split(), key=len) for phrase in telling), ends


def _recover_performers(draft: Draft, facts: _Facts) -> None:
    earlier = _derived_lineup(draft)
    if earlier and facts.lineup.performers:
        _revise_performers(draft, earlier, facts)
    elif facts.lineup.performers and performers.TARGET not in draft.rows and not _repeats_original(draft, facts):
        _set_performers(draft, facts.lineup)
    if headings.ORIGINAL_MEDIUM not in draft.rows:
        headings.add_original_medium(draft, performers.rows_of(draft, facts.original))


def _revise_performers(draft: Draft, earlier: Lineup, facts: _Facts) -> None:
    """The heading has named performers. The title may count them, name more, or be that of an arrangement."""
    rows = draft.rows[performers.TARGET]
    if facts.is_arranged and not draft.is_arranged and not is_within(earlier, facts.lineup):
        if headings.ORIGINAL_MEDIUM not in draft.rows:
            headings.add_original_medium(draft, rows)
        _set_performers(draft, facts.lineup)
    elif earlier.is_partial and completes(facts.lineup, earlier):
        _set_performers(draft, facts.lineup)
    else:
        counts = {one.term: one.how_many for one in facts.lineup.performers if one.how_many.least > 1}
        for row in rows:
            if row.text("count") == "?" and row.text("medium") in counts:
                row["count"] = str(counts[row.text("medium")])
        if not is_within(facts.lineup, earlier):
            _doubt_performers(draft)


def _doubt_performers(draft: Draft) -> None:
    """Other words of the record name someone whom the list lacks."""
    performers.add_performers(draft, draft.rows.pop(performers.TARGET), partial=True)


def _derived_lineup(draft: Draft) -> Lineup | None:
    """What an earlier heading or title gave."""
    medium = only_medium(draft.rows.get(performers.TARGET, ()))
    return Lineup(tuple(medium.performers), medium.is_partial) if medium and medium.is_derived else None


def _set_performers(draft: Draft, lineup: Lineup) -> None:
    draft.rows.pop(performers.TARGET, None)
    rows = performers.rows_of(draft, lineup.performers)
    performers.add_performers(draft, rows, derived=True, partial=lineup.is_partial)


def _repeats_original(draft: Draft, facts: _Facts) -> bool:
    """The title of an arrangement may well name the performers of the original, as that of a reduction does."""
    if not draft.is_arranged or facts.is_arranged:
        return False
    terms = {one.term for one in facts.lineup.performers}
    has_soloist = len(terms) == 2 and not any(map(is_vocal, terms)) and bool(terms & {"orchestra", "band"})
    return has_soloist or terms == {row.text("term") for row in draft.rows.get(headings.ORIGINAL_MEDIUM, ())}


@lru_cache(maxsize=4096)
def _facts(title: str, composer: str) -> _Facts:
    reading = read_title(title, composer)
    return _Facts(
        reading.lineup,
        tuple(reading.values(Kind.ORIGINAL_MEDIUM, Performer)),
        reading.arranged,
        reading.key.label if reading.key else "",
        tuple((target, text) for kind, target in _NUMBERS.items() for text in reading.values(kind, str)),
    )


@lru_cache(maxsize=4096)
def _in_heading(heading: str) -> Lineup:
    """LCSH has "Sonatas (Violin and piano)" and "Flute and harp music", and RAMEAU "Flûte et harpe, Musique de"."""
    heading = trim(tidy(heading[:200])).removesuffix(", Arranged")
    if found := re.fullmatch(r"(.*)(?: music|, Musique d[e'])(?: \((.*)\))?", heading):
        words = found[2] if found[2] and not found[2][0].isdigit() else f"{found[1]} {found[2] or ''}"
        return lineup_in(words.strip(), None)
    found = re.fullmatch(r"[^()]*\((.*)\)", heading)
    lineup = lineup_in(found[1], None) if found else NOBODY
    # In "Cantatas (High voice)" the heading leaves out the accompaniment.
    if len(lineup.performers) == 1 and lineup.performers[0].term.endswith(" voice"):
        return lineup._replace(is_partial=True)
    return lineup

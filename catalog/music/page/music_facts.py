"""What the page says of the music itself. The reader of titles does it, on a copy in which all else is blank."""

from dataclasses import replace

from catalog.music.forms import find_form
from catalog.music.medium import Performer, is_ensemble, is_vocal
from catalog.music.numerals import numeral_at
from catalog.music.page.lines import LineKind
from catalog.music.page.page import Page
from catalog.music.page.performers import with_settled_performers
from catalog.music.page.title_lines import Titles
from catalog.music.proposals import Kind, Proposal, Reason, propose
from catalog.music.title_page.transcription import transcribe
from catalog.music.titles import Reading, read_music
from catalog.music.words import Span

_OF_THE_MUSIC = (LineKind.TITLE, LineKind.PARALLEL_TITLE, LineKind.SUBTITLE, LineKind.SCORING, LineKind.CREDIT)


def read_music_facts(page: Page, titles: Titles, composer: str) -> Reading:
    reading = read_music(_blanked(page, titles), composer, _outside_title(page, titles))
    proposals = [proposal for proposal in reading.proposals if proposal.kind != Kind.TITLE]
    distinctive = reading.distinctive_title
    title = _title(page, titles, reading)
    if title and _is_sung_form_without_singers(reading):
        proposals = [proposal for proposal in proposals if proposal.kind not in (Kind.FORM, Kind.GENRE)]
        distinctive = page.text_of(range(titles.main.start, _end_of_name(page, titles.main)))
    elif title and not distinctive and not reading.text(Kind.FORM):
        distinctive = str(title.value)
    proposals = with_settled_performers(page, titles, proposals) + ([title] if title else [])
    if not reading.text(Kind.PART_NUMBER):
        proposals += _volume_in_several_languages(page)
    covered = title.spans[0][1] if title else 0
    for kind, each in ((Kind.PARALLEL_TITLE, titles.parallel), (Kind.SUBTITLE, titles.subtitles)):
        for words in each:
            if page.tokenised.words[words.start].start >= covered or words.start < titles.main.start:
                text = transcribe(page.tokenised, words.start, words.stop)
                proposals.append(propose(page.tokenised, kind, text, words.start, words.stop, Reason.POSITION))
    return replace(reading, proposals=tuple(proposals), distinctive_title=distinctive)


def _blanked(page: Page, titles: Titles) -> str:
    """Every character keeps its place, and the lines of the title are joined."""
    tokenised = page.tokenised
    letters = list(tokenised.text)
    blanks = [line.span for line in page.lines if line.kind not in _OF_THE_MUSIC]
    blanks += [tokenised.span(words.start, words.stop) for words in page.hidden if words]
    for start, end in blanks:
        letters[start:end] = [letter if letter == "\n" else " " for letter in letters[start:end]]
    for line in page.of_kind(LineKind.SCORING):
        # In "Hohe Stimme (Original)" only the key is the original one.
        if (word := tokenised.before(line.words.stop, "originally")) and word.start > line.words.start:
            start, end = tokenised.span(word.start, word.stop)
            letters[start:end] = " " * (end - start)
        # "Klavierauszug vom Komponisten" states a format, whatever follows it.
        if (word := tokenised.at(line.words.start, "formats")) and word.stop < line.words.stop:
            following = tokenised.words[word.stop]
            if not tokenised.starts(word.stop, "for", "with", "and", "performers") and following.gap == " ":
                letters[following.start - 1] = ","
                if len(following.text) == 1:
                    letters[following.start] = ","
    # A list of performers must not run on into a parallel title.
    for line in page.of_kind(LineKind.PARALLEL_TITLE):
        if line.span[0]:
            letters[line.span[0] - 1] = ";"
    joins = [tokenised.span(titles.main.start, titles.main.stop)] if titles.main else []
    for line in page.of_kind(LineKind.SCORING):
        below = page.neighbour(line, 1)
        is_open = any(tokenised.before(line.words.stop, kind) for kind in ("for", "and", "or", "articles", "in_key"))
        if below and below.kind == LineKind.SCORING and (is_open or tokenised.starts(below.words.start, "and", "or")):
            joins.append((line.span[1], below.span[0]))
    for start, end in joins:
        letters[start:end] = [" " if letter == "\n" else letter for letter in letters[start:end]]
    return "".join(letters)


def _outside_title(page: Page, titles: Titles) -> list[Span]:
    if not titles.main:
        return [(0, len(page.tokenised.text))]
    outside = [(0, page.tokenised.words[titles.main.start].start)]
    outside += [page.tokenised.span(words.start, words.stop) for words in titles.parallel]
    for line in page.lines:
        if line.words.start >= titles.main.stop and line.kind != LineKind.SCORING:
            return [*outside, (line.span[0], len(page.tokenised.text))]
    return outside


def _title(page: Page, titles: Titles, reading: Reading) -> Proposal | None:
    """A title that only names a form goes on with its performers, key and numbers."""
    if not titles.main:
        return None
    words = titles.main
    whole = propose(
        page.tokenised,
        Kind.TITLE,
        transcribe(page.tokenised, words.start, words.stop),
        words.start,
        words.stop,
        Reason.POSITION,
    )
    read = next((proposal for proposal in reading.proposals if proposal.kind == Kind.TITLE), None)
    if not read or read.spans[0][0] != whole.spans[0][0]:
        return whole
    if read.spans[0][1] >= whole.spans[0][1]:
        return read
    # What the reader left off is kept, unless it is only facts of the music: "Syrinx pour flûte".
    facts = [
        span for one in reading.proposals if one.kind not in (Kind.TITLE, Kind.FORM, Kind.GENRE) for span in one.spans
    ]
    rest = [index for index in words if page.tokenised.words[index].start >= read.spans[0][1]]
    for index in rest:
        word = page.tokenised.words[index]
        is_fact = any(start <= word.start < end for start, end in facts)
        if not is_fact and not page.tokenised.starts(index, "for", "with", "and", "in_key", "articles", "solo"):
            return whole
    return read if page.tokenised.starts(rest[0], "for", "opus", "with") or page.tokenised.parted(rest[0]) else whole


def _is_sung_form_without_singers(reading: Reading) -> bool:
    """Grieg's Arietta for piano is no aria."""
    form = find_form(reading.text(Kind.FORM) or "")
    performers = reading.values(Kind.PERFORMER, Performer)
    is_played = bool(performers) and not any(is_vocal(one.term) or is_ensemble(one.term) for one in performers)
    is_accompaniment = reading.lineup.is_partial and len(performers) == 1 and form and form.name == "Songs"
    return bool(
        form and form.sung and is_played and not (reading.arranged or reading.distinctive_title or is_accompaniment)
    )


def _end_of_name(page: Page, words: range) -> int:
    form = page.first(words, "forms")
    return form.stop if form else words.stop


def _volume_in_several_languages(page: Page) -> list[Proposal]:
    """ "Band I / Volume I" is one volume."""
    found = []
    for line in page.of_kind(LineKind.SCORING):
        for word in page.phrases(line.words, "volume"):
            if (numeral := numeral_at(page.tokenised, word.stop)) and numeral.stop <= line.words.stop:
                found.append((numeral.value, range(word.start, numeral.stop)))
    if len({number for number, _words in found}) != 1:
        return []
    words = found[0][1]
    return [propose(page.tokenised, Kind.PART_NUMBER, page.text_of(words), words.start, words.stop)]

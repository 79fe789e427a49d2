"""What a work's heading says of the music, where no field of its own has said it."""

from functools import lru_cache

from catalog.formats.marc import music, performers
from catalog.formats.marc.draft import Draft
from catalog.formats.marc.performer_words import read_words
from catalog.music.forms import Form, find_form
from catalog.music.lineups import NOBODY, Lineup, read_lineup
from catalog.music.proposals import Kind
from catalog.music.titles import read_title
from catalog.music.tokenised_text import TokenisedText
from catalog.schema.description import Row

ORIGINAL_MEDIUM = "work.original_medium"
_LONGEST_WORDS = 200


def add_medium(draft: Draft, title: str, medium: str) -> None:
    """The heading of an arrangement names the performers of the original."""
    target = ORIGINAL_MEDIUM if draft.is_arranged else performers.TARGET
    if not medium or target in draft.rows:
        return
    rows, is_partial = read_words(draft, medium, _form_of(title[:_LONGEST_WORDS]))
    if draft.is_arranged:
        add_original_medium(draft, rows)
    else:
        performers.add_performers(draft, rows, derived=True, partial=is_partial)


def add_original_medium(draft: Draft, rows: list[Row]) -> None:
    for row in rows:
        if "medium" in row:
            draft.add(ORIGINAL_MEDIUM, Row(term=row["medium"], derived="yes"))


def add_arrangement(draft: Draft, statement: str) -> None:
    """UNIMARC's headings may say whom it is for: "Arr. pour voix et guitare"."""
    if statement and performers.TARGET not in draft.rows:
        lineup = _arranged_for(statement[:_LONGEST_WORDS])
        rows = performers.rows_of(draft, lineup.performers)
        performers.add_performers(draft, rows, derived=True, partial=lineup.is_partial)


def add_key(draft: Draft, key: str) -> None:
    if key and "work.key" not in draft.rows:
        music.add_keys(draft, key, derived="yes")


def add_numbers(draft: Draft, numbers: str) -> None:
    if numbers and (draft.is_music or draft.record.leader[6] in "xz"):
        stated = set(draft.rows)
        for target, number in music.work_numbers(numbers, draft.creator):
            if target not in stated:
                draft.add_text(target, number, derived="yes")


@lru_cache(maxsize=2048)
def _form_of(title: str) -> Form | None:
    return find_form(read_title(title).text(Kind.FORM) or "")


@lru_cache(maxsize=1024)
def _arranged_for(statement: str) -> Lineup:
    tokenised = TokenisedText(statement)
    intro = next(iter(tokenised.every("for")), None)
    return read_lineup(tokenised.text[tokenised.words[intro.start].start :]) if intro else NOBODY

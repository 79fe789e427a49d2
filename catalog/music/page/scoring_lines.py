"""Lines that only say who performs, in which key, under which number, or in what format."""

import re

from catalog.music.catalogues import catalogues_by_letters
from catalog.music.forms import all_forms
from catalog.music.numbers import thematic_at
from catalog.music.page.page import Line, Page
from catalog.music.words import roman_value

_FACTS = ("performers", "opus", "number", "volume", "formats", "modes", "hands", "unaccompanied", "accompaniment")
_BETWEEN_FACTS = (
    *("for", "with", "and", "or", "attach", "articles", "in_key", "notes", "accidentals", "cardinals", "ordinals"),
    *("solo", "optional", "filler", "posthumous", "number_letters", "version", "divisi", "voice_parts", "part_name"),
    *("ordinal_ending", "chorus_kinds", "originally", "stock", "doubling", "hand_counts"),
)
_VOICING = re.compile(r"[SMATB]{2,8}")


def is_scoring(page: Page, line: Line) -> bool:
    tokenised, words = page.tokenised, line.words
    if not words:
        return False
    start = tokenised.skip(words.start, "version", "originally")
    if (role := tokenised.at(start, "roles")) and role.value == "arranger":
        start = role.stop
    if tokenised.starts(start, "for", "with"):
        follows = range(start + 1, min(start + 5, words.stop))
        if page.first(follows, "performers", "accompaniment") or any(_is_voicing(page, index) for index in follows):
            return True
    if names_a_form(page, line):
        return False
    stated_format = tokenised.before(words.stop, "formats")
    if stated_format and len(words) < 5 and not page.first(words, "articles", "runs_on"):
        return True
    has_fact = bool(page.first(words, *_FACTS)) or start > words.start
    for index in page.uncovered(range(start, words.stop), *_FACTS, *_BETWEEN_FACTS):
        word = tokenised.words[index]
        if word.folded in catalogues_by_letters() and thematic_at(tokenised, index):
            return index == words.start or has_fact
        if not (_is_voicing(page, index) or roman_value(word.text) or len(word.text) == 1):
            return tokenised.starts(words.start, "formats") and len(tokenised.words[words.start].text) > 5
        has_fact = True
    is_key = tokenised.starts(words.start, "in_key") and tokenised.starts(words.start + 1, "notes")
    return has_fact or is_key or bool(thematic_at(tokenised, words.start))


def names_a_form(page: Page, line: Line) -> bool:
    """As "Six Sonatas" and "Violin Concerto" do, which can be the whole title."""
    start = page.tokenised.skip(line.words.start, "cardinals", "ordinals", "performers", "stock", "and", "articles")
    start += page.tokenised.word(start).number is not None
    start = page.tokenised.skip(start, "ordinal_ending", "stock", "performers")
    form = page.first(range(line.words.start, min(start + 1, line.words.stop)), "forms")
    return bool(form and all_forms()[form.value].can_be_title)


def _is_voicing(page: Page, index: int) -> bool:
    return bool(_VOICING.fullmatch(page.tokenised.words[index].text))

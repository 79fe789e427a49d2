"""Whether some words are a person's name, and the heading that they make."""

import re
from dataclasses import dataclass
from enum import IntEnum

from catalog.music.page.page import Page
from catalog.music.proposals import Kind, Name, Proposal, Reason, propose
from catalog.music.repertoire.composers import PARTICLES, Composer, find_composer, given_names, is_composers_surname
from catalog.music.repertoire.tables import SOURCE
from catalog.music.text import fold
from catalog.music.titles import read_name
from catalog.music.tokenised_text import TokenisedText

_LIFE_DATES = re.compile(
    r"[ ,.]{0,3}\n?[(\[]? ?(?:(?:\*|b\.|born|geb\.|né en) ?(\d{4})"
    r"|(?:ca?\. ?)?(1[1-9]\d\d)\?? ?[-–—] ?(?:ca?\. ?)?[12]\d{3})"
)
_NOT_IN_A_NAME = ("forms", "for", "with", "opus", "formats", "roles", "volume", "collective", "modes", "publishing")
_SELDOM_IN_A_NAME = ("performers", "articles", "in_key", "and", "cardinals", "ordinals", "stock", "solo", "runs_on")
_LONGEST_NAME = 7
_GREEK = re.compile("[Ͱ-Ͽ]")


class Evidence(IntEnum):
    """That the words are a name."""

    CAPITALS = 1
    SURNAME = 2  # alone, and that of several composers
    GIVEN_NAME = 3
    INITIALS = 4  # or life dates
    FAMOUS_SURNAME = 5
    COMPOSER = 6


@dataclass(frozen=True)
class Person:
    words: range
    evidence: Evidence
    # In the nominative, as far as that can be told.
    spelling: str
    composer: Composer | None = None
    # One past the last word, or past the life dates that follow it.
    stop: int = 0


def person_at(page: Page, start: int, limit: int, *, is_genitive: bool = False) -> Person | None:
    """The longest name that begins at the word and ends before `limit`."""
    tokenised = page.tokenised
    limit = min(limit, start + _LONGEST_NAME)
    if start >= limit or not tokenised.words[start].text[0].isupper():
        return None
    # A known composer's name may hold any word.
    plain_stop = _end_of_name(tokenised, start, limit)
    for stop in range(limit, max(plain_stop, start), -1):
        is_whole = stop == limit or tokenised.parted(stop)
        if is_whole and tokenised.words[stop - 1].text[0].isupper():
            person = _person(page, range(start, stop), is_genitive)
            if person.composer:
                return person
    return _person(page, range(start, plain_stop), is_genitive) if plain_stop > start else None


def with_surname(page: Page, person: Person, of: Person) -> Person:
    """The Ruth of "Ruth and Thomas Martin"."""
    spelling = f"{person.spelling} {page.tokenised.words[of.words[-1]].text}"
    return Person(person.words, Evidence.GIVEN_NAME, spelling, None, person.stop)


def is_given_name(word: str) -> bool:
    return fold(word) in given_names()


def name_proposal(page: Page, person: Person, role: str, reason: Reason, *, doubtful: bool = False) -> Proposal:
    printed = page.text_of(person.words)
    known = person.composer if role == "composer" else None
    name = Name(printed, known.heading if known else _inverted(person.spelling), role)
    # Greek capitals have no accents, and a heading needs them.
    lacks_accents = not known and printed.isupper() and bool(_GREEK.search(printed))
    is_assumed = (reason == Reason.POSITION or person.spelling != printed) and not known
    proposal = propose(page.tokenised, Kind.NAME, name, person.words.start, person.words.stop, reason, "", is_assumed)
    return proposal.marked(source=SOURCE if known else "", doubtful=doubtful or lacks_accents)


def _end_of_name(tokenised: TokenisedText, start: int, limit: int) -> int:
    stop = start
    for index in range(start, limit):
        word, previous = tokenised.words[index], tokenised.word(index - 1)
        follows_initial = word.gap.strip() in (".", ".-") and len(previous.text) <= 4
        if not word.text[0].isalpha() or (index > start and tokenised.parted(index) and not follows_initial):
            break
        if _is_initial(tokenised, index) or (word.folded in PARTICLES and (index > start or word.text.istitle())):
            continue
        if word.text == "O" and tokenised.word(index + 1).gap in ("'", "’"):
            continue
        if not word.text[0].isupper() or len(word.text) == 1:
            break
        # After a forename, even March or Horn is a surname.
        lacks_surname = index > start and (follows_initial or is_given_name(previous.text)) and stop <= start + 1
        is_last = index + 1 == limit and lacks_surname
        if tokenised.starts(index, *_NOT_IN_A_NAME, *_SELDOM_IN_A_NAME) and not (is_last or is_given_name(word.text)):
            break
        stop = index + 1
    return stop


def _is_initial(tokenised: TokenisedText, index: int) -> bool:
    word = tokenised.words[index]
    is_short = len(word.text) == 1 or word.folded in ("th", "ph", "ch", "chr", "joh", "seb", "fr", "wm", "дж")
    return is_short and word.text[0].isupper() and tokenised.word(index + 1).gap.startswith(".")


def _person(page: Page, words: range, is_genitive: bool) -> Person:
    tokenised = page.tokenised
    dates = _LIFE_DATES.match(tokenised.text, tokenised.words[words[-1]].end)
    stop = words.stop
    while dates and stop < tokenised.size and tokenised.words[stop].start < dates.end():
        stop += 1
    printed = page.text_of(words)
    spelling = _nominative(tokenised, printed, is_genitive)
    born = int(dates[1] or dates[2]) if dates else None
    composer = find_composer(spelling, born) or find_composer(printed, born)
    first, *others = re.findall(r"\w+", spelling) or [""]
    if composer:
        evidence = Evidence.COMPOSER if others or dates else Evidence.FAMOUS_SURNAME
    elif dates or (others and any(_is_initial(tokenised, index) for index in words[:-1])):
        evidence = Evidence.INITIALS
    elif others and is_given_name(first):
        evidence = Evidence.GIVEN_NAME
    elif len(others) == 1 and is_given_name(others[0]) and _is_hungarian(tokenised, first, others[0]):
        evidence, spelling = Evidence.GIVEN_NAME, f"{others[0]} {first}"
    else:
        evidence = Evidence.SURNAME if is_composers_surname(spelling) else Evidence.CAPITALS
    return Person(words, evidence, spelling, composer, stop)


def _is_hungarian(tokenised: TokenisedText, surname: str, forename: str) -> bool:
    """Then the surname comes first, as it does elsewhere when it alone is in capitals."""
    likeliest = max(tokenised.votes, key=tokenised.votes.__getitem__, default="")
    return likeliest == "hu" or (surname.isupper() and not forename.isupper())


def _nominative(tokenised: TokenisedText, printed: str, is_genitive: bool) -> str:
    """Russian has the genitive after certain words. In Greek, only the forename tells."""
    is_greek = bool(_GREEK.search(printed))
    endings = tokenised.known.name_endings["el" if is_greek else "ru"]

    def declined(found: re.Match[str]) -> str:
        word = found[0].title()
        ending = next((old for old in endings if word.endswith(old) and len(word) > 3), None)
        word = word.removesuffix(ending) + endings[ending] if ending else word
        return given_names().get(fold(word), word) if is_greek else word

    changed = re.sub(r"\w+", declined, printed)
    if is_greek and not is_given_name(printed.split()[0]):
        is_genitive = is_genitive or is_given_name(changed.split()[0])
    elif is_greek:
        is_genitive = False
    return changed if is_genitive and not printed.isascii() else printed


def _inverted(spelling: str) -> str:
    inverted = read_name(spelling)
    forenames, _space, surname = spelling.rpartition(" ")
    if "," not in inverted and forenames:
        inverted = f"{surname}, {forenames}"
    return inverted.title() if inverted.isupper() else inverted

"""The words that describe another work, on which this one is built: "on a theme from the Sonata op. 26"."""

import re

from catalog.music.catalogues import catalogues_by_letters, catalogues_of
from catalog.music.forms import all_forms
from catalog.music.numbers import opus_at, thematic_at
from catalog.music.numerals import numeral_at
from catalog.music.tokenised_text import Phrase, TokenisedText

_BUILT_ON_OTHERS = ("Variations", "Fantasias", "Potpourris", "Rhapsodies", "Caprices", "Cadenzas")
# A tune is known by its name, and seldom by a number or a key.
_TUNES = ("Airs", "Chorales", "Dances", "Ballets")
# Not the colon of "Hob. XVI:52".
_ISBD_MARK = re.compile(r"[;=]|\s[:/]|[:/]\s")
_LEAD_ON = ("source", "theme", "excerpt", "articles", "indefinite", "by")
_CARRY_ON = ("theme", "excerpt", "articles", "indefinite", "forms", "opus", "number", "in_key", "notes")
_LONGEST = 40
_MOST_LINKS = 12


def find_sources(tokenised: TokenisedText) -> list[range]:
    """Only those that may have a number, key or performers of their own. "A theme by Haydn" has none."""
    sources: list[range] = []
    for link, start in _links(tokenised)[:_MOST_LINKS]:
        if sources and link < sources[-1].stop:
            continue
        clause = range(start, _end_of_clause(tokenised, start))
        if stop := _end_of_source(tokenised, link, clause):
            sources.append(range(start, stop))
    return sources


def _links(tokenised: TokenisedText) -> list[tuple[int, int]]:
    """Where each starts and stops."""
    links = [(word.start, word.stop) for word in tokenised.every("source") if word.start]
    cadenzas = [form for form in tokenised.every("forms") if form.value == "Cadenzas"]
    for word in (*cadenzas, *tokenised.every("reworking")):
        # "Kadenzen zu", "cadenzas for", "réminiscences de"
        if not tokenised.parted(word.stop) and tokenised.words[word.stop].text.islower():
            is_link = word.value == "Cadenzas" or tokenised.starts(word.stop, "by", "attach")
            if is_link and _names_a_form(tokenised, range(word.stop, _end_of_clause(tokenised, word.stop + 1))):
                links.append((word.stop, word.stop + 1))
    return sorted(links)


def _end_of_clause(tokenised: TokenisedText, start: int) -> int:
    stop = min(start + _LONGEST, tokenised.size)
    for index in range(start, stop):
        if _ISBD_MARK.search(tokenised.words[index].gap):
            return index
        role = tokenised.at(index, "roles")
        if role and role.value in ("arranger", "editor", "dedicatee"):
            return index
        if tokenised.parted(index) and tokenised.starts(index, "roles", "by", "formats"):
            return index
        if tokenised.on_new_line(index) and index > start:
            goes_on = any(tokenised.before(index, kind) for kind in _LEAD_ON)
            if not goes_on and not tokenised.starts(index, *_CARRY_ON):
                return index
    return stop


def _end_of_source(tokenised: TokenisedText, link: int, clause: range) -> int | None:
    first_fact = next((index for index in clause if _starts_a_fact(tokenised, index)), clause.stop)
    name, facts = range(clause.start, first_fact), range(first_fact, clause.stop)
    is_reworking = _follows_a_reworking(tokenised, link)
    if _names_a_form(tokenised, name) if is_reworking else _opens_with_one_work(tokenised, link, name):
        return _end_of_facts(tokenised, facts)
    if not facts or _starts_a_list(tokenised, first_fact):
        return None
    if _is_possessive(tokenised, first_fact - 1) or _is_numbered_in_a_catalogue_of(tokenised, name, facts):
        return _end_of_facts(tokenised, facts)
    if not is_reworking:
        return None  # "Sehnsucht nach dem Frühling, KV 596"
    if _is_any_theme(tokenised, name):
        is_theirs = bool(tokenised.before(first_fact, "forms")) and _has_credit(tokenised, facts)
    else:
        is_credited = _has_credit(tokenised, facts) and not _has_credit(tokenised, name)
        is_owned = any(_is_possessive(tokenised, index) for index in name)
        is_set_off = tokenised.parted(first_fact) and "(" not in tokenised.words[first_fact].gap
        is_theirs = is_credited or is_owned or not is_set_off
    return _end_of_facts(tokenised, facts) if is_theirs else None


def _end_of_facts(tokenised: TokenisedText, facts: range) -> int:
    """Once the other work has its number, further performers or a second opus are this one's."""
    is_numbered = False
    has_opus = False
    for index in facts:
        if _starts_a_list(tokenised, index):
            is_set_off = is_numbered or tokenised.parted(index)
            if is_set_off or not any(tokenised.before(index, kind) for kind in ("forms", "modes", "notes")):
                return index
        if opus_at(tokenised, index):
            if has_opus and not tokenised.before(index, "and"):
                return index
            has_opus = True
        is_numbered = is_numbered or has_opus or bool(thematic_at(tokenised, index))
    return facts.stop


def _starts_a_fact(tokenised: TokenisedText, index: int) -> bool:
    if _starts_a_list(tokenised, index) or opus_at(tokenised, index) or thematic_at(tokenised, index):
        return True
    if (sign := tokenised.at(index, "number")) and numeral_at(tokenised, sign.stop):
        return True
    if (intro := tokenised.at(index, "in_key")) and tokenised.starts(intro.stop, "notes"):
        return True
    note = tokenised.at(index, "notes")
    return bool(note and tokenised.starts(tokenised.skip(note.stop, "accidentals"), "modes"))


def _starts_a_list(tokenised: TokenisedText, index: int) -> bool:
    if tokenised.starts(index, "for", "with"):
        return True
    return tokenised.starts(index, "attach") and tokenised.word(index + 1).number is not None


def _names_a_form(tokenised: TokenisedText, name: range) -> bool:
    """ "Beethoven's Sonata" is one work, and "a waltz" is any."""
    for index in name:
        form = tokenised.at(index, "forms")
        if (
            form
            and not all_forms()[form.value].sung
            and form.value not in _TUNES
            and not _is_any(tokenised, name, form)
        ):
            return True
    return False


def _opens_with_one_work(tokenised: TokenisedText, link: int, name: range) -> bool:
    """Such as "after the Etude". "On" has other uses, so with no word for a reworking the form must be near."""
    if tokenised.word(link).gap.startswith(".") or not name or tokenised.parted(name.start):
        return False
    reach = _LONGEST if tokenised.starts(tokenised.skip(name.start, "articles", "indefinite"), "theme") else 4
    near = name[:reach]
    is_one = any(not form.senses[0].plural for index in near if (form := tokenised.at(index, "forms")))
    return is_one and _names_a_form(tokenised, near)


def _is_any(tokenised: TokenisedText, name: range, form: Phrase) -> bool:
    for index in reversed(range(name.start, form.start)):
        if tokenised.starts(index, "indefinite"):
            return True
        if tokenised.starts(index, "excerpt", "theme", "by", "attach"):
            break
    return False


def _is_any_theme(tokenised: TokenisedText, name: range) -> bool:
    """A theme, a tune or a poem, with no word on where it is from."""
    if any(tokenised.starts(index, "excerpt") for index in name):
        return False
    return tokenised.starts(name.start, "indefinite") or any(
        tokenised.starts(index, "theme", "roles") for index in name
    )


def _follows_a_reworking(tokenised: TokenisedText, link: int) -> bool:
    for index in range(max(link - _LONGEST, 0), link):
        form = tokenised.at(index, "forms")
        if tokenised.starts(index, "reworking") or (form and form.value in _BUILT_ON_OTHERS):
            return True
    return False


def _is_possessive(tokenised: TokenisedText, index: int) -> bool:
    """ "Chopin's", "Chopins"."""
    word = tokenised.word(index)
    if word.folded == "s":
        return word.gap in ("'", "’")
    return word.folded.endswith("s") and "composers" in tokenised.known.phrases.get(word.folded[:-1], ())


def _has_credit(tokenised: TokenisedText, words: range) -> bool:
    """ "De Chopin"."""
    for index in words:
        if _starts_a_list(tokenised, index):
            break
        if (word := tokenised.at(index, "by")) and word.stop in words and tokenised.words[word.stop].text.istitle():
            return True
    return False


def _is_numbered_in_a_catalogue_of(tokenised: TokenisedText, name: range, facts: range) -> bool:
    """In "on a theme by Mozart, K. 331" the number is Mozart's."""
    for index in facts:
        if not thematic_at(tokenised, index):
            continue
        meant = set(catalogues_by_letters().get(tokenised.words[index].folded, ()))
        for at in name:
            word = tokenised.words[at].text
            if word.istitle() and not meant.isdisjoint(catalogues_of(word) or catalogues_of(word.removesuffix("s"))):
                return True
    return False

"""The words that describe another work, on which this one is built: "on a theme from the Sonata op. 26"."""

import re

from catalog.music.catalogues import catalogues_by_letters, catalogues_of
from catalog.music.forms import all_forms
from catalog.music.numbers import opus_at, thematic_at
from catalog.music.numerals import numeral_at
from catalog.music.passage import Passage, Phrase

_BUILT_ON_OTHERS = ("Variations", "Fantasias", "Potpourris", "Rhapsodies", "Caprices", "Cadenzas")
# A tune is known by its name, and seldom by a number or a key.
_TUNES = ("Airs", "Chorales", "Dances", "Ballets")
# Not the colon of "Hob. XVI:52".
_ISBD_MARK = re.compile(r"[;=]|\s[:/]|[:/]\s")
_LEAD_ON = ("source", "theme", "excerpt", "articles", "indefinite", "by")
_CARRY_ON = ("theme", "excerpt", "articles", "indefinite", "forms", "opus", "number", "in_key", "notes")
_LONGEST = 40
_MOST_LINKS = 12


def find_sources(passage: Passage) -> list[range]:
    """Only those that may have a number, key or performers of their own. "A theme by Haydn" has none."""
    sources: list[range] = []
    for link, start in _links(passage)[:_MOST_LINKS]:
        if sources and link < sources[-1].stop:
            continue
        clause = range(start, _end_of_clause(passage, start))
        if stop := _end_of_source(passage, link, clause):
            sources.append(range(start, stop))
    return sources


def _links(passage: Passage) -> list[tuple[int, int]]:
    """Where each starts and stops."""
    links = [(word.start, word.stop) for word in passage.every("source") if word.start]
    cadenzas = [form for form in passage.every("forms") if form.value == "Cadenzas"]
    for word in (*cadenzas, *passage.every("reworking")):
        # "Kadenzen zu", "cadenzas for", "réminiscences de"
        if not passage.parted(word.stop) and passage.words[word.stop].text.islower():
            is_link = word.value == "Cadenzas" or passage.starts(word.stop, "by", "attach")
            if is_link and _names_a_form(passage, range(word.stop, _end_of_clause(passage, word.stop + 1))):
                links.append((word.stop, word.stop + 1))
    return sorted(links)


def _end_of_clause(passage: Passage, start: int) -> int:
    stop = min(start + _LONGEST, passage.size)
    for index in range(start, stop):
        if _ISBD_MARK.search(passage.words[index].gap):
            return index
        role = passage.at(index, "roles")
        if role and role.value in ("arranger", "editor", "dedicatee"):
            return index
        if passage.parted(index) and passage.starts(index, "roles", "by", "formats"):
            return index
        if passage.on_new_line(index) and index > start:
            goes_on = any(passage.before(index, kind) for kind in _LEAD_ON)
            if not goes_on and not passage.starts(index, *_CARRY_ON):
                return index
    return stop


def _end_of_source(passage: Passage, link: int, clause: range) -> int | None:
    first_fact = next((index for index in clause if _starts_a_fact(passage, index)), clause.stop)
    name, facts = range(clause.start, first_fact), range(first_fact, clause.stop)
    is_reworking = _follows_a_reworking(passage, link)
    if _names_a_form(passage, name) if is_reworking else _opens_with_one_work(passage, link, name):
        return _end_of_facts(passage, facts)
    if not facts or _starts_a_list(passage, first_fact):
        return None
    if _is_possessive(passage, first_fact - 1) or _is_numbered_in_a_catalogue_of(passage, name, facts):
        return _end_of_facts(passage, facts)
    if not is_reworking:
        return None  # "Sehnsucht nach dem Frühling, KV 596"
    if _is_any_theme(passage, name):
        is_theirs = bool(passage.before(first_fact, "forms")) and _has_credit(passage, facts)
    else:
        is_credited = _has_credit(passage, facts) and not _has_credit(passage, name)
        is_owned = any(_is_possessive(passage, index) for index in name)
        is_set_off = passage.parted(first_fact) and "(" not in passage.words[first_fact].gap
        is_theirs = is_credited or is_owned or not is_set_off
    return _end_of_facts(passage, facts) if is_theirs else None


def _end_of_facts(passage: Passage, facts: range) -> int:
    """Once the other work has its number, further performers or a second opus are this one's."""
    is_numbered = False
    has_opus = False
    for index in facts:
        if _starts_a_list(passage, index):
            is_set_off = is_numbered or passage.parted(index)
            if is_set_off or not any(passage.before(index, kind) for kind in ("forms", "modes", "notes")):
                return index
        if opus_at(passage, index):
            if has_opus and not passage.before(index, "and"):
                return index
            has_opus = True
        is_numbered = is_numbered or has_opus or bool(thematic_at(passage, index))
    return facts.stop


def _starts_a_fact(passage: Passage, index: int) -> bool:
    if _starts_a_list(passage, index) or opus_at(passage, index) or thematic_at(passage, index):
        return True
    if (sign := passage.at(index, "number")) and numeral_at(passage, sign.stop):
        return True
    if (intro := passage.at(index, "in_key")) and passage.starts(intro.stop, "notes"):
        return True
    note = passage.at(index, "notes")
    return bool(note and passage.starts(passage.skip(note.stop, "accidentals"), "modes"))


def _starts_a_list(passage: Passage, index: int) -> bool:
    if passage.starts(index, "for", "with"):
        return True
    return passage.starts(index, "attach") and passage.word(index + 1).number is not None


def _names_a_form(passage: Passage, name: range) -> bool:
    """ "Beethoven's Sonata" is one work, and "a waltz" is any."""
    for index in name:
        form = passage.at(index, "forms")
        if form and not all_forms()[form.value].sung and form.value not in _TUNES and not _is_any(passage, name, form):
            return True
    return False


def _opens_with_one_work(passage: Passage, link: int, name: range) -> bool:
    """Such as "after the Etude". "On" has other uses, so with no word for a reworking the form must be near."""
    if passage.word(link).gap.startswith(".") or not name or passage.parted(name.start):
        return False
    reach = _LONGEST if passage.starts(passage.skip(name.start, "articles", "indefinite"), "theme") else 4
    near = name[:reach]
    is_one = any(not form.senses[0].plural for index in near if (form := passage.at(index, "forms")))
    return is_one and _names_a_form(passage, near)


def _is_any(passage: Passage, name: range, form: Phrase) -> bool:
    for index in reversed(range(name.start, form.start)):
        if passage.starts(index, "indefinite"):
            return True
        if passage.starts(index, "excerpt", "theme", "by", "attach"):
            break
    return False


def _is_any_theme(passage: Passage, name: range) -> bool:
    """A theme, a tune or a poem, with no word on where it is from."""
    if any(passage.starts(index, "excerpt") for index in name):
        return False
    return passage.starts(name.start, "indefinite") or any(passage.starts(index, "theme", "roles") for index in name)


def _follows_a_reworking(passage: Passage, link: int) -> bool:
    for index in range(max(link - _LONGEST, 0), link):
        form = passage.at(index, "forms")
        if passage.starts(index, "reworking") or (form and form.value in _BUILT_ON_OTHERS):
            return True
    return False


def _is_possessive(passage: Passage, index: int) -> bool:
    """ "Chopin's", "Chopins"."""
    word = passage.word(index)
    if word.folded == "s":
        return word.gap in ("'", "’")
    return word.folded.endswith("s") and "composers" in passage.known.phrases.get(word.folded[:-1], ())


def _has_credit(passage: Passage, words: range) -> bool:
    """ "De Chopin"."""
    for index in words:
        if _starts_a_list(passage, index):
            break
        if (word := passage.at(index, "by")) and word.stop in words and passage.words[word.stop].text.istitle():
            return True
    return False


def _is_numbered_in_a_catalogue_of(passage: Passage, name: range, facts: range) -> bool:
    """In "on a theme by Mozart, K. 331" the number is Mozart's."""
    for index in facts:
        if not thematic_at(passage, index):
            continue
        meant = set(catalogues_by_letters().get(passage.words[index].folded, ()))
        for at in name:
            word = passage.words[at].text
            if word.istitle() and not meant.isdisjoint(catalogues_of(word) or catalogues_of(word.removesuffix("s"))):
                return True
    return False

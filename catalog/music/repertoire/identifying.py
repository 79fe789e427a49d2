"""Which of a composer's known works a page may be."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache

from catalog.music.forms import find_form
from catalog.music.keys import Key
from catalog.music.lexicon import lexicon
from catalog.music.medium import Performer, is_ensemble, is_vocal
from catalog.music.repertoire.known_work import KnownWork
from catalog.music.words import folded_words

# The facts that one source may add to another's.
_FACTS = ("form", "serial", "opus", "thematic", "key", "medium", "date")
_ACCOMPANYING = {"orchestra", "continuo", "keyboard"}


@dataclass(frozen=True)
class Clues:
    """What the page states."""

    titles: tuple[str, ...] = ()
    # Subtitles and quoted words, which may be a nickname.
    other_names: tuple[str, ...] = ()
    form: str = ""
    is_generic: bool = False
    is_plural: bool = False
    serial: str = ""
    opus: str = ""
    thematic: tuple[str, ...] = ()
    key: Key | None = None
    # The original ones.
    performers: tuple[Performer, ...] = ()


class Fit(IntEnum):
    NONE = 0
    # Nothing speaks against it, but a work that no source lists might fit as well.
    POSSIBLE = 1
    # A name or a number is that work's.
    SURE = 2


@dataclass(frozen=True)
class Found:
    """One work, as each source has it. The most trusted comes first."""

    accounts: tuple[KnownWork, ...]
    fit: Fit

    def account_of(self, fact: str) -> KnownWork | None:
        return next((account for account in self.accounts if getattr(account, fact)), None)

    @property
    def work(self) -> KnownWork:
        first = self.accounts[0]
        return replace(first, **{fact: getattr(self.account_of(fact) or first, fact) for fact in _FACTS})


def identify(clues: Clues, works: Iterable[KnownWork]) -> list[Found]:
    """Those that fit best."""
    found: list[Found] = []
    for work in works:
        if fit := _fit(clues, work):
            place = next((place for place, other in enumerate(found) if _are_one(other.work, work)), None)
            if place is None:
                found.append(Found((work,), fit))
            else:
                found[place] = Found((*found[place].accounts, work), max(fit, found[place].fit))
    best = max((one.fit for one in found), default=Fit.NONE)
    found = [one for one in found if one.fit == best]
    # A set has no key, and one that is in the page's key is the likelier.
    in_key = [one for one in found if clues.key and one.work.key]
    return in_key or found


def is_named(work: KnownWork, titles: Iterable[str]) -> bool:
    names = {plain_title(title) for title in (work.title, *work.other_titles)} - {""}
    return any(plain_title(title) in names for title in titles)


@lru_cache(maxsize=20_000)
def plain_title(title: str) -> str:
    words = folded_words(title)
    if len(words) > 1 and "articles" in lexicon().phrases.get(words[0], ()):
        del words[0]
    return "".join(words)


def are_among(performers: Sequence[Performer], medium: Sequence[Performer]) -> bool:
    """Any solo voice may sing a song, and a keyboard or an orchestra goes by several names."""
    families = {family_of(performer) for performer in medium}
    if "orchestra" in families:
        families.add("continuo")
    return all(family_of(performer) in families for performer in performers)


def family_of(performer: Performer) -> str:
    term = performer.term
    if is_vocal(term):
        return "chorus" if is_ensemble(term) else "voice"
    if term.endswith("orchestra") or term == "bowed string ensemble":
        return "orchestra"
    if term in ("piano", "harpsichord", "keyboard instrument"):
        return "keyboard duet" if (performer.hands or 0) > 2 or (performer.count or 2) > 1 else "keyboard"
    return term


def _fit(clues: Clues, work: KnownWork) -> Fit:
    if _numbers_conflict(clues.serial, clues.opus, clues.thematic, work) or _keys_conflict(clues.key, work.key):
        return Fit.NONE
    if (clues.opus and clues.opus == work.opus) or not set(clues.thematic).isdisjoint(work.thematic):
        # One song of a cycle carries the cycle's number.
        is_part = not clues.is_generic and work.title and not is_named(work, clues.titles + clues.other_names)
        is_other_form = clues.is_generic and work.form not in ("", clues.form)
        return Fit.POSSIBLE if is_part or is_other_form else Fit.SURE
    if is_named(work, clues.titles):
        return Fit.SURE
    if not clues.form or clues.form != work.form:
        return Fit.NONE
    if is_named(work, clues.other_names):
        return Fit.SURE
    if not clues.is_generic or work.title or not (are_among(clues.performers, work.medium) or not work.medium):
        return Fit.NONE
    # "Piano sonata" is no sonata for violin and piano, but "violin sonata" is.
    unnamed = set(map(family_of, work.medium)) - set(map(family_of, clues.performers)) - _ACCOMPANYING
    if clues.performers and unnamed:
        return Fit.NONE
    form = find_form(clues.form)
    has_medium = bool(clues.performers and work.medium) or bool(form and "orchestral" in form.traits)
    if clues.serial and clues.serial == work.serial and has_medium:
        return Fit.SURE
    # A number that the source lacks may well be that of a work which it lacks.
    is_unexplained = (clues.opus and not work.opus) or (clues.thematic and not work.thematic)
    if is_unexplained or (clues.serial and not work.serial) or (clues.is_plural and (work.serial or work.key)):
        return Fit.NONE
    return Fit.POSSIBLE


def _numbers_conflict(serial: str, opus: str, thematic: Sequence[str], work: KnownWork) -> bool:
    if serial and work.serial and serial != work.serial:
        return True
    if opus and work.opus and not f"{work.opus},".startswith(f"{opus},"):
        return True
    shared = {number.split()[0] for number in thematic} & {number.split()[0] for number in work.thematic}
    return bool(shared) and set(thematic).isdisjoint(work.thematic)


def _keys_conflict(key: Key | None, known: str) -> bool:
    if not (key and known):
        return False
    return not known.startswith(f"{key.tonic} ") if key.assumed else key.label != known


def _are_one(one: KnownWork, other: KnownWork) -> bool:
    if (one.opus and one.opus == other.opus) or not set(one.thematic).isdisjoint(other.thematic):
        return one.source != other.source
    if one.source == other.source or _numbers_conflict(one.serial, one.opus, one.thematic, other):
        return False
    if one.key and other.key and one.key != other.key:
        return False
    if is_named(one, (other.title, *other.other_titles)):
        return True
    is_same_medium = are_among(one.medium, other.medium) or are_among(other.medium, one.medium)
    is_told_alike = (one.serial and one.serial == other.serial) or (one.key and one.key == other.key)
    return one.form == other.form and is_same_medium and bool(is_told_alike)

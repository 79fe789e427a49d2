"""Two names that make one performer: "Alt-Posaune", "trombone alto", "accordion orchestra"."""

from functools import cache

from catalog.music.lexicon import Sense, lexicon
from catalog.music.medium import KEYBOARDS, is_ensemble, is_vocal
from catalog.music.tokenised_text import Phrase, TokenisedText

_SIZES = {
    **{f"{size} voice": size for size in ("soprano", "alto", "tenor", "baritone", "bass")},
    **{"piccolo": "piccolo", "double bass": "contrabass"},
}
_MADE_IN_SIZES = {
    *("flute", "recorder", "oboe", "clarinet", "saxophone", "horn", "trumpet", "cornet", "cornett", "flugelhorn"),
    *("trombone", "tuba", "viol", "viola da gamba", "lute", "guitar", "banjo", "ukulele", "domra", "balalaika"),
    *("mandola", "zither", "drum", "xylophone", "glockenspiel"),
}
_GROUPS = ("instrumental ensemble", "orchestra", "chorus", "band")
_SIZE_FIRST = {"en", "de", "nl", "el", "ru"}
_SIZE_LAST = {"fr", "it", "es", "pt", "el", "ru"}
_HYPHENS = ("-", "‐", "‑")


def performer_at(tokenised: TokenisedText, index: int, *, exactly: bool = False) -> Phrase | None:
    """The name that starts at the word. A size that has no term goes by its family's, unless `exactly`."""
    named = tokenised.at(index, "performers")
    if not named:
        return None
    if parts := _size_and_instrument(tokenised, named):
        return _sized(named.start, *parts, exactly)
    if _is_a_group_of(tokenised, named):
        return None
    earlier = tokenised.before(index, "performers")
    if earlier and not tokenised.taken[earlier.start]:
        parts = _size_and_instrument(tokenised, earlier)
        if (parts and parts[2] > index) or _is_a_group_of(tokenised, earlier):
            return None  # the second half of a name that we have no term for
    return named


def _size_and_instrument(tokenised: TokenisedText, first: Phrase) -> tuple[str, Sense, int] | None:
    """Also where the name stops."""
    gap = tokenised.word(first.stop).gap
    if (size := _size(first)) and gap in ("- ", "-, ", "-/"):
        shared = _shared_instrument(tokenised, first.stop)
        return (size, shared, first.stop) if shared else None
    second = tokenised.at(first.stop, "performers")
    if not second or gap not in (" ", *_HYPHENS):
        return None
    if size and _comes_in_sizes(second, _SIZE_FIRST, gap):
        return size, tokenised.likeliest(second.senses), second.stop
    # "2 corni basso" is a list without its comma.
    agreeing = [sense for sense in first.senses if sense.plural == second.senses[0].plural]
    if (size := _size(second)) and agreeing and _comes_in_sizes(first, _SIZE_LAST, " "):
        return size, tokenised.likeliest(agreeing), second.stop
    return None


def _size(word: Phrase) -> str:
    if word.stop - word.start > 1:
        return ""
    return next((_SIZES[sense.value] for sense in word.senses if sense.value in _SIZES), "")


def _comes_in_sizes(name: Phrase, languages: set[str], gap: str) -> bool:
    term = name.value
    if name.languages.isdisjoint(languages):
        return False
    if gap in _HYPHENS:
        return not (is_vocal(term) or is_ensemble(term) or term in KEYBOARDS or term == "continuo")
    return term in _MADE_IN_SIZES


def _shared_instrument(tokenised: TokenisedText, index: int) -> Sense | None:
    """The recorder of "Sopran- und Altblockflöte"."""
    for _ in range(6):
        name = tokenised.at(tokenised.skip(index, "and", "or"), "performers")
        if not name:
            break
        family = name.value.rpartition(" ")[2]
        if family in _MADE_IN_SIZES:
            return name.senses[0]._replace(value=family, plural=False)
        if not _size(name):
            break
        index = name.stop
    return None


def _sized(start: int, size: str, instrument: Sense, stop: int, exactly: bool) -> Phrase | None:
    term = f"{size} {instrument.value}"
    if term == "piccolo flute":
        term = "piccolo"
    if term not in _terms():
        # A tenor horn is no kind of horn, and is not the same instrument in every country.
        if exactly or instrument.value == "horn":
            return None
        term = instrument.value
    return Phrase(start, stop, [instrument._replace(value=term)])


def _is_a_group_of(tokenised: TokenisedText, first: Phrase) -> bool:
    group = tokenised.at(first.stop, "performers")
    if not group or group.value not in _GROUPS or tokenised.word(first.stop).gap not in (" ", *_HYPHENS):
        return False
    is_instrument = not (is_vocal(first.value) or is_ensemble(first.value) or first.value in KEYBOARDS)
    return is_instrument and bool(first.languages & group.languages & {"en", "de"})


@cache
def _terms() -> frozenset[str]:
    return frozenset(sense.value for kinds in lexicon().phrases.values() for sense in kinds.get("performers", ()))

"""The name on one player's part, such as "Violino II", which does not say what the work is for."""

from catalog.music.forms import all_forms
from catalog.music.medium import KEYBOARDS, is_ensemble
from catalog.music.performer_lists import Item
from catalog.music.tokenised_text import TokenisedText

_SET_OFF = (":", "\n", " - ", "–", "—", "(", "[")


def names_a_part(tokenised: TokenisedText, start: int, items: list[Item], *, is_first: bool) -> bool:
    """`start` is where the list begins, with any word that introduces it."""
    item = items[0]
    if len(items) == 2 and tokenised.following(items[1].start, "part_name"):
        return not is_ensemble(item.term) and not tokenised.starts(start, "for", "with")  # Violin-Stimme
    if len(items) > 1 or item.size or item.hands or (item.count or 1) > 1 or is_ensemble(item.term):
        return False
    if tokenised.before(start, "part_name") and tokenised.parted(start - 1) and not tokenised.parted(start):
        return True  # partie de violon
    if start < item.start or tokenised.starts(start, "for", "with", "attach"):
        return False
    if item.desk:
        return True
    if item.solo or item.accompanies or not _is_set_off(tokenised, start):
        return False
    return item.term not in KEYBOARDS and (not is_first or _is_for_many(tokenised))


def without_part_name(tokenised: TokenisedText, items: list[Item]) -> list[Item]:
    """It may stand on the line after a list that "and" has closed."""
    last = items[-1]
    is_closed = len(items) > 2 and tokenised.before(items[-2].start, "and")
    return items[:-1] if is_closed and last.desk and _is_set_off(tokenised, last.start) else items


def _is_set_off(tokenised: TokenisedText, index: int) -> bool:
    return any(mark in tokenised.words[index].gap for mark in _SET_OFF)


def _is_for_many(tokenised: TokenisedText) -> bool:
    word = next(iter(tokenised.every("forms")), None)
    if not word:
        return False
    form = all_forms()[word.value]
    return (form.players or 0) > 2 or not form.traits.isdisjoint({"orchestral", "choral"})

"""Lists that one line-up cannot hold. They are left as words, since any part of them would mislead."""

import re
from itertools import pairwise

from catalog.music.performer_lists import Item
from catalog.music.tokenised_text import TokenisedText

_FOUR_FIGURES = re.compile(
    r"(?<![0-9])[0-8](?:(?:[.,] ?|[-/ ])[0-8]){3}(?![0-9])|\b[1-4][0-4]{3}[-/., ]+[1-4][0-4]{3}\b"
)


def orchestral_formula_at(text: str) -> int | None:
    """Where the winds are given by figures, as in "2.2.2.2 - 4.2.3.1". Rising ones are a range: "a 2, 3, 4, 5 voci"."""
    for found in _FOUR_FIGURES.finditer(text):
        figures = re.findall("[0-9]", found[0])
        if any(earlier >= later for earlier, later in pairwise(figures)):
            return found.start()
    return None


def offers_another_lineup(tokenised: TokenisedText, items: list[Item]) -> bool:
    """Whether an "or" does more than put one performer in another's place."""
    for item, following in zip(items, [*items[1:], None], strict=True):
        for other in item.others:
            if other.link != "or":
                continue
            if not _are_as_many(tokenised, item, other):
                return True
            # "Flute and piano, or harp" and "flute and piano or violin and guitar" can be read two ways.
            word = tokenised.before(other.start, "or")
            has_comma = word and "," in tokenised.words[word.start].gap
            goes_on = following and tokenised.before(following.start, "and")
            if tokenised.before(item.start, "and") and item is not items[0] and (has_comma or goes_on):
                return True
    return False


def _are_as_many(tokenised: TokenisedText, item: Item, other: Item) -> bool:
    if (item.hands, item.size) != (other.hands, other.size):
        return False
    is_plural, is_other_plural = (any(sense.plural for sense in one.senses) for one in (item, other))
    if other.count:
        # The number in "flutes or violins (2)" is of both.
        return (item.count or 1, item.most) == (other.count, other.most) or (is_plural and not item.count)
    is_other_plural |= tokenised.words[other.start].folded == "hautbois"  # one or several
    return (item.count or 1) == 1 or is_other_plural or not is_plural or bool(item.voicing)

"""Centuries and their halves, thirds and quarters, in the plain words that a date has been respelled into."""

import re

_SHARES = {"half": 2, "third": 3, "quarter": 4}
_SHARE = re.compile(r"\b(?:([1-4]|last) )?(half|third|quarter)\b")
# Wider than this, the first figure is some other number.
_WIDEST = 1000
_NUMBER = re.compile(r"[1-9]|1[0-9]|2[0-2]")
# RISM's shorthand: 18.2d is the second half of the 18th century, and 18.in, 18.me and 18.ex its start, middle and end.
_SHORTHAND = re.compile(r"(?<![\d.])(\d\d)\.(?:([1-4])([dtq])|sc|in|me|ex)\b")
_SHORT_SHARES = {"d": "half", "t": "third", "q": "quarter"}


def without_shorthand(text: str) -> str:
    def in_words(found: re.Match[str]) -> str:
        share = f"{found[2]} {_SHORT_SHARES[found[3]]} " if found[2] else ""
        return f"{share}{found[1]} century"

    return _SHORTHAND.sub(in_words, text)


def years_in(said: str) -> list[tuple[int, int]]:
    """The first and the last year of one century, or of each of two. Early, middle and late set no limits."""
    sides = re.split(r"\b(?:to|and|or)\b|/", said.removeprefix("between").removeprefix("from"))
    found = [years for side in sides if (years := _years(side))]
    if len(found) < len(sides) or len(found) > 2 or found[-1][0] - found[0][0] > _WIDEST:
        return []
    return found


def _years(side: str) -> tuple[int, int] | None:
    share = _SHARE.search(side)
    number = _SHARE.sub("", side, count=1).replace("century", "").strip(" ,;:")
    if not _NUMBER.fullmatch(number):
        return None
    start = (int(number) - 1) * 100
    # In "metà del secolo", the half is the middle.
    if not (share and share[1]):
        return start, start + 99
    shares = _SHARES[share[2]]
    which = shares if share[1] == "last" else int(share[1])
    if which > shares:
        return None
    return start + (which - 1) * 100 // shares, start + which * 100 // shares - 1

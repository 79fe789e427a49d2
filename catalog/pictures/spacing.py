"""Puts back the thin spaces round signs, which both readers miss."""

import re
import unicodedata


def tidied(text: str) -> str:
    text = unicodedata.normalize("NFC", text)
    # In old type the O of "Op." is taken for a nought.
    text = re.sub(r"\b0(?=p\.)", "O", text)
    text = re.sub(r"(?<=[^\W\d])[.,](?=(\d|\w\w))", _with_space, text)
    text = re.sub(r"(?<=\w\w)\((?=\w{3})", " (", text)
    # Catalan has the dot inside a word, in "col·lecció".
    return re.sub(r"(?!(?<=l)·l|(?<=L)·L) ?([·•]) ?", r" \1 ", text).strip(" ·•")


def _with_space(found: re.Match[str]) -> str:
    """A full stop before a small letter may be in an address on the web."""
    if found[0] == "." and found[1][0].islower():
        return found[0]
    return found[0] + " "

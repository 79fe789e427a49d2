"""Text as it is stored, and text as it is compared."""

import re
import unicodedata

# What XML cannot carry, and the invisible marks that come along with a paste.
_UNWANTED = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\u00ad\u200b\ufeff\ud800-\udfff\ufffe\uffff]")
_LETTERS = str.maketrans(
    {"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i", "∆": "δ", "#": "♯"}
    | dict.fromkeys("ʹʺʻʼ", "")
)
_ASCII_WORD = re.compile("[a-z0-9]+")
_SEPARATORS = re.compile(r"[^\w♯♭]+|_")


def clean(text: str, *, multiline: bool = False) -> str:
    """Composed (NFC), trimmed, single-spaced, and without control characters."""
    text = unicodedata.normalize("NFC", _UNWANTED.sub("", text))
    if multiline:
        return "\n".join(" ".join(line.split()) for line in text.splitlines()).strip()
    return " ".join(text.split())


def fold(text: str) -> str:
    """Words without case, accents or punctuation, for matching. ♯ and ♭ stay, since they tell keys apart."""
    text = _UNWANTED.sub("", text)
    if text.isascii() and "#" not in text:
        return " ".join(_ASCII_WORD.findall(text.lower()))
    if not text.isascii():
        text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return " ".join(_SEPARATORS.sub(" ", text.casefold().translate(_LETTERS)).split())


def with_details(lead: str, details: list[str]) -> str:
    rest = ", ".join(filter(None, details))
    return f"{lead} ({rest})".strip() if rest else lead

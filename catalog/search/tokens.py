"""Text as the index holds it. Records and queries both come through here, so that they meet.

A token is a word that nobody can type. It stands for a key, a number or a sound, however that was written.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from catalog.database.word_index.phrase import TOKEN_SIGN
from catalog.music.catalogues import Catalogue
from catalog.music.keys import Key
from catalog.music.proposals import Kind, Proposal
from catalog.music.title_page import tonality, work_numbers
from catalog.music.tokenised_text import TokenisedText
from catalog.music.transliteration import sound
from catalog.music.words import split_words

CODE = "§code·"
_LONGEST_RANGE = 200
_SIGNS = {"sharp": "♯", "flat": "♭", "♯": "♯", "♭": "♭"}
_ACCIDENTAL = re.compile(r"\b([a-g]) (sharp\b|flat\b|♯|♭)")
_FIGURE = re.compile("[0-9]")
_RANGE = re.compile(r"(.*?)([0-9]{1,9}) ?[-–] ?([0-9]{1,9})\W*")


def words_of(text: str) -> str:
    """Folded, with figures apart from letters. C sharp is the one word c♯, so that C minor does not find it."""
    words = " ".join(filter(None, map(_words_in_chunk, text.split())))
    if "sharp" in words or "flat" in words or "♯" in words or "♭" in words:
        return _ACCIDENTAL.sub(lambda found: found[1] + _SIGNS[found[2]], words)
    return words


@lru_cache(maxsize=100_000)
def _words_in_chunk(chunk: str) -> str:
    if chunk.isascii() and chunk.isalpha():
        return chunk.lower()
    words = split_words(chunk.replace("∆", "Δ"))
    return " ".join(word.folded for word in words if word.folded not in ("…", "&", "+"))


@lru_cache(maxsize=10_000)
def token(kind: str, text: str) -> str:
    return f"§{kind}·{words_of(text).replace(' ', '·')}"


def is_token(word: str) -> bool:
    return word.startswith(TOKEN_SIGN)


def key_token(key: Key | str) -> str:
    return token("key", key if isinstance(key, str) else key.label)


def piece_token(key: str, word: str = "") -> str:
    """For one piece of an anthology, given its key's token: the key stays with that piece's words."""
    return f"{key}·piece·{word}"


def sound_token(word: str) -> str:
    # The sound's capital X would be lost to the index, which ignores case.
    return "§sound·" + sound(word).replace("X", "š")


@lru_cache(maxsize=10_000)
def lead_token(word: str) -> str:
    """For the surname of the first person named, who is usually the composer."""
    return sound_token(word).replace("§sound", "§lead")


def code_token(text: str) -> str:
    """The same for E.X. 1234 and EX1234."""
    return CODE + words_of(text).replace(" ", "")


def code_tokens(text: str) -> list[str]:
    """A plate number such as B. 1234-1238 stands for each number that it spans, with the letters and without."""
    tokens = [code_token(text)]
    for letters, number in _spanned(text):
        tokens += [code_token(f"{letters}{number}"), code_token(str(number))]
    return tokens


def number_token(number: str, catalogue: Catalogue | None = None) -> str:
    """For an opus, serial or thematic number in its usual form."""
    return token("number", f"{number} {catalogue.compiler}" if catalogue else number)


def number_tokens(number: str, own: tuple[Catalogue, ...] = ()) -> list[str]:
    """Op. 27, no. 2 is also op. 27, and K. 279-284 is also K. 281. `own` holds the composer's catalogues."""
    forms = dict.fromkeys([number, number.partition(",")[0]])
    forms |= dict.fromkeys(f"{start}{each}" for form in list(forms) for start, each in _spanned(form))
    whose = [catalogue for catalogue in own if number.startswith(f"{catalogue.letters} ")]
    return [number_token(form, catalogue) for form in forms for catalogue in (None, *whose)]


def _spanned(text: str) -> Iterator[tuple[str, int]]:
    if len(text) < 100 and (found := _RANGE.fullmatch(text)):
        start, first, last = found.groups()
        # 1234-38
        last = first[: max(len(first) - len(last), 0)] + last
        if int(last) - int(first) <= _LONGEST_RANGE:
            yield from ((start, number) for number in range(int(first), int(last) + 1))


def musical_facts(tokenised: TokenisedText, own: tuple[Catalogue, ...]) -> list[Proposal]:
    """Every key and work number in the text, which marks their words as taken."""
    has_figures = _FIGURE.search(tokenised.text)
    return [
        *work_numbers.find_opus(tokenised),
        *(work_numbers.find_thematic(tokenised, own) if has_figures else ()),
        *tonality.find_keys(tokenised),
        *work_numbers.find_serial(tokenised),
    ]


@lru_cache(maxsize=5000)
def title_tokens(title: str, own: tuple[Catalogue, ...]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """What a title says, for records whose fields do not: its keys; then its numbers, forms and compounds' parts."""
    tokenised, keys, others = TokenisedText(title[:400]), [], []
    for fact in musical_facts(tokenised, own):
        if isinstance(fact.value, Key):
            keys.append(key_token(fact.value))
        else:
            others += number_tokens(str(fact.value), own if fact.kind == Kind.THEMATIC else ())
    others += [token("form", sense.value) for form in tokenised.every("forms") for sense in form.senses]
    for before, word in zip(tokenised.words, tokenised.words[1:], strict=False):
        if not word.gap and word.folded.isalpha() and before.folded.isalpha():
            others += [before.folded, word.folded]
    return tuple(keys), tuple(others)

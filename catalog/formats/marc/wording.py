"""A subfield's words, without the punctuation and the non-filing marks that MARC puts around them."""

import re
import unicodedata

from catalog.formats.marc.record import NON_FILING_END, NON_FILING_START, Field
from catalog.music.text import clean

# Aleph and Alma write <<The>>, and German systems ¬The¬.
_TYPED_MARKS = re.compile(r"<<([^<>]{1,30})>>|¬([^¬]{1,30})¬")
_NOT_FILED = re.compile(f"[\\[(\"' ]*{NON_FILING_START}?[^{NON_FILING_END}]{{1,40}}{NON_FILING_END} ?")
_ABBREVIATIONS = frozenset(
    "acc al arr aufl ausg bd bros ca cie co col comp corp dept diagr dr ed eds esq etc facsim facsims ff fig fl fol "  # noqa: SIM905
    "hrsg ill illus impr in inc jr ltd min mr mrs ms mss no nos nr op opp orch pag port ports posth pp pt pts publ "
    "rev sec sr st unacc univ vol vols εκδ σελ εικ εκ τομ изд стр".split()
)
# Muscat leaves this in its exports where a cataloguer began a new line.
_BREAK = "{{brk}}"


def tidy(text: str) -> str:
    text = text.replace(_BREAK, " ")
    if text.isascii() and text.isprintable() and "  " not in text and "<<" not in text:
        return text.strip()
    return clean(_TYPED_MARKS.sub(r"\1\2", text))


def is_tidy(fields: list[Field]) -> bool:
    """One look at a whole record is much quicker than one at each subfield."""
    whole = f" {' '.join([text for field in fields for _code, text in field.subfields])} "
    if "  " in whole or "<<" in whole or _BREAK in whole or not whole.isprintable():
        return False
    return whole.isascii() or ("¬" not in whole and unicodedata.is_normalized("NFC", whole))


def tidied(field: Field, tag: str = "") -> Field:
    """As the rules read it: with two indicators, and without empty subfields."""
    subfields = [(code, text) for code, raw in field.subfields if (text := tidy(raw))]
    return Field(tag or field.tag, field.indicators or "  ", subfields, field.data)


def trim(text: str) -> str:
    """A final full stop stays where it may belong to an abbreviation or an initial."""
    if text[-1:] not in ".,:;/=+- ":
        return text
    if text.endswith((" +", " --")):
        return text.rstrip("+-").rstrip()
    if not text.endswith(".") or text.endswith("..."):
        return text.rstrip(" ,:;/=")
    text = text.rstrip(". ")
    before, _, word = text.rpartition(" ")
    if not word[-1:].isalpha():
        return text
    word = word.lstrip("[(")
    is_initial = len(word) == 1 and not before.endswith(" in")
    is_short = is_initial or "." in word[-4:] or word.lower() in _ABBREVIATIONS or word[-2:-1] in "-0123456789"
    return f"{text}." if is_short else text


def transcribed(text: str) -> str:
    """Older rules let one pair of square brackets span several subfields."""
    text = trim(text)
    if "[" in text or "]" in text:
        opened = text.count("[") - text.count("]")
        return text + "]" if opened == 1 else "[" + text if opened == -1 else text
    return text


def texts(field: Field, codes: str) -> list[str]:
    return [text for code, text in field.subfields if code in codes]


def joined(field: Field, codes: str, separator: str = " ") -> str:
    return separator.join([text for code, text in field.subfields if code in codes])


def punctuated(subfields: list[tuple[str, str]], signs: dict[str, str]) -> str:
    """Joins those that `signs` names, each after its sign unless the record has its own punctuation there."""
    whole = ""
    for code, text in subfields:
        if code not in signs:
            continue
        if not whole:
            whole = text
        elif signs[code] == "(":
            whole += f" {text}" if text[0] == "(" or whole.count("(") > whole.count(")") else f" ({trim(text)})"
        elif (
            whole[-1] in ",;:" or text[0] == "(" or (whole[-1] == "." and (signs[code] == "." or trim(whole) != whole))
        ):
            whole += f" {text}"
        else:
            whole += f"{signs[code]} {text}"
    return trim(whole)


def non_filing(raw: str, indicator: str = "") -> str:
    """How many characters of the tidied text are skipped in sorting; nothing for none."""
    if NON_FILING_END in raw or "<<" in raw or "¬" in raw:
        marked = _NOT_FILED.match(_TYPED_MARKS.sub(rf"\1\2{NON_FILING_END}", raw.lstrip()))
        skipped = marked[0] if marked else ""
    elif "1" <= indicator <= "9":
        # The indicator counts an accent as a character.
        skipped = unicodedata.normalize("NFD", raw.lstrip())[: int(indicator)]
    else:
        return ""
    count = len(clean(f"{skipped}x")) - 1
    return str(count) if 0 < count < len(tidy(raw)) else ""

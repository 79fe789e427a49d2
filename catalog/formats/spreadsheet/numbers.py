"""Undoes what spreadsheet programs do to years and identifiers that they take for quantities."""

import re
import unicodedata
from decimal import Decimal

from stdnum import isbn

_EXPONENT = re.compile(r"(\d(?:[.,]\d+)?)[eE](\+?\d{1,2})")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([,. ])\d{3}(?:\1\d{3})*")


def plain_number(text: str, reads: str) -> str | None:
    """None if the program has rounded digits away, as in 9.78019E+12."""
    digits = unicodedata.normalize("NFKC", text)
    # Without its point or its plus, 1E5 may well be a barcode.
    if (found := _EXPONENT.fullmatch(digits)) and not digits.isalnum():
        number = Decimal(f"{found[1].replace(',', '.')}e{found[2]}")
        if reads == "decimal":
            return f"{number.normalize():f}"
        if number != int(number):
            return text
        is_whole = reads in ("date", "count", "how_many") or int(number.as_tuple().exponent) <= 0 or number < 10_000
        return str(int(number)) if is_whole else None
    if reads == "decimal":
        return digits.replace(",", ".") if re.fullmatch(r"[0-9]+(?:[.,][0-9]+)?", digits) else text
    if reads == "whole":
        # Any other point or space may be the publisher's own, as in the plate number 12.345.
        return found[1] if (found := re.fullmatch(r"([0-9]+)(?:\.0)?", digits)) else text
    digits = re.sub(r"(?<=\d)[.,]00?$", "", digits)
    if (found := _THOUSANDS.fullmatch(digits)) and (reads != "barcode" or found[1] == ","):
        digits = digits.replace(found[1], "")
    if not (digits.isascii() and digits.isdigit()):
        return text
    if reads == "isbn" and 7 < len(digits) < 10 and isbn.is_valid(digits.zfill(10)):
        return digits.zfill(10)
    return digits

"""How several values share a cell, and how a cell is kept from becoming a formula."""

import re

from catalog.formats.spreadsheet.targets import Target

# Where Excel expects semicolons it starts a new cell at each one, even inside quotes.
_CELL_START = r"((?:^|[;\t\n\r])[ \"]*)"
_FORMULA = r"('*[-=+@＝＋－＠])"
_UNGUARDED = re.compile(_CELL_START + _FORMULA)
_GUARDED = re.compile(f"{_CELL_START}'{_FORMULA}")
# Excel's own way to keep the zeros of a number in CSV.
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
# Its way to keep them in a cell. A text that itself looks like this gets one more apostrophe.
_QUOTED_NUMBER = re.compile(r"'+\d+")
_LISTED_NUMBERS = ("barcode", "isbn", "ismn")


def guarded(cell: str) -> str:
    if _QUOTED_NUMBER.fullmatch(cell):
        return f"'{cell}"
    return _UNGUARDED.sub(r"\1'\2", cell)


def unguarded(cell: str) -> str:
    if quoted := _TEXT_FORMULA.fullmatch(cell):
        return quoted[1]
    return cell[1:] if _QUOTED_NUMBER.fullmatch(cell) else _GUARDED.sub(r"\1\2", cell)


def joined(values: list[str], target: Target) -> str:
    if not any(values):
        return ""
    marks = _separators(target)
    return " | ".join(re.sub(f"([{marks}])", r"\\\1", value) if marks else value for value in values).strip()


def split(cell: str, target: Target) -> list[str]:
    """An empty value keeps its place, so that the columns of one field stay in step."""
    marks = _separators(target)
    if not marks:
        return [cell]
    between = rf"(?<!\\)[{marks}]" + (r"\s*|\n" if ";" in marks or target.part.widget == "lines" else "")
    return [re.sub(rf"\\([{marks}])", r"\1", value) for value in re.split(between, cell)]


def _separators(target: Target) -> str:
    """A semicolon parts names, terms and standard numbers. In other text it is only punctuation."""
    if target.part.reads in _LISTED_NUMBERS:
        return "|;"
    if target.spec.single:
        return ""
    return "|;" if target.part.widget == "lookup" else "|"

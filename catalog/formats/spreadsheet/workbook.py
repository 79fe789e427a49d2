"""The sheets of an xlsx workbook, each cell as the text that its owner sees."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from django.utils.translation import gettext as _
lazy import openpyxl
lazy from openpyxl.utils import column_index_from_string

from catalog.formats.spreadsheet.errors import SpreadsheetError

LARGEST_UNPACKED = 500_000_000
LARGEST_TEXTS = 100_000_000
_LAST_ROW = 1_048_576
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)"')


def workbook_sheets(file: BinaryIO) -> tuple[list[tuple[str, Iterator[list[str]]]], list[str]]:
    """The name and the rows of each sheet that is not hidden, and then the names of those that are."""
    with _as_workbook():
        _check_size(file)
        book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
    hidden = [sheet.title for sheet in book.worksheets if sheet.sheet_state != "visible"]
    return [(sheet.title, _rows(sheet)) for sheet in book.worksheets if sheet.title not in hidden], hidden


@contextmanager
def _as_workbook() -> Iterator[None]:
    """openpyxl has no error of its own: a damaged file raises whatever its parsers do."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except SpreadsheetError:
        raise
    except Exception as error:
        message = _("This is not an xlsx workbook, or it is damaged (%(cause)s). Save it again as xlsx or CSV.")
        raise SpreadsheetError(message % {"cause": str(error).partition("\n")[0][:200]}) from error


def _check_size(file: BinaryIO) -> None:
    sizes = {member.filename: member.file_size for member in zipfile.ZipFile(file).infolist()}
    # All but the sheets and the pictures is held in memory.
    held = sum(size for name, size in sizes.items() if not name.startswith(("xl/worksheets/", "xl/media/")))
    if sum(sizes.values()) > LARGEST_UNPACKED or held > LARGEST_TEXTS:
        raise SpreadsheetError(_("The workbook is too large when unpacked. Split it, or save it as CSV."))


def _rows(sheet: Any) -> Iterator[list[str]]:
    # Some programs state a wrong size, and the rows beyond it would be lost.
    sheet.reset_dimensions()
    rows = sheet.iter_rows()
    with _as_workbook():
        merged = _merged_downwards(sheet)
    running: dict[int, tuple[int, str]] = {}
    for number in range(1, _LAST_ROW + 1):
        with _as_workbook():
            cells = next(rows, None)
            if cells is None:
                return
            row = [_shown(cell) for cell in cells]
        running |= {column: (last, row[column]) for column, last in merged.get(number, ()) if column < len(row)}
        for column, (last, text) in running.items():
            if number <= last:
                row += [""] * (column + 1 - len(row))
                row[column] = text
        yield row


def _merged_downwards(sheet: Any) -> dict[int, list[tuple[int, int]]]:
    """For a row, the column and the last row of each merged cell that starts in it: one composer beside ten titles."""
    merged: dict[int, list[tuple[int, int]]] = {}
    tail = b""
    # A streamed sheet does not offer its merged cells, which come after its rows.
    with sheet._get_source() as source:
        while chunk := source.read(1 << 20):
            for column, first, last in _MERGED.findall(tail + chunk):
                merged.setdefault(int(first), []).append((column_index_from_string(column.decode()) - 1, int(last)))
            tail = chunk[-50:]
    return merged


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return re.sub("_x000[Dd]_", "", value or "")
    pattern = cell.number_format or ""
    if isinstance(value, datetime.datetime):
        return f"{value.year}" if re.fullmatch("y+", pattern, re.I) else value.date().isoformat()
    if isinstance(value, datetime.time | datetime.timedelta):
        return _clock(value, pattern.lower())
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if value >= 1e15:
        # A workbook keeps 15 digits, and shows zeros for the rest.
        return f"{value:.14E}"
    if zeros := re.fullmatch(r"(0+)(?:\.(0+))?", pattern):
        # The zeros of 00009705, or the last of the class mark 786.20, are in the format and not in the value.
        places = len(zeros[2] or "")
        if round(value, places) == value:
            return f"{value:0{len(pattern)}.{places}f}"
    return f"{value:.15g}"


def _clock(value: datetime.time | datetime.timedelta, pattern: str) -> str:
    if isinstance(value, datetime.time):
        value = datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    minutes, seconds = divmod(round(value.total_seconds()), 60)
    if "h" not in pattern:
        return f"{minutes}:{seconds:02}"
    # Whoever types 15:30 means minutes and seconds, though the program takes it for a time of day.
    if not seconds and ("s" not in pattern or minutes >= 24 * 60):
        return f"{minutes // 60}:{minutes % 60:02}"
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"

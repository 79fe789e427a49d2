"""The rows of a CSV file, whatever parts its cells."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import BinaryIO

from django.utils.translation import gettext as _

from catalog.formats.spreadsheet.errors import SpreadsheetError

LONGEST_LINE = 1_000_000
_DELIMITERS = ",;\t|"
_SAMPLE_LINES = 40
csv.field_size_limit(max(csv.field_size_limit(), LONGEST_LINE))


def delimited_rows(file: BinaryIO, encoding: str, is_header: Callable[[str], object]) -> Iterator[list[str]]:
    lines = _lines(file, encoding)
    sample = list(islice(lines, _SAMPLE_LINES))
    if sum(len(re.findall("[\x01-\x08\x0e-\x1a]", line)) for line in sample) > sum(map(len, sample)) / 50 + 1:
        raise SpreadsheetError(_("This is neither text nor an xlsx workbook."))
    if sample and (declared := re.fullmatch(r'"?sep=(.)"?\s*', sample[0], re.IGNORECASE)):
        yield from _rows(chain(sample[1:], lines), declared[1])
        return

    def fitness(delimiter: str) -> tuple[int, int, int, bool]:
        rows = list(_rows(sample, delimiter))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        named = max((sum(bool(is_header(cell)) for cell in row) for row in rows[:20]), default=0)
        width, count = widths.most_common(1)[0] if widths else (0, 0)
        # Without headers it may be a tie, since a column of names has a comma in every row.
        return named, count, width, delimiter != "," and count > 1

    yield from _rows(chain(sample, lines), max(_DELIMITERS, key=fitness))


def _lines(file: BinaryIO, encoding: str) -> Iterator[str]:
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, errors="replace")
    try:
        while line := text.readline(LONGEST_LINE):
            if len(line) == LONGEST_LINE:
                raise SpreadsheetError(_("A line has more than %(limit)s characters.") % {"limit": LONGEST_LINE})
            # A table that was copied from a web page may still have its code fence.
            yield "\n" if re.fullmatch(r"```\w*\s*", line) else line
    except UnicodeError as error:
        raise SpreadsheetError(_("The file is not in %(encoding)s.") % {"encoding": encoding}) from error
    finally:
        # Otherwise the wrapper would close the caller's file.
        if not file.closed:
            text.detach()


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    """A stray quotation mark must not swallow the rows after it, so its line is read again alone."""
    source, again, taken = iter(lines), deque[str](), list[str]()

    def feed() -> Iterator[str]:
        while line := again.popleft() if again else next(source, ""):
            taken.append(line)
            yield line

    while True:
        try:
            for row in csv.reader(feed(), delimiter=delimiter, skipinitialspace=True, strict=True):
                taken.clear()
                yield row
        except csv.Error:
            yield _loosely(taken[0].rstrip("\n"), delimiter)
            again.extendleft(reversed(taken[1:]))
            taken.clear()
        else:
            return


def _loosely(line: str, delimiter: str) -> list[str]:
    mark = re.escape(delimiter)
    cells = re.findall(rf'(?: *"((?:[^"]|"")*+)" *|([^{mark}]*)){mark}', line + delimiter)
    return [quoted.replace('""', '"') or plain for quoted, plain in cells]

"""The catalogue as CSV, a row to a copy, and an empty workbook to fill in."""

import csv
import io
from collections.abc import Iterable, Iterator

from django.utils import translation
lazy from openpyxl import Workbook
lazy from openpyxl.styles import Font

from catalog.formats.incoming import Visibility
from catalog.formats.named import term_or_words
from catalog.formats.outgoing import Outgoing
from catalog.formats.spreadsheet.cells import guarded, joined
from catalog.formats.spreadsheet.targets import ADDRESSES, HIDDEN, Target, field_targets, header_words, labels
from catalog.formats.terms import shipped_term
from catalog.schema.description import Description, Level, Row
from catalog.schema.profile import Profile, Usage


def write(records: Iterable[Outgoing], profile: Profile, base_url: str) -> Iterator[bytes]:
    """UTF-8 with the mark that Excel needs. The headers are in English, so that programs can rely on them."""
    columns = {
        level: [target for target in field_targets(profile).values() if target.level == level and not target.role]
        for level in Level
    }
    with translation.override("en"):
        names = labels(profile)
    keys = [*ADDRESSES.values(), *(target.key for level in Level for target in columns[level]), HIDDEN]
    yield "\ufeff".encode() + _line(names[key] for key in keys)

    def cells(level: Level, description: Description | None) -> list[str]:
        values = description.values if description else {}
        return [
            _cell(target, values[target.spec.key]) if target.spec.key in values else "" for target in columns[level]
        ]

    for record in records:
        edition = cells(Level.WORK, record.work) + cells(Level.INSTANCE, record.instance)
        copies: list[Description | None] = [*record.items] or [None]
        hidden = "yes" if record.visibility == Visibility.HIDDEN else ""
        for item in copies:
            addresses = [
                base_url + one.path if one and one.path else "" for one in (record.work, record.instance, item)
            ]
            yield _line(addresses + edition + cells(Level.ITEM, item) + [hidden])


def template(profile: Profile) -> bytes:
    """An xlsx workbook whose columns are all text, so that barcodes keep their zeros and nothing turns into a date."""
    fields, words, names = field_targets(profile), header_words(), labels(profile)
    usual = [key for key in words["template"]["columns"] if fields[key].spec.usage != Usage.HIDDEN]
    language, listed = translation.get_language() or "en", words["template"]["languages"]
    headers = [words["names"][key][listed.index(language)] if language in listed else names[key] for key in usual]
    covered = {fields[key].spec.key for key in usual}
    for spec in profile.fields.values():
        if spec.parts and spec.key not in covered and spec.usage in (Usage.REQUIRED, Usage.RECOMMENDED):
            headers.append(names[f"{spec.levels[0]}.{spec.key}.{next(p.name for p in spec.parts if not p.qualifier)}"])
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Partbook", "A2"
    for number, header in enumerate(headers, 1):
        cell = sheet.cell(1, number, header)
        cell.data_type, cell.font = "s", Font(bold=True)
        column = sheet.column_dimensions[cell.coordinate[:-1]]
        column.number_format, column.width = "@", 40 if number == 1 else 24
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def _line(cells: Iterable[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerow(cell and guarded(cell) for cell in cells)
    return text.getvalue().encode()


def _cell(target: Target, rows: list[Row]) -> str:
    return joined([_text(target, row) for row in target.spec.filled(rows)], target)


def _text(target: Target, row: Row) -> str:
    if target.part.name == "agent_type":
        return agent.type if (agent := row.ref("agent")) and agent.type != "Person" else ""
    if target.part.name == "medium_type":
        medium = row.ref("medium")
        return medium.type if medium and medium.type != "instrument" and not shipped_term("medium", medium.uri) else ""
    ref = row.ref(target.part.name)
    if ref is None:
        return row.text(target.part.name)
    uri = "" if ref.uri.startswith("agents/") else ref.uri
    # The address is given only where the heading alone would read back as something else.
    implied = term_or_words(target.part.list, ref.label, shipped_term)
    is_plain = (implied.label, implied.uri) == (ref.label, uri) and not ref.label.endswith(">")
    return ref.label if is_plain else f"{ref.label} <{uri}>"

"""The advanced search: rows, each joined to all that stand above it."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from catalog.database.word_index.phrase import EDGE, Phrase
from catalog.music.dates import parse_date
from catalog.search.conditions import All, Between, Condition, Either, Has, Not, Text
from catalog.search.tokens import code_token, words_of
from catalog.search.words import code_phrases, word_conditions

JOINS = {
    "and": pgettext_lazy("search", "and"),
    "or": pgettext_lazy("search", "or"),
    "not": pgettext_lazy("search", "but not"),
}
# All but the first are columns of the index.
FIELDS = {
    "anywhere": _("Anywhere"),
    "title": _("Title"),
    "contributor": _("Composer or contributor"),
    "date": _("Date"),
    "subject": _("Subject"),
    "identifier": _("Identifier"),
    "class_number": _("Class number"),
    "description": _("Description"),
    "notes": _("Notes"),
    "series": _("Series"),
    "barcode": _("Barcode"),
    "shelf_mark": _("Shelf mark"),
}
TESTS = {"contains": _("contains"), "starts": _("starts with"), "is": _("is exactly")}


class Row(NamedTuple):
    join: str = "and"
    field: str = "anywhere"
    test: str = "contains"
    text: str = ""

    @property
    def joining(self) -> str:
        return str(JOINS[self.join])

    def __str__(self) -> str:
        return f"{FIELDS[self.field]} {TESTS[self.test]} “{self.text}”"


def condition_of(rows: Sequence[Row]) -> Condition:
    condition: Condition = All()
    for position, row in enumerate(rows):
        own = _row_condition(row)
        if row.join == "or" and position:
            condition = Either(condition, own)
        else:
            condition = All(condition, Not(own) if row.join == "not" else own)
    return condition


def _row_condition(row: Row) -> Condition:
    if not (words := words_of(row.text)):
        return Either()
    columns = () if row.field == "anywhere" else (row.field,)
    # A number is whole, so that op. 18 is not op. 180. A code or a year may well go on.
    goes_on = not words[-1].isdigit() or row.field in ("barcode", "identifier", "class_number", "date")
    phrase = (
        Phrase(f"{EDGE} {words} {EDGE}", columns) if row.test == "is" else Phrase(f"{EDGE} {words}", columns, goes_on)
    )
    ways: list[Condition] = [
        All(*word_conditions(row.text, columns, beginnings=True)) if row.test == "contains" else Text(phrase)
    ]
    if row.field in ("identifier", "anywhere"):
        starting = row.test == "starts" and row.field == "identifier"
        ways.append(Text(Phrase(code_token(row.text), prefix=True)) if starting else Text(*code_phrases(row.text)))
    if row.field == "date" and row.test != "starts" and (span := parse_date(row.text)) and span.edtf:
        exactly = All(Has("earliest", str(span.earliest)), Has("latest", str(span.latest)))
        ways.append(exactly if row.test == "is" else Between(span.earliest, span.latest))
    return Either(*ways)

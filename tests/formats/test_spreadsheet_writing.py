"""CSV out, and the template."""

import csv
import io
import re

import openpyxl
import pytest
from django.utils import translation
from hypothesis import example, given, settings
from hypothesis import strategies as st

from catalog.formats.spreadsheet import reading, writing
from catalog.formats.spreadsheet.cells import guarded, unguarded
from catalog.formats.spreadsheet.targets import header_words
from tests.formats.samples import BASE, PROFILE, WRITTEN, differences, outgoing, read_with, with_text


def written(*records):
    return b"".join(writing.write(records, PROFILE, BASE))


@pytest.mark.parametrize("name", WRITTEN)
def test_a_record_comes_back_the_same(name):
    record = outgoing(WRITTEN[name])
    [back] = read_with(reading, written(record))
    assert differences(record, back) == {}
    assert (back.control_number, back.agency, back.unmapped) == ("i2", BASE, [])


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "＝1", "a;=1+1", 'a;"=1+1', "'=1", "a, =1"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_cell_becomes_a_formula_whichever_separator_the_program_expects(text, delimiter):
    record = outgoing(with_text(text))
    rows = csv.reader(io.StringIO(written(record).decode("utf-8-sig")), delimiter=delimiter)
    assert [cell for row in rows for cell in row if re.match(r"\s*[-=+@＝]", cell)] == []
    assert differences(record, read_with(reading, written(record))[0]) == {}


@given(st.text("'=+-@;\" \na1"))
@example("'1")
@settings(deadline=None)
def test_the_guard_can_always_be_taken_off(text):
    assert unguarded(guarded(text)) == text


def test_a_local_ensemble_stays_an_ensemble():
    medium = {"label": "steel band", "uri": "terms/t1", "type": "ensemble"}
    record = outgoing({"work": {"preferred_title": "Calypso", "performers": ["piano", {"medium": medium}]}})
    assert differences(record, read_with(reading, written(record))[0]) == {}


def test_each_copy_has_a_row_and_they_come_back_as_one_edition():
    record = outgoing(WRITTEN["beethoven"])
    record.items += outgoing(WRITTEN["thompson"], 10).items
    assert len(written(record).splitlines()) == 3
    [back] = read_with(reading, written(record))
    assert differences(record, back) == {}


@pytest.mark.parametrize(("language", "first"), [("en", "Title"), ("el", "Τίτλος")])
def test_every_column_of_the_template_is_text_and_is_recognised(language, first):
    with translation.override(language):
        data = writing.template(PROFILE)
    survey = reading.survey(io.BytesIO(data), PROFILE)
    assert survey.headers[0] == first
    assert survey.guesses == header_words()["template"]["columns"]
    columns = openpyxl.load_workbook(io.BytesIO(data)).active.column_dimensions.values()
    assert {column.number_format for column in columns} == {"@"}

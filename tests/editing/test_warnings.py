import pytest

from catalog.errors import PartbookError
from catalog.records.warnings import field_problems
from catalog.review.cycle import submit
from catalog.schema.checks import Severity
from catalog.schema.models import current_profile
from tests.making import make_record, set_usage

AIR_OF_1801 = {"preferred_title": "Air", "origin_date": "1801"}


def warnings(record):
    [problems] = field_problems([record], current_profile())
    return {one.key: one.message for one in problems if one.severity != Severity.HINT}


@pytest.mark.parametrize(
    ("written", "key", "words"),
    [
        ({"instance": {"isbn": "960-290-401-2"}}, "isbn", "check digit"),
        ({"item": {"barcode": "00009705"}}, "barcode", "already on a copy of “Sonata"),
        ({"item": {"barcode": "OO568619"}}, "barcode", "looks like a digit"),
        ({"work": AIR_OF_1801, "instance": {"publication": {"date": "[1790]"}}}, "publication", "older"),
        ({"work": {"contribution": {"agent": "Tárrega", "role": "arranger"}}}, "arrangement_of", "arranger"),
    ],
)
def test_a_warning_says_what_is_doubtful_and_does_not_block(examples, cataloguer, written, key, words):
    record = make_record(**written)
    assert words in warnings(record)[key]
    assert submit(record.main_resource, cataloguer).state == "waiting"


def test_leading_zeros_tell_barcodes_apart_and_shelf_marks_may_repeat(examples):
    assert warnings(make_record(item={"barcode": "9705", "shelf_mark": "A2.02.040-F-471"})) == {}


def test_only_a_required_field_blocks(cataloguer):
    record = make_record()
    set_usage("extent", "recommended")
    set_usage("dimensions", "required")
    assert set(warnings(record)) == {"extent", "dimensions"}
    with pytest.raises(PartbookError, match=r"^“Dimensions” is required here.$"):
        submit(record.main_resource, cataloguer)

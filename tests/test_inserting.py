"""Many rows at once, on either database."""

import pytest
from django.db import IntegrityError, transaction

from catalog.database.loading import insert_rows
from vocab_cache.models import ShippedTable

pytestmark = pytest.mark.django_db
COLUMNS = ("list_key", "digest")


def stored():
    return dict(ShippedTable.objects.filter(digest="test").values_list("pk", "list_key"))


def test_keys_come_in_the_order_of_the_rows_and_are_not_those_of_other_rows():
    ShippedTable.objects.create(pk=1_000_000, list_key="another writer's", digest="test")
    names = [f"list {number}" for number in range(1200, 0, -1)]
    keys = insert_rows(ShippedTable, COLUMNS, ((name, "test") for name in names), return_keys=True)
    assert list(map(stored().get, keys)) == names


def test_a_repeat_is_refused_unless_repeats_are_to_be_skipped():
    insert_rows(ShippedTable, COLUMNS, [("a", "test")])
    rows = [("a", "test"), ("b", "test"), ("b", "test")]
    with pytest.raises(IntegrityError), transaction.atomic():
        insert_rows(ShippedTable, COLUMNS, rows)
    [key] = insert_rows(ShippedTable, COLUMNS, rows, skip_repeats=True, return_keys=True)
    assert stored()[key] == "b"
    assert sorted(stored().values()) == ["a", "b"]


@pytest.mark.parametrize("skip_repeats", [False, True])
def test_text_is_stored_as_given(skip_repeats):
    text = "100%s 'D♭'\t\\N\n?"
    insert_rows(ShippedTable, COLUMNS, [(text, "test")], skip_repeats=skip_repeats)
    assert list(stored().values()) == [text]

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.records.differences import differences

LINES = st.lists(st.sampled_from("abcdef"), max_size=30)


@settings(derandomize=True, deadline=None)
@given(LINES, LINES)
def test_the_differences_lead_from_the_old_lines_to_the_new(before, after):
    runs = differences(before, after)
    assert [line for run in runs if run.fate != "added" for line in run.lines] == before
    assert [line for run in runs if run.fate != "removed" for line in run.lines] == after


@pytest.mark.parametrize(
    ("before", "after", "shown"),
    [
        ("abcd", "abcd", "kept abcd"),
        ("abcd", "bcda", "removed a, kept bcd, added a"),
        ("abab", "abaab", "kept aba, added a, kept b"),
        ("aab", "ab", "kept a, removed a, kept b"),
        ("abcdefghijklmn", "abcdefghijklmz", "kept abc, folded defghij, kept klm, removed n, added z"),
    ],
)
def test_only_what_came_went_or_moved_is_marked(before, after, shown):
    assert ", ".join(f"{run.fate} {''.join(run.lines)}" for run in differences(before, after)) == shown

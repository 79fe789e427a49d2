"""Once someone has said "Not the same", no route makes the two one."""

from datetime import UTC, datetime

import pytest

from catalog.errors import PartbookError
from catalog.matching import deciding
from catalog.matching.models import Match
from catalog.records.merges.splitting import Division
from tests.making import link, make_record
from tests.merging.helpers import fresh, state, work


@pytest.fixture
def two(supervisor):
    """Two records whose Works are kept apart, and the words that name the decision."""
    one, other = work("One"), work("Two")
    deciding.keep_apart(one.work, other.work, supervisor)
    Match.objects.update(decided_at=datetime(2020, 3, 4, 12, tzinfo=UTC))
    works = f"“One” ({one.work.identifier}) and “Two” ({other.work.identifier})"
    return one, other, f"{supervisor} said on 4 Mar 2020 that {works} are not the same."


def refusal(action, *arguments):
    before = state()
    with pytest.raises(PartbookError) as refused:
        action(*arguments)
    assert state() == before
    return str(refused.value)


def test_their_editions_are_not_merged_until_it_is_taken_back(two, desk):
    one, other, decision = two
    address = f"/matches/{one.instance.identifier}/{other.instance.identifier}/"
    merge, page = {"decision": f"keep:{one.instance.identifier}"}, desk.get(address).text
    assert decision in page
    assert 'value="keep:' not in page
    assert decision in desk.post(address, merge).text
    assert fresh(other.work).merged_into is None
    deciding.ask_again(one.work, other.work)
    desk.post(address, merge)
    assert fresh(other.work).merged_into == one.work


@pytest.mark.parametrize("level", ["work", "instance"])
def test_a_third_work_does_not_bring_them_together(two, supervisor, level):
    one, other, decision = two
    third = work("Three")
    deciding.merge(getattr(third, level), getattr(other, level), supervisor)
    assert decision in refusal(deciding.merge, getattr(one, level), getattr(third, level), supervisor)


def test_undoing_a_split_does_not_bring_them_together(supervisor):
    one, draft = work("One"), work("Three", public=False)
    deciding.keep_apart(one.work, draft.work, supervisor)
    done = deciding.split(fresh(one.work), Division([make_record(under=one.work).instance.pk]), supervisor)
    deciding.merge(deciding.thing_named(done.other), draft.work, supervisor)
    assert f"“Three” ({draft.work.identifier}) are not the same" in refusal(deciding.undo, done, supervisor)


def test_a_misfiled_edition_may_cross_but_the_last_one_may_not(two, desk):
    one, other, decision = two
    address, form = f"/records/{other.instance.identifier}/move/", {"work": one.work.identifier}
    assert decision in desk.post(address, form).text
    make_record(under=other.work)
    desk.post(address, form)
    assert fresh(other.instance).parent == one.work


def test_a_merge_does_not_close_a_circle_of_links(supervisor):
    original = work("One").work
    last = work("Three", arrangement_of=link(work("Two", arrangement_of=link(original)).work)).work
    assert "Two" in refusal(deciding.merge, original, last, supervisor)

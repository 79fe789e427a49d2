"""No Work is an arrangement or a part of itself, however far round the links go."""

import pytest

from catalog.errors import PartbookError
from catalog.records.merges.merging import merge
from catalog.records.publishing import publish
from catalog.records.record import Record
from catalog.records.revisions import write_revision
from catalog.records.saving import restore_revision
from tests.making import change, link, make_record, values


@pytest.fixture
def works(library):
    return [make_record({"preferred_title": title}, published=True).work for title in ("Alpha", "Beta", "Gamma")]


def current(work):
    return Record.of(work).work


def test_the_second_of_two_arrangements_of_each_other_is_refused_and_the_rest_is_saved(works, supervisor, client_of):
    alpha, beta, _gamma = works
    change(alpha, supervisor, arrangement_of=link(beta))
    client = client_of("cataloguer")
    empty = client.post(f"/records/{beta.identifier}/save/").json()["empty"]
    form = {"field": ["arrangement_of", "history"], "page": "p", "sequence": 1}
    form |= {"history.rows": 0, "history.0.text": "Typed meanwhile", "history.base": empty}
    form |= {"arrangement_of.rows": 0, "arrangement_of.0.target": "Alpha", "arrangement_of.base": empty}
    form |= {"arrangement_of.0.target.uri": alpha.path, "arrangement_of.0.target.type": "Work"}
    answer = client.post(f"/records/{beta.identifier}/save/", form).json()
    assert f"“Arrangement of” would lead in a circle, through “Alpha” ({alpha.identifier})" in str(answer["refusals"])
    assert set(current(beta).draft.values) == {"preferred_title", "history"}


@pytest.mark.parametrize(
    ("key", "more"),
    [
        *((key, {}) for key in ("arrangement_of", "original_version_of", "part_of", "has_part", "preceded_by")),
        ("related", {"relation": "derivativeOf"}),
    ],
)
def test_a_longer_circle_is_refused_in_any_link_that_has_a_direction(works, supervisor, key, more):
    alpha, beta, gamma = works
    change(alpha, supervisor, **{key: link(beta) | more})
    change(beta, supervisor, **{key: link(gamma) | more})
    with pytest.raises(PartbookError, match=r"through “Alpha” \(w\d+\), “Beta” \(w\d+\) and back"):
        change(gamma, supervisor, **{key: link(alpha) | more})
    assert change(alpha, supervisor, **{key: [link(beta) | more, link(gamma) | more]})


@pytest.mark.parametrize(("key", "inverse"), [("arrangement_of", "original_version_of"), ("part_of", "has_part")])
def test_it_makes_no_difference_at_which_end_a_link_was_typed(works, supervisor, key, inverse):
    alpha, beta, gamma = works
    change(beta, supervisor, **{inverse: link(alpha), key: link(gamma)})
    with pytest.raises(PartbookError, match="circle"):
        change(alpha, supervisor, **{inverse: link(gamma)})
    with pytest.raises(PartbookError, match="circle"):
        change(beta, supervisor, **{key: link(alpha)})
    assert change(alpha, supervisor, **{key: link(beta)})


@pytest.mark.parametrize("key", ["arrangement_of", "part_of", "related", "other_edition"])
def test_a_work_cannot_link_to_itself(works, supervisor, key):
    with pytest.raises(PartbookError, match="names this very record"):
        change(works[0], supervisor, **{key: link(works[0])})


def test_links_of_other_kinds_may_run_both_ways(works, supervisor):
    alpha, beta, _gamma = works
    change(alpha, supervisor, related=link(beta), other_edition=link(beta), arrangement_of=link(beta))
    assert change(beta, supervisor, related=link(alpha), other_edition=link(alpha), part_of=link(alpha))


def test_a_link_can_be_turned_round_but_is_not_published_against_the_old_one(works, supervisor):
    alpha, beta, _gamma = works
    publish(change(alpha, supervisor, arrangement_of=link(beta)), supervisor)
    linking = current(alpha).working
    change(alpha, supervisor, arrangement_of=[])
    change(beta, supervisor, arrangement_of=link(alpha))
    with pytest.raises(PartbookError, match="approve that change first"):
        publish(beta, supervisor)
    with pytest.raises(PartbookError, match="circle"):
        restore_revision(linking, supervisor)
    publish(alpha, supervisor)
    assert not publish(beta, supervisor).changed


def test_a_circle_from_an_earlier_release_does_not_stop_other_changes(works, supervisor):
    alpha, beta, gamma = works
    change(alpha, supervisor, arrangement_of=link(beta))
    write_revision(current(beta), values(arrangement_of=link(alpha)), supervisor)
    assert change(beta, supervisor, history="Still editable").draft.first("history") == "Still editable"
    assert change(gamma, supervisor, original_version_of=link(alpha))


def test_the_two_ends_of_a_chain_are_not_merged(works, supervisor):
    alpha, beta, gamma = works
    change(alpha, supervisor, arrangement_of=link(beta))
    change(beta, supervisor, arrangement_of=link(gamma))
    with pytest.raises(PartbookError, match="circle, through “Beta”"):
        merge(alpha, gamma, supervisor)
    assert current(gamma).merged_into is None
    merge(alpha, beta, supervisor)
    assert current(alpha).draft.texts("arrangement_of", "target") == ["Gamma"]

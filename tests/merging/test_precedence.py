"""A stated value beats a known one, which beats a derived one. A list of performers is one value."""

import pytest

from catalog.errors import PartbookError
from catalog.matching import deciding
from catalog.records.merges.splitting import Division
from catalog.schema.models import Field
from tests.making import change, values
from tests.merging.helpers import fresh, published, state, work

DERIVED, KNOWN = {"derived": "yes"}, {"known": "RISM"}
TWO_DUOS = [
    *({"heading": "medium", "applies_to": "First piece"}, "flute", "piano"),
    *({"heading": "medium", "applies_to": "Second piece"}, "oboe", "piano"),
]
PARTIAL = [{"heading": "medium", "partial": "yes"}, "piano"]


@pytest.mark.parametrize("winner_is_kept", [True, False])
@pytest.mark.parametrize(
    ("key", "winner", "loser", "is_noted"),
    [
        ("key", "C major", [{"term": "A major"} | DERIVED, {"term": "E major"} | DERIVED], False),
        ("key", "C major", {"term": "A major"} | KNOWN, True),
        ("opus_number", {"text": "op. 3"} | KNOWN, {"text": "op. 8"} | DERIVED, False),
        ("genre", "Songs", {"term": "Songs"} | DERIVED, False),
        ("performers", TWO_DUOS, [{"medium": "harp"} | DERIVED], False),
        ("performers", ["flute", "piano"], PARTIAL, True),
    ],
)
def test_the_firmer_value_prevails_whichever_is_kept(supervisor, key, winner, loser, is_noted, winner_is_kept):
    pair = [work("One", **{key: written}).work for written in (winner, loser)]
    kept, other = pair if winner_is_kept else reversed(pair)
    before = state()
    done = deciding.merge(kept, other, supervisor)
    assert published(kept).rows(key) == values(**{key: winner})[key]
    assert len(published(kept).rows("note")) == is_noted
    deciding.undo(done, supervisor)
    assert state() == before


def test_a_preferred_title_takes_the_place_of_one_copied_from_an_edition(supervisor):
    kept = work({"text": "The magic flute"} | DERIVED).work
    deciding.merge(kept, work("Zauberflöte").work, supervisor)
    assert published(kept).rows("preferred_title") == [{"text": "Zauberflöte"}]
    assert published(kept).rows("variant_title") == []


def test_two_stated_lists_of_performers_are_not_mixed(supervisor):
    kept, other = work("One", performers=["harp", "flute"]).work, work("One", performers=TWO_DUOS).work
    deciding.merge(kept, other, supervisor)
    assert published(kept).rows("performers") == kept.draft.rows("performers")
    assert published(kept).texts("note") == ["Performers: First piece: flute, piano; Second piece: oboe, piano"]


def test_undoing_leaves_an_edited_list_of_performers_whole(supervisor):
    kept, edited = work("One").work, [*TWO_DUOS, "harp"]
    done = deciding.merge(kept, work("Two", performers=TWO_DUOS).work, supervisor)
    change(kept, supervisor, performers=edited)
    deciding.undo(done, supervisor)
    assert fresh(kept).draft.rows("performers") == values(performers=edited)["performers"]
    assert published(kept).rows("performers") == []


def test_a_split_never_divides_a_list_of_performers(supervisor, desk):
    old = work("Two pieces", performers=TWO_DUOS).work
    lines = desk.get(f"/split/{old.identifier}/").context["rows"]
    assert [line["name"] for line in lines if line["field"] == "Performers"] == ["performers.0"]
    division = Division(staying=[("performers", 2)], going=[("performers", 0)])
    new = deciding.thing_named(deciding.split(fresh(old), division, supervisor).other)
    assert (fresh(old).draft.rows("performers"), new.draft.rows("performers")) == ([], old.draft.rows("performers"))


def test_a_value_for_staff_only_never_becomes_a_note(supervisor):
    Field.objects.filter(key="origin_date").update(staff_only=True)
    Field.objects.get(key="origin_date").save()
    kept, other = work("One", origin_date="1800").work, work("Two", origin_date={"text": "1810"} | KNOWN).work
    with pytest.raises(PartbookError, match="“Origin date” is for staff only"):
        deciding.merge(kept, other, supervisor)

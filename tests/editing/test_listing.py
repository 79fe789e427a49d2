"""Staff's own way of finding records."""

import pytest

from catalog.records.models import Resource
from catalog.records.recency import LatestFirst
from tests.making import change, make_record


@pytest.mark.parametrize("few", [0, 500])
def test_records_are_listed_by_their_last_change_at_any_level(cataloguer, monkeypatch, few):
    monkeypatch.setattr("catalog.records.recency._FEW", few)
    records = [make_record(item={"barcode": str(number)}) for number in range(8)]
    for number, level in ((2, 0), (5, 2), (0, 1)):
        change(records[number].resources[level], cataloguer, note="Changed")
    expected = [records[number].main_resource for number in (0, 5, 2, 7, 6, 4, 3, 1)]
    listing = LatestFirst(Resource.objects.main_resources())
    assert [one for start in range(len(listing)) for one in listing[start : start + 1]] == expected
    oldest = LatestFirst(Resource.objects.main_resources().filter(pk__in=[one.pk for one in expected[-2:]]))
    assert oldest[:1] == expected[-2:-1]


def test_words_are_found_by_their_beginnings_and_numbers_whole_at_any_level(cataloguer):
    def found(query):
        return list(Resource.objects.main_resources().matching(query).order_by("pk"))

    sharp = make_record({"preferred_title": "Prélude in C♯ minor, op. 18"}, item={"shelf_mark": "Ράφι"})
    plain = make_record({"preferred_title": "Prelude in C minor, op. 180"}, {"main_title": "la" * 150})
    assert found("PREL") == [sharp.main_resource, plain.main_resource]
    assert found("c♯") == found("18") == found("ραφ prelude twelve") == [sharp.main_resource]
    assert found("la" * 150) == [plain.main_resource]
    assert found("relude") == found("\\\" ' & :* OR NOT") == []
    change(sharp.work, cataloguer, preferred_title="Berceuse")
    assert (found("prelude"), found("berceuse")) == ([plain.main_resource], [sharp.main_resource])


def test_a_work_is_not_listed_under_someone_who_only_owned_it_or_had_it_dedicated_to_them(db):
    bystanders = [
        {"agent": "Razumovsky, Andrey", "role": "dedicatee"},
        {"agent": "Fuchs, Aloys", "role": "former owner"},
    ]
    assert make_record({"contribution": bystanders}).work.byline == ""
    for role in ("composer", "compiler"):
        work = make_record({"contribution": [*bystanders, {"agent": "Förster, Emanuel", "role": role}]}).work
        assert work.byline == "Förster, Emanuel"

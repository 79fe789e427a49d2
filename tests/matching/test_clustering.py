import csv

import pytest
from django.core.management import CommandError, call_command

from benchmarks.pairs import pairwise
from catalog.formats.detecting import open_records
from catalog.formats.terms import shipped_term
from catalog.importing import match_features
from catalog.importing.families import read_for_matching
from catalog.importing.report import Report
from catalog.matching import clustering
from catalog.matching.evidence import evidence_of
from catalog.schema.profile import shipped_profile
from tests.importing.samples import score
from tests.matching.described import clusters, record


def test_a_conflict_forbids_a_match_through_a_chain():
    found = clusters("Ave verum, op. 12", "Ave verum", "Ave verum, op. 52")
    assert found.works == found.families == [0, 1, 2]
    assert found.likely


def test_a_key_is_not_lost_in_a_chain():
    found = clusters("Sonata op. 5 in E flat major", "Sonata op. 5", "Sonata op. 5 in E major")
    assert found.families[0] != found.families[2]


def test_a_silent_record_does_not_join_two_scorings():
    found = clusters("Sonata op. 120 for clarinet and piano", "Sonata op. 120", "Sonata op. 120 for viola and piano")
    assert found.works[0] != found.works[2]
    assert len(set(found.families)) == 1


def test_an_undated_composer_does_not_join_father_and_son():
    names = ["Strauss, Johann, 1804-1849", "Strauss, Johann", "Strauss, Johann, 1825-1899"]
    assert clusters(*(record("Annen-Polka", name) for name in names)).families == [0, 1, 2]


def test_the_whole_original_stands_for_its_family():
    found = clusters("Air du Bal masqué", "Le Bal masqué, arrangé pour le piano", "Le Bal masqué, opéra")
    assert (found.works, found.families) == ([0, 1, 2], [2, 2, 2])


def test_two_stored_works_are_never_made_one():
    found = clusters("Le Bal masqué", "Le Bal masqué", stored={0: 7, 1: 8})
    assert (found.works, len(found.likely)) == ([0, 1], 1)
    assert not clusters("Le Bal masqué", "Le Bal masqué", stored={0: 7, 1: 8}, apart={7: {8}, 8: {7}}).likely


def test_a_record_that_fits_two_works_kept_apart_is_left_to_a_person():
    found = clusters(*["Le Bal masqué"] * 3, stored={1: 7, 2: 8}, apart={7: {8}, 8: {7}})
    assert (found.works, len(found.likely)) == ([0, 1, 2], 1)


def test_comparisons_grow_no_faster_than_one_composers_records(monkeypatch):
    made = []
    monkeypatch.setattr(clustering, "compare", lambda *pair: made.append(pair))
    clusters(*(f"Moonlight, op. {number}" for number in range(1, 301)))
    assert 300 < len(made) < 300 * 10


def printed(capfd, *arguments):
    call_command("cluster", *map(str, arguments))
    return dict(line.split("\t") for line in capfd.readouterr().out.splitlines())


def test_the_command_prints_a_family_for_each_record(tmp_path, capfd):
    titles = ["Le Bal masqué, opéra", "Air du Bal masqué", "Sonata", "Sonata"]
    (path := tmp_path / "records").write_text("".join(score(f"n{at}", title) for at, title in enumerate(titles)))
    assert list(printed(capfd, path).values()) == [
        *["Farrenc, Louise, 1804-1875 / Bal masqué"] * 2,
        "Farrenc, Louise, 1804-1875 / Sonata",
        "Farrenc, Louise, 1804-1875 / Sonata #2",
    ]
    keys = printed(capfd, path, "--method", "oclc")
    assert keys["n2"] == keys["n3"] == "farrenc louise 1804 1875 / sonata / music"
    assert keys["n0"] != keys["n1"]


def test_the_classic_key_takes_the_first_title_in_its_order(tmp_path, capfd):
    (path := tmp_path / "records").write_text(score("n", "Le bal", "=246  30$aDance", "=242  14$aThe ball"))
    assert printed(capfd, path, "--method", "oclc") == {"n": "farrenc louise 1804 1875 / ball / music"}


def test_a_spreadsheet_without_numbers_goes_by_position(tmp_path, capfd):
    (path := tmp_path / "rows.csv").write_text(
        "Title,Composer\nSonata K. 331,W. A. Mozart\nSonate KV 331,W. A. Mozart\n"
    )
    found = printed(capfd, path)
    assert (len(found), len(set(found.values()))) == (2, 1)


def test_a_file_that_cannot_be_read_is_named(tmp_path):
    (path := tmp_path / "empty").touch()
    with pytest.raises(CommandError, match=r"empty: The file is empty"):
        call_command("cluster", str(path))


def for_families(entry):
    """Derived performers bear only on whether a match is sure."""
    return evidence_of(entry.work, [entry.instance])._replace(derived_scorings=())


@pytest.mark.parametrize("name", ["marc21/australia.mrc", "marc21/rism-muscat.xml", "unimarc/bnf-sru.xml"])
def test_skimming_a_file_loses_no_evidence(shared, name):
    skimmed = read_for_matching(path := shared / "records" / name, "", Report(), lambda share: None)
    with open_records(path) as file:
        whole = [one for one in file.entries(shipped_profile(), shipped_term) if hasattr(one, "work")]
    assert list(map(for_families, skimmed)) == list(map(for_families, whole))


def test_a_second_process_changes_nothing(shared, capfd, monkeypatch):
    alone = printed(capfd, path := shared / "records/marc21/australia.mrc")
    monkeypatch.setattr(match_features, "ALONE_UP_TO", 5)
    assert printed(capfd, path) == alone


def test_the_labelled_set_keeps_its_scores(shared, capfd):
    with (shared / "evaluation/works.tsv").open() as file:
        truth = {row["record"]: row["work"] for row in csv.DictReader(file, delimiter="\t")}
    precision, recall = pairwise(printed(capfd, shared / "evaluation/works-blind.mrc"), truth)
    assert precision > 0.82
    assert recall > 0.88

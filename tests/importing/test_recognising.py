"""Which record a file's record is, what it may change there, and what the preview says of that."""

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from catalog.importing.models import Import, SourceRecord
from catalog.records.deleting import delete
from catalog.records.models import Revision
from catalog.records.revisions import write_revision
from catalog.schema.description import Ref, Row
from catalog.site.reporting import report_lines
from tests.importing.samples import copy, note, records, score, sheet, titles
from tests.making import change

COLUMNS = {
    "Record number": ["1", "2", "3"],
    "Title": ["Kinderszenen", "Sonata", "Sonata"],
    "Composer": ["Schumann, Robert", "Berg, Alban", "Berg, Alban"],
    "Arranger": ["Roe, Jane", "", ""],
    "Publisher": ["Henle", "Henle", "Universal"],
    "Year": ["1990", "1991", "1992"],
    "Notes": ["Signed.", "", "Torn."],
    "Comments": ["With a letter.", "", ""],
    "Barcode": ["P1", "P2", "P3"],
    "Shelf mark": ["Piano 1", "Piano 2", "Piano 3"],
    "Price": ["10", "11", "12"],
}
UNNUMBERED = {header: cells for header, cells in COLUMNS.items() if header not in ("Record number", "Barcode")}


def without(columns, header):
    return {name: cells for name, cells in columns.items() if name != header}


def everything():
    return [[one.draft.values for one in record.resources] for record in records()]


def test_two_sheets_that_both_count_from_one_hold_different_scores(bring, shared):
    bring(shared / "faults/numbered-1.csv", publish=True)
    said = bring(shared / "faults/numbered-2.csv", publish=True).said
    assert titles() == ["Kinderszenen", "Waldszenen", "Dichterliebe", "Winterreise"]
    assert (said.counts, said.changes) == ({"new": 2}, [])
    assert "too little else agrees" in "".join(said.remarks)


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [("Publisher", "Henle", "Peters"), ("Barcode", "P1", "V1"), ("Key", "D major", "G minor"), ("Opus", "2", "7")],
)
def test_a_row_number_and_a_title_are_not_enough_against_a_plain_difference(bring, header, first, second):
    common = {"Record number": ["1"], "Title": ["Sonata"], "Composer": ["Berg, Alban"]}
    bring(sheet(common | {header: [first]}))
    assert bring(sheet(common | {header: [second]})).said.counts == {"new": 1}


@pytest.mark.parametrize("agency", ["", "OSt", "SIRSI", "http://localhost:8000/"])
def test_a_number_from_no_named_agency_does_not_make_two_libraries_records_one(bring, agency):
    imprint = ["=260  \\\\$bHenle,$c1990", "=300  \\\\$a24 p."]
    bring(score(1, "Kinderszenen", *imprint, agency=agency))
    bring(score(1, "Dichterliebe", *imprint, agency=agency))
    assert bring(score(1, "Dichterliebe", *imprint, note("Signed."), agency=agency)).said.counts == {"updated": 1}
    assert titles() == ["Kinderszenen", "Dichterliebe"]


def test_an_agencys_number_lets_a_title_be_corrected_unless_the_copies_differ_too(bring):
    bring(score(1, "Untitled piece", copy("B1")))
    bring(score(1, "Nonet", copy("B1")))
    bring(score(1, "Trio", copy("B2")))
    assert titles() == ["Nonet", "Trio"]


def test_a_barcode_that_two_sheets_give_to_different_music_changes_nothing(bring):
    for title in ("Kinderszenen", "Dichterliebe"):
        bring(sheet({"Title": [title], "Composer": ["Schumann, Robert"], "Publisher": ["Henle"], "Barcode": ["1"]}))
    assert titles() == ["Kinderszenen", "Dichterliebe"]


@pytest.mark.parametrize("columns", [COLUMNS, UNNUMBERED], ids=["numbered", "unnumbered"])
def test_a_sheet_with_one_column_fewer_is_recognised_and_erases_nothing(bring, cataloguer, columns):
    bring(sheet(columns), publish=True)
    change(records()[1].instance, cataloguer, main_title="Piano sonata")
    before = everything()
    for header in without(columns, "Title"):
        assert bring(sheet(without(columns, header)), publish=True).said.counts == {"unchanged": 3}, header
        assert everything() == before, header


@pytest.mark.parametrize("header", ["Record number", "Arranger", "Year", "Barcode", "Price"])
def test_a_sheet_with_one_column_more_adds_only_that(bring, header):
    columns = UNNUMBERED | {header: COLUMNS[header]}
    bring(sheet(without(columns, header)))
    assert not bring(sheet(columns)).said.counts["new"]
    first = records()[0]
    assert first.work.draft.texts("contribution", "agent") == ["Schumann, Robert", "Roe, Jane"]
    assert first.instance.draft.rows("publication") == [{"text": "Henle", "date": "1990"}]
    assert [item.barcode for item in first.items] == ["P1" if header == "Barcode" else ""]


def test_one_piece_in_common_does_not_make_two_sheets_the_same(bring):
    bring(sheet({"Title": ["Ave Maria", "Erlkönig", "Ständchen"], "Composer": ["Schubert, Franz"] * 3}))
    other = {"Title": ["Ave Maria", "Air", "Largo"], "Composer": ["Schubert, Franz", "", ""], "Barcode": "123"}
    assert bring(sheet(other)).said.counts == {"new": 3}


def test_rows_that_were_renumbered_keep_their_records(bring):
    bring("Record number,Title,Publisher\n1,Air,Acme\n2,Sonata,Henle\n3,Waltz,Acme\n")
    said = bring("Record number,Title,Publisher\n1,Air,Acme\n2,Sonata,Peters\n3,Sonata,Henle\n4,Waltz,Acme\n").said
    assert said.counts == {"unchanged": 3, "new": 1}
    assert [record.instance.byline for record in records()] == ["Acme", "Henle", "Acme", "Peters"]


def test_the_rows_of_one_edition_stay_one_without_their_barcodes(bring):
    bring("Title,Barcode\nEtude,1\nEtude,2\n")
    assert bring("Title\nEtude\nEtude\n").said.counts == {"unchanged": 2}


def test_a_corrected_cell_is_taken_whole_and_an_emptied_one_is_reported(bring):
    bring("Title,Composer,Notes,Barcode\nAir,Roe; Doe,Signed.,B1\n")
    said = bring("Title,Composer,Notes,Barcode\nAir,Roe,,B1\n").said
    [record] = records()
    assert record.work.draft.texts("contribution", "agent") == ["Roe"]
    assert record.instance.draft.texts("note") == ["Signed."]
    assert "was not erased" in "".join(said.remarks)


def test_a_briefer_marc_record_erases_nothing(bring):
    arranger = "=700  1\\$aRoe, Jane,$earranger"
    bring(score(1, "Nonet", arranger, "=260  \\\\$aParis :$bLeduc,$c1850", "=300  \\\\$a24 p.", note("Signed.")))
    bring(score(1, "Nonet", "=260  \\\\$bLeduc,$c1851"))
    [record] = records()
    assert len(record.work.draft.rows("contribution")) == 2
    assert [record.instance.draft.first("publication", part) for part in ("place_text", "date")] == ["Paris", "1851"]
    assert record.instance.draft.rows("extent") != [] != record.instance.draft.rows("note")


def test_a_derived_value_never_replaces_a_stated_one_and_goes_with_its_title(bring):
    bring("Title,Key,Barcode\nSonata in G minor op. 3,D major,B1\n")
    bring("Title,Barcode\nSonata in G minor op. 3,B1\n")
    work = records()[0].work.draft
    assert (work.texts("key", "term"), work.texts("opus_number")) == (["D major"], ["op. 3"])
    bring("Title,Barcode\nSonata in G minor,B1\n")
    work = records()[0].work.draft
    assert (work.texts("key", "term"), work.texts("opus_number")) == (["D major"], [])


def test_the_preview_names_each_change_that_the_import_then_makes(bring, cataloguer):
    bring(score(1, "Nonet", note("Old."), copy("B1")) + score(2, "Trio", "=383  \\\\$bop. 33") + score(3, "Air"))
    nonet, trio, air = records()
    change(air.instance, cataloguer, note="Ours.")
    file = score(1, "Nonet", note("New."), copy("B1"), copy("B2")) + score(3, "Air", note("Theirs."))
    file += score(4, "Trio", "=383  \\\\$bop. 33", "=384  \\\\$aE♭ major")
    revisions, previewed = Revision.objects.count(), bring(file, dry_run=True).said
    assert Revision.objects.count() == revisions
    assert [(one["identifier"], one["fields"]) for one in previewed.changes] == [
        (nonet.main_resource.identifier, [["Note", "Old.", "New."], ["Copy", "", "B2 · M22"]]),
        (trio.work.identifier, [["Key", "", "E♭ major"]]),
    ]
    assert "    Note: Old. → New." in report_lines("file", previewed)
    said = bring(file).said
    assert (said.counts, said.remarks) == (previewed.counts, previewed.remarks)
    assert sorted(said.changes, key=str) == sorted(previewed.changes, key=str)


def test_a_corrected_record_adds_no_arranger_to_the_work_that_it_shares(bring):
    opus = "=383  \\\\$bop. 33"
    bring(score(1, "Trio", opus) + score(2, "Trio", opus))
    said = bring(score(2, "Trio", opus, "=700  1\\$aRoe, Jane,$earranger")).said
    assert len(records()[0].work.draft.rows("contribution")) == 1
    assert "Split it from that" in "".join(said.remarks)


def test_what_an_earlier_release_misread_is_corrected_when_its_file_comes_again(bring, cataloguer):
    file = score(1, "Fiesta en la aldea", note("Signed.")) + score(2, "Trio")
    bring(file)
    first = records()[0]
    write_revision(first.work, first.work.draft.values | {"key": [Row(term=Ref("A major"), derived="yes")]}, None)
    change(first.instance, cataloguer, note="Ours.")
    SourceRecord.objects.update(read_by="")
    assert bring(file).said.counts == {"updated": 1, "unchanged": 1}
    first = records()[0]
    assert (first.work.draft.rows("key"), first.instance.draft.texts("note")) == ([], ["Ours."])
    assert bring(file).said.counts == {"unchanged": 2}


def test_a_score_that_an_earlier_release_overwrote_comes_back_with_its_file(bring, cataloguer):
    first = "Record number,Title\n1,Kinderszenen\n"
    bring(first)
    bring("Record number,Title\n1,Dichterliebe\n")
    lost, usurper = records()
    SourceRecord.objects.update(resource=usurper.main_resource, read_by="")
    delete(lost.main_resource, cataloguer)
    assert (bring(first).said.counts, bring(first).said.counts) == ({"new": 1}, {"unchanged": 1})
    assert titles() == ["Dichterliebe", "Kinderszenen"]


def test_a_new_link_is_previewed_as_a_change_only_where_the_record_was_here_before(bring):
    host, link = score(1, "Studies"), "=773  0\\$tStudies$w(XxTest)1"
    assert bring(host + score(2, "Air", link) + score(3, "Trio")).said.changes == []
    later = host + score(3, "Trio", link)
    previewed, made = bring(later, dry_run=True).said.changes, bring(later).said.changes
    assert [one["label"] for one in previewed] == [one["label"] for one in made] == ["Trio"]


def test_a_sheet_that_0_3_0_imported_is_recognised_and_its_matching_remembered(bring):
    chosen = ["instance.main_title.text", "item.shelf_mark.text", ""]
    run = bring("Stück Nr,Kasten,Preis\nAir,K1,3\nWaltz,K2,4\n", columns=chosen)
    SourceRecord.objects.update(clue="", read_by="")
    migration = MigrationExecutor(connection).loader.get_migration("exchange", "0004_earlier_sheets")
    migration.operations[0].code(Import._meta.apps, None)
    run.refresh_from_db()
    assert (run.headers, run.columns) == (["Stück Nr", "Kasten", "Preis"], chosen)
    assert bring("Stück Nr,Kasten\nAir,K1\nWaltz,K2\n", columns=chosen[:2]).said.counts == {"unchanged": 2}


SHELF = {
    "Record number": ["1", "2", "3"],
    "Title": ["Sonate", "Ave Maria", "Etudes"],
    "Composer": ["Kern, Otto", "Lima, Rui", "Duval, Anne"],
    "Publisher": ["Peters", "Sassetti", "Durand"],
    "Year": ["1900", "1910", "1920"],
    "Instrumentation": ["violin; piano", "SATB", "piano"],
    "Key": ["D major", "F major", "C major"],
    "Format": ["score", "score", "score"],
    "Plate number": ["100", "101", "102"],
    "Edition number": ["EP 1", "EP 2", "EP 3"],
    "Notes": ["Signed.", "Torn.", "Bound."],
    "Shelf mark": ["K1", "K2", "K3"],
}
OTHER_VERSIONS = {
    "Instrumentation": ["cello; piano", "SATB; organ", "piano 4 hands"],
    "Key": ["E major", "G major", "A major"],
    "Format": ["vocal score"] * 3,
    "Plate number": ["200", "201", "202"],
    "Edition number": ["EP 11", "EP 12", "EP 13"],
}
OTHER_CELLS = OTHER_VERSIONS | {"Year": ["1935", "1936", "1937"], "Notes": ["New."] * 3}


@pytest.mark.parametrize("header", OTHER_CELLS)
def test_other_copies_together_with_any_other_difference_keep_records_apart(bring, header):
    bring(sheet(SHELF))
    said = bring(sheet(SHELF | {header: OTHER_CELLS[header], "Shelf mark": ["Z1", "Z2", "Z3"]})).said
    assert (said.counts, said.changes) == ({"new": 3}, [])


@pytest.mark.parametrize("header", OTHER_VERSIONS)
def test_the_same_titles_do_not_make_another_version_the_same_score(bring, header):
    columns = without(SHELF, "Shelf mark")
    bring(sheet(columns))
    assert bring(sheet(columns | {header: OTHER_VERSIONS[header]})).said.counts == {"new": 3}


@pytest.mark.parametrize("columns", [SHELF, without(SHELF, "Shelf mark")], ids=["shelved", "unshelved"])
def test_the_correction_of_any_one_cell_is_recognised(bring, columns):
    bring(sheet(columns))
    for header, cells in (OTHER_CELLS | {"Publisher": ["Henle"], "Shelf mark": ["Z1"]}).items():
        if header in columns:
            columns = columns | {header: cells[:1] + columns[header][1:]}
            assert bring(sheet(columns)).said.counts == {"updated": 1, "unchanged": 2}, header


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("=300  \\\\$a1 Partitur (120 S.)", "=300  \\\\$a1 Klavierauszug (60 S.)"),
        ("=028  22$a100$bPeters", "=028  22$a200$bPeters"),
        ("=028  32$aEP 100$bPeters", "=028  32$aEP 100a$bPeters"),
    ],
    ids=["format", "plate", "publisher's number"],
)
def test_a_bare_001_does_not_make_two_versions_one(bring, first, second):
    one, other = (score(3, "Die Nixe", "=260  \\\\$bPeters,$c1900", field, agency="") for field in (first, second))
    assert bring(one + other, dry_run=True).said.counts == {"new": 2}
    bring(one)
    assert bring(other).said.counts == {"new": 1}

"""An import keeps different music apart, and no edition gains what is another's."""

import pytest

from catalog.matching import deciding
from tests.importing.samples import records, score

OPERA = "Le Bal masqué, opéra"


@pytest.fixture
def works_in(bring, shared):
    def imported(name):
        bring(shared / "faults" / name, publish=True)
        return [record.work for record in records()]

    return imported


def links(work, key):
    return [(row.text("relation"), row.ref("target").uri) for row in work.draft.rows(key)]


def test_two_voicings_are_two_works_of_one_family(works_in):
    satb, ssa = works_in("two-voicings.csv")
    assert [work.draft.texts("performers", "medium") for work in (satb, ssa)] == [["mixed chorus"], ["treble chorus"]]
    assert links(ssa, "related") == [("", satb.path)]
    assert ssa.draft.rows("related")[0].is_derived


@pytest.mark.parametrize(
    "text",
    [
        "Title,Composer,Voicing\nRiver Song,Ottilie Velmar,SSA\nRiver Song,Ottilie Velmar,SSAA\n",
        score(1, "Abendlied", "=382  01$amixed chorus$vSATB") + score(2, "Abendlied", "=382  01$amixed chorus$vSAB"),
        score(1, "Abendlied :$bfür Frauenchor") + score(2, "Abendlied :$bfür Männerchor"),
        score(1, "Abendlied", "=250  \\\\$aSATB edition") + score(2, "Abendlied", "=254  \\\\$aSSA"),
        score(1, "Abendlied", "=650  \\0$aChoruses, Secular (Women's voices, 3 parts) with piano.")
        + score(2, "Abendlied", "=650  \\0$aChoruses, Secular (Men's voices, 4 parts) with piano."),
    ],
    ids=["column", "medium", "title", "edition statement", "subject"],
)
def test_a_voicing_counts_wherever_it_stands(bring, text):
    bring(text)
    assert len({record.work for record in records()}) == 2


def test_a_correction_gives_no_translator_to_the_work_that_it_shares(bring):
    bring(score(1, OPERA) + score(2, OPERA))
    [remark] = bring(score(2, OPERA, "=700  1\\$aAbney, Cora,$etranslator")).said.remarks
    assert "no longer agrees" in remark
    assert records()[0].work.draft.texts("contribution", "role") == ["composer"]


def test_two_litanies_and_two_supplied_titles_are_four_works(works_in):
    works = works_in("two-litanies.mrk")
    assert len(set(works)) == 4
    assert ["orchestra" in work.draft.texts("performers", "medium") for work in works] == [False, True, False, False]


def test_each_translation_is_a_work_with_its_own_translator(works_in):
    original, abney, birtle = works = works_in("translations.mrk")
    names = [work.draft.texts("contribution", "agent")[1:] for work in works]
    assert names == [[], ["Abney, Cora"], ["Birtle, Hugh"]]
    assert links(abney, "related") == links(birtle, "related") == [("derivativeOf", original.path)]


def test_a_misattributed_or_conjectural_name_joins_no_work(bring):
    names = [f"Halm, Ruprecht$j{word}" for word in ("Misattributed", "Conjectural", "Ascertained")] + ["Halm, Ruprecht"]
    bring("".join(score(at, OPERA, composer=name) for at, name in enumerate(names)))
    misattributed, conjectural, ascertained, plain = (record.work for record in records())
    assert ascertained == plain
    assert len({misattributed, conjectural, plain}) == 3


def test_an_excerpt_stays_in_the_work_that_its_heading_names(works_in, bring):
    excerpt, duet = works_in("false-excerpt-link.mrk")
    assert excerpt.draft.texts("part_of", "target") == ["Halm, Ruprecht. Pastora"]
    assert links(excerpt, "part_of") == [("", "")]
    assert {"has_part", "related"}.isdisjoint(excerpt.draft.values | duet.draft.values)
    bring(score(1, "Pastora, ópera", composer="Halm, Ruprecht"))
    assert links(records()[-1].work, "has_part") == [("", excerpt.path)]


def test_a_likeness_makes_no_link_and_a_link_replaces_only_words_for_the_same_work(bring):
    within = "=773  0\\$tJournal d'ariettes"
    bring(score(1, OPERA) + score(2, "Air du Bal") + score(3, "Duo", "=240  10$aBal masqué.$pDuo", within))
    opera, air, duet = (record.work for record in records())
    assert air.draft.rows("part_of") == []
    assert links(duet, "part_of") == [("", opera.path)]
    assert duet.draft.rows("part_of")[0].is_stated


def test_an_arrangement_is_linked_to_its_own_piece_and_not_to_another(bring):
    headings = ["$pAy de mí", "$pAy de mí;$oarr.", "$pAdiós;$oarr."]
    bring("".join(score(at, "Aria", f"=240  10$aPastora.{heading}") for at, heading in enumerate(headings)))
    piece, arranged, other = (record.work for record in records())
    assert links(arranged, "arrangement_of") == [("", piece.path)]
    assert links(other, "arrangement_of") == links(other, "part_of") == [("", "")]


def test_nothing_is_contained_in_another_piece_of_the_same_opera(bring):
    pieces = score(1, "Vaudeville du Bal masqué") + score(2, "Air du Bal masqué", "=240  10$aBal masqué")
    bring(pieces + score(3, "Trio du Bal masqué"))
    assert [record.work.draft.rows("part_of") for record in records()] == [[], [], []]


@pytest.mark.parametrize("in_one_file", [True, False])
def test_a_stated_value_takes_the_place_of_a_derived_one_in_a_shared_work(bring, in_one_file):
    derived = score(1, "Sonata in G minor for piano, op. 5")
    stated = score(2, "Sonate, op. 5", "=382  01$apiano$n1$2lcmpt", "=383  \\\\$bop. 5", "=384  0\\$aG minor")
    for text in [derived + stated] if in_one_file else [derived, stated]:
        bring(text)
    [work] = {record.work for record in records()}
    for key in ("performers", "opus_number", "key"):
        assert [row.is_stated for row in work.draft.rows(key)] == [True]


def test_a_shared_work_takes_no_second_language_and_the_report_says_so(bring):
    said = bring(score(1, "Sonata, op. 5", "=041  0\\$ager") + score(2, "Sonata, op. 5", "=041  0\\$afre")).said
    [work] = {record.work for record in records()}
    assert work.draft.texts("language", "term") == ["German"]
    assert [text for text in said.remarks if "“Language”" in text]


def test_a_record_that_fits_two_works_kept_apart_joins_neither_and_the_report_says_why(bring, supervisor):
    bring(score(1, OPERA, "=700  1\\$aAbney, Cora") + score(2, OPERA, "=700  1\\$aBirtle, Hugh"))
    deciding.keep_apart(*(record.work for record in records()), supervisor)
    [remark] = bring(score(3, OPERA)).said.remarks
    assert f"{supervisor} said on" in remark
    assert len({record.work for record in records()}) == 3

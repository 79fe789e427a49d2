"""What a reader keeps of a title, a name and a contents note, and that it survives going out and coming in."""

import pytest

from catalog.formats.dublin_core import dublin_core
from catalog.formats.personal_names import split_name
from catalog.formats.schema_org import work_thing
from catalog.schema.music_rows import composers_of
from catalog.schema.wording import byline_of, title_of
from tests.formats.marc_samples import marc21, said, unimarc
from tests.formats.round_trips import as_turtle, each_way, marc_line, stored, styled
from tests.formats.samples import BASE, PROFILE


@pytest.mark.parametrize(
    ("statement", "title"),
    [
        (
            "$a Collected works. $p Chamber music. $n Volume 2, $p Trios.",
            "Collected works. Chamber music. Volume 2, Trios",
        ),
        (
            "$a Edition. $n Series 4, $p Stage. $n Volume 7, $p The miller.",
            "Edition. Series 4, Stage. Volume 7, The miller",
        ),
        ("$a Werke. $n Serie 1. $n Band 2, $p Messen. $p Anhang.", "Werke. Serie 1. Band 2, Messen. Anhang"),
        ("$a Songs. $p Low voice. $n Book 3.", "Songs. Low voice. Book 3"),
    ],
)
def test_the_parts_of_a_title_keep_their_order(statement, title):
    entry = marc21(f"245 00 {statement}")
    assert title in str(as_turtle(entry))
    for one in each_way(entry):
        assert title_of(one.instance) == title
        assert styled(one, "isbd").startswith(f"{title}. — ")
        assert marc_line(one, "245") == f"245 00 {statement}"


@pytest.mark.parametrize(
    "statement",
    [
        "$a The ferryman : $b an opera = Der Fährmann : eine Oper.",
        "$a The ferryman = $b Der Fährmann : an opera.",
        "$a Lieder = $b Songs : für Bass = for bass.",
        "$a Etudes : $b for piano. $n Book 2.",
    ],
)
def test_subtitles_and_parallel_titles_keep_their_order(statement):
    printed = " ".join(word for word in statement.split() if word[0] != "$")
    for one in each_way(marc21(f"245 00 {statement}")):
        assert styled(one, "isbd").startswith(printed)
        assert marc_line(one, "245") == f"245 00 {statement}"


def test_a_parallel_title_has_its_own_subtitle_and_parts():
    entry = unimarc("200 1# $a Le passeur $e opéra $h Tome 1 $d The ferryman $e opera $h Volume 1")
    assert title_of(entry.instance) == "Le passeur. Tome 1"
    assert entry.instance.texts("parallel_title") == ["The ferryman : opera. Volume 1"]
    assert styled(entry, "gost").startswith("Le passeur [Ноты] : opéra. Tome 1 = The ferryman : opera. Volume 1.")


def test_the_usual_order_needs_no_positions():
    entry = marc21("245 00 $a Works. $n Series 4, $p Stage. $n Volume 7, $p Miller : $b an opera")
    for one in each_way(entry):
        assert said(one.instance, "part_number") == [{"text": "Series 4"}, {"text": "Volume 7"}]


@pytest.mark.parametrize(
    ("heading", "doubt"),
    [
        ("$j Misattributed", "Misattributed"),
        ("$j Conjectural $4 cmp", "Conjectural"),
        ("$j Pupil of", "Pupil of"),
        ("$e attributed name", "attributed name"),
        ("$e composer, $e attributed name.", "attributed name"),
        ("$e mutmaßlicher Komponist $4 cmp", "mutmaßlicher Komponist"),
        ("$e compositeur présumé", "compositeur présumé"),
    ],
)
def test_a_name_in_doubt_is_never_plainly_the_composer(heading, doubt):
    for one in each_way(marc21(f"100 1# $a Pergolesi, Giovanni, $d 1710-1736 {heading}", "245 10 $a Concertino")):
        assert byline_of(one.work) == f"Pergolesi, Giovanni, 1710-1736 ({doubt})"
        assert composers_of(one.work) == []
        assert marc_line(one, "100").startswith("100 1# $a Pergolesi")
        for style in ("isbd", "gost", "ris", "bibtex"):
            assert styled(one, style).count("Pergolesi") == 1
            assert f"Pergolesi, Giovanni ({doubt})" in styled(one, style)
        assert dublin_core(stored(one), PROFILE, BASE)["creator"] == []
        assert "Pergolesi" not in str(work_thing(one.work, BASE))


def test_a_sure_composer_comes_before_a_misattributed_one():
    entry = marc21("100 1# $a Pergolesi, G. $j Misattributed", "700 1# $a Wassenaer, Unico $j Ascertained $4 cmp")
    assert byline_of(entry.work) == "Wassenaer, Unico"
    assert "AU  - Wassenaer, Unico\r\n" in styled(entry, "ris")
    assert entry.work.texts("contribution", "attribution") == ["Misattributed", "Ascertained"]
    assert entry.unmapped == []


def test_a_main_entry_stays_one_whatever_its_role():
    for one in each_way(marc21("100 1# $a Keeler, Ann, $e arranger.", "700 1# $a Halm, Ruprecht, $e composer.")):
        assert marc_line(one, "100").startswith("100 1# $a Keeler, Ann, $e arranger.")
        assert "AU  - Halm, Ruprecht\r\n" in styled(one, "ris")


@pytest.mark.parametrize(
    ("code", "role"),
    [
        ("195", "conductor"),
        ("233", "composer of adapted work"),
        ("236", "composer of main musical work"),
        ("062", "attributed name"),
        ("753", "seller"),
    ],
)
def test_a_unimarc_relator_is_mapped(code, role):
    entry = unimarc(f"700 #1 $a Halm $b Ruprecht $4 {code}")
    assert entry.unmapped == []
    for one in each_way(entry):
        assert one.work.texts("contribution", "role") == [role]


def test_an_unknown_relator_is_reported_and_not_taken_for_the_composer():
    entry = unimarc("700 #1 $a Halm $b Ruprecht $4 956")
    assert (entry.work.texts("contribution", "role"), entry.unmapped) == (["other"], ["700$4 956"])


@pytest.mark.parametrize(
    ("entry", "indicator", "words"),
    [
        (lambda: marc21("505 2# $a Morning -- Evening."), "2", "Partial contents"),
        (lambda: marc21("505 1# $a Morning --", "505 8# $a Evening."), "1", "Incomplete contents"),
        (lambda: marc21("505 0# $a Morning -- Evening."), "0", "Contents"),
        (lambda: unimarc("327 0# $a Morning $a Evening"), "1", "Incomplete contents"),
        (lambda: unimarc("327 1# $a Morning $a Evening"), "0", "Contents"),
    ],
)
def test_contents_that_leave_pieces_out_say_so(entry, indicator, words):
    for one in each_way(entry()):
        assert marc_line(one, "505") == f"505 {indicator}# $a Morning -- Evening"
        assert f"— {words}: Morning ; Evening." in styled(one, "isbd")


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Hook, Mr. (James), 1746-1827", ("Hook", "James")),
        ("Favart, M. (Charles-Simon), 1710-1792", ("Favart", "Charles-Simon")),
        ("Corrette, M. (Michel)", ("Corrette", "M.")),
        ("Mann, A. H. (Arthur Henry), 1850-1929", ("Mann", "A. H.")),
        ("Taylor, Mr.", ("Taylor", "")),
        ("Smith, Mrs. (Composer)", ("Smith", "")),
        ("Elgar, Sir Edward", ("Elgar", "Edward")),
        ("Bantock, Granville, Sir, 1868-1946", ("Bantock", "Granville")),
        ("Henry VIII, King of England, 1491-1547", ("Henry VIII", "")),
        ("Oliver, King, 1885-1938", ("Oliver", "King")),
        ("Basie, Count, 1904-1984", ("Basie", "Count")),
        ("Hildegard, von Bingen, Saint", ("Hildegard von Bingen", "")),
    ],
)
def test_a_title_of_address_is_no_forename(heading, name):
    assert split_name(heading) == name


def test_every_style_gives_mr_hook_his_forename():
    entry = marc21("100 1# $a Hook, $c Mr. $q (James), $d 1746-1827", "245 10 $a Songs")
    assert styled(entry, "gost").startswith("Hook, J. Songs [Ноты] / J. Hook.")
    assert styled(entry, "isbd").startswith("Songs / [James Hook].")
    assert "AU  - Hook, James\r\n" in styled(entry, "ris")
    assert "author = {Hook, James}" in styled(entry, "bibtex")

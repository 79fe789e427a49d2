import pytest

from catalog.formats.marc.containers import unpack
from catalog.formats.marc.identities import bnf_uri
from tests.formats.marc_samples import said, traces, unimarc

AUTHORITY = "00000nx  a2200000   450 "
MOZART = "700 #1 $a Mozart $b Wolfgang Amadeus $f 1756-1791 $4 230"


def test_a_greek_score():
    entry = unimarc(
        "013 ## $a 979-0-003-02786-9",
        "071 21 $a Φ.Ν. 12 $b Νάκας",
        "101 0# $a gre",
        "102 ## $a GR",
        "125 ## $a ca",
        "200 1# $a \x98Οι \x9cχοροί $d = Dances $e τετράδιο $f Ν. Σκαλκώτας",
        "208 ## $a Σπαρτίτο",
        "210 ## $a Αθήνα $c Νάκας $d 1998",
        "215 ## $a 36 σ. $d 30 εκ.",
        "700 #1 $a Σκαλκώτας, $b Νίκος, $f 1904-1949",
        "995 ## $b ΚΕΝ $f 00123 $k 786 ΣΚΑ $2 1",
    )
    edition = entry.instance
    assert said(edition, "main_title") == [{"text": "Οι χοροί", "non_filing": "3"}]
    keys = ("parallel_title", "subtitle", "ismn", "plate_number", "format_statement", "extent", "dimensions")
    texts = ["Dances", "τετράδιο", "979-0-003-02786-9", "Φ.Ν. 12", "Σπαρτίτο", "36 σ.", "30 εκ."]
    assert [edition.first(key) for key in keys] == texts
    assert said(edition, "publication") == [{"place_text": "Αθήνα", "text": "Νάκας", "date": "1998", "place": "Greece"}]
    assert edition.texts("music_format", "term") == ["vocal score", "part"]
    assert said(entry.work, "contribution") == [{"agent": "Σκαλκώτας, Νίκος, 1904-1949", "role": "composer"}]
    (copy,) = entry.items
    assert (copy.first("barcode"), copy.first("shelf_mark"), copy.first("availability", "term")) == (
        "00123",
        "786 ΣΚΑ",
        "lost",
    )
    assert entry.unmapped == []


@pytest.mark.parametrize("title", ["La |volière", "?La ?volière", "?La? volière"])
def test_other_marks_for_an_article(title):
    assert said(unimarc(f"200 1# $a {title}").instance, "main_title") == [{"text": "La volière", "non_filing": "3"}]


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("145 0# $b 01vun##a $b 02svl###", [{"medium": "voice", "role": "solo"}, {"medium": "violin", "count": "2"}]),
        (
            "146 0# $a b $b 01wfl#### $b 01wpi###d $c 01kpf#4## $c 01khp###c $d 01ost####",
            [
                {"medium": "flute", "role": "solo", "doubling": "piccolo"},
                {"medium": "piano", "hands": "4", "alternative": "harpsichord"},
                {"medium": "string orchestra"},
            ],
        ),
        (
            "146 0# $c uuwclf### $c uuwvu####",
            [{"medium": "bass clarinet", "count": "?"}, {"medium": "woodwind instrument", "note": "wvu", "count": "?"}],
        ),
        ("128 ## $a co# $b oa $c sa01", [{"medium": "orchestra"}, {"medium": "violin", "role": "solo"}]),
    ],
)
def test_coded_performers(field, expected):
    rows = said(unimarc(field).work, "performers")
    assert [{part: text for part, text in row.items() if text != "1"} for row in rows] == expected


def test_an_arrangement_beside_its_original():
    work = unimarc("146 0# $c 01kpf####", "146 1# $c 01tgu####").work
    assert (work.texts("original_medium", "term"), work.texts("performers", "medium")) == (["piano"], ["guitar"])
    assert work.texts("genre", "term") == ["Arrangements (Music)"]


def test_form_key_and_incipit():
    work = unimarc("128 ## $a sn# $d bbm", "036 ## $a 01 $b 01 $c 01 $m G-2 $n bB $o 2/4 $p '4CD $t Amour").work
    assert (work.first("genre", "term"), said(work, "key")) == ("Sonatas", [{"term": "B♭ minor"}])
    assert [work.first("incipit", part) for part in ("text", "clef", "words")] == ["'4CD", "G-2", "Amour"]


@pytest.mark.parametrize(
    "field",
    [
        "500 11 $a Sonates $r Piano $s KV 331 $u La majeur",
        "506 1# $a Sonates $r Piano $s KV 331 $u La majeur",
        "507 0# $a Sonates $r Piano $s KV 331 $u La majeur",
        "576 ## $a Mozart, Wolfgang Amadeus $t Sonates $r Piano $s KV 331 $u La majeur",
        "577 ## $1 700#1 $a Mozart $b Wolfgang Amadeus $1 5070# $a Sonates $r Piano $s KV 331 $u La majeur",
    ],
)
def test_uniform_titles(field):
    work = unimarc(field, MOZART).work
    assert said(work, "preferred_title") == [{"text": "Sonates, Piano, KV 331, La majeur"}]
    assert said(work, "key") == [{"term": "A major", "derived": "yes"}]
    assert (work.first("thematic_number"), work.first("performers", "medium")) == ("K. 331", "piano")


def test_several_uniform_titles_are_pieces():
    work = unimarc("500 10 $a Sonates $u Do majeur", "500 10 $a Rondos $u La mineur", MOZART).work
    name = "Mozart, Wolfgang Amadeus, 1756-1791"
    assert work.texts("has_part", "target") == [f"{name}. Sonates, Do majeur", f"{name}. Rondos, La mineur"]
    assert not work.rows("key")


def test_marked_fields_give_each_piece_its_composer():
    entry = unimarc(
        "464 #1 $9 a001000 $t Suite",
        "701 #1 $9 a001000 $a Bach $b Johann Sebastian $4 230",
        "464 #1 $9 a002000 $t La |pavane",
        "702 #1 $9 a002000 $a Poète $4 520",
        "701 #1 $9 a002000 $a Ravel $b Maurice $4 230",
    )
    assert entry.work.texts("has_part", "target") == ["Bach, Johann Sebastian. Suite", "Ravel, Maurice. La pavane"]
    assert entry.instance.texts("contents") == ["Suite", "La pavane"]


def test_embedded_fields_and_standard_subfields_agree():
    embedded = unimarc(
        "464 #1 $1 2001# $a Pavane $1 700#1 $a Ravel $b Maurice", "461 #1 $1 001s1 $1 2001# $a Œuvres $v 2"
    )
    standard = unimarc("464 #1 $a Ravel, Maurice $t Pavane", "461 #1 $0 s1 $t Œuvres $v 2")
    assert (embedded.work.values, embedded.instance.values) == (standard.work.values, standard.instance.values)
    assert embedded.instance.texts("part_of", "target") == ["Œuvres ; 2"]
    assert embedded.unmapped == []
    assert all(one.became for one in traces(embedded) if one.place.startswith("46"))


def test_a_note_on_a_copy_is_without_the_copys_number():
    (copy,) = unimarc("316 ## $5 FR-1:D-1 $a Signed", "930 ## $5 FR-1:D-1").items
    assert copy.texts("note") == ["Signed"]


def test_a_former_owner_goes_to_the_copy_that_is_named():
    first, second = unimarc(
        "702 #1 $5 MUS RES-2 $a Cortot $b Alfred $4 390", "930 ## $5 FR-751021003:D-1", "930 ## $5 FR-751021003:RES-2"
    ).items
    assert (first.first("shelf_mark"), first.rows("contribution")) == ("D-1", [])
    assert said(second, "contribution") == [{"agent": "Cortot, Alfred", "role": "former owner"}]


def test_subfields_of_mere_punctuation_give_nothing():
    entry = unimarc("500 10 $a Airs $r ,", "702 #1 $a Name $4 .", "210 ## $g )", "464 #1 $1 ")
    assert said(entry.work, "contribution") == [{"agent": "Name"}]
    assert not entry.work.rows("performers") + entry.instance.rows("provider")


def test_a_second_script_stands_beside_the_first():
    edition = unimarc("200 1# $6 a01 $7 ba $a Romansy", "200 1# $6 a01 $7 ca $a Романсы").instance
    assert said(edition, "main_title") == [{"text": "Romansy", "original_script": "Романсы"}]
    assert not edition.rows("variant_title")


def test_only_the_bnfs_numbers_are_its_identifiers():
    name = "700 #1 $3 13988532 $a Grétry"
    assert unimarc("001 FRBNF1", name).work.rows("contribution")[0].ref("agent").uri == bnf_uri("13988532")
    assert unimarc("001 1", name).work.rows("contribution")[0].ref("agent").uri == ""


def test_sudocs_numbers_are_idrefs():
    (row,) = unimarc("003 http://www.sudoc.fr/000000019", "700 #1 $3 02734004X $a Name").work.rows("contribution")
    assert row.ref("agent").uri == "http://www.idref.fr/02734004X/id"


def test_an_ark_has_the_check_character_that_the_bnf_gives_it(shared):
    with (shared / "records/unimarc/bnf-sru.xml").open("rb") as file:
        records = [one.record for one in unpack(file) if hasattr(one, "record")]
    arks = {one.control("001")[5:13]: one.control("003").rpartition("/")[2] for one in records}
    assert len(arks) > 40
    assert {number: bnf_uri(number).rpartition("/")[2] for number in arks} == arks


def test_authority_records():
    name = unimarc("200 #1 $a Čajkovskij $b Pëtr $f 1840-1893", "400 #1 $a Чайковский $b Пётр", leader=AUTHORITY)
    assert (name.heading.label, name.variants) == ("Čajkovskij, Pëtr, 1840-1893", ["Чайковский, Пётр"])
    work = unimarc(
        "240 ## $1 200#1 $a Mozart $b W. A. $1 230## $a Symphonies $s KV 551 $u Do majeur",
        "440 ## $1 200#1 $a Mozart $b W. A. $1 230## $a Jupiter",
        leader=AUTHORITY,
    ).work
    assert (work.first("preferred_title"), work.texts("variant_title")) == (
        "Symphonies, KV 551, Do majeur",
        ["Jupiter"],
    )
    assert said(work, "contribution") == [{"agent": "Mozart, W. A.", "role": "composer"}]


def test_a_pieces_mark_after_an_empty_one_is_borne():
    entry = unimarc("464 #1 $9  $9 a001000 $t Gavotte")
    assert entry.instance.texts("contents") == ["Gavotte"]

"""Each medium of a source stays a medium, with no more and no less than the source says."""

import pytest

from catalog.formats.bibframe import reading as bibframe
from catalog.schema.performer_wording import media_text
from catalog.schema.performers import media_of
from tests.formats.marc_samples import entries, marc21, said, unimarc
from tests.formats.samples import read_with

PREFIXES = """@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .
@prefix bflc: <http://id.loc.gov/ontologies/bflc/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://x.example/w> a bf:Work, bf:NotatedMusic ; bf:title [ a bf:Title ; bf:mainTitle "Evening" ] ;
"""


def words(entry):
    return media_text(entry.work.rows("performers"))


def totals(entry):
    return [medium.total for medium in media_of(entry.work.rows("performers"))]


def component(label, more=""):
    return f'[ a bf:MediumComponent ; bf:mediumOfPerformance [ rdfs:label "{label}" ] ; {more} ]'


@pytest.fixture
def faults(shared):
    return lambda name: entries((shared / "faults" / name).read_bytes())


def test_two_duos_stay_two_duos_with_their_own_keys_and_numbers(faults):
    [entry] = faults("appliesto.mrk")
    assert words(entry) == "First piece: flute, piano; Second piece: oboe, harp"
    assert totals(entry) == [2, 2]
    assert said(entry.work, "key") == [
        {"term": "G minor", "applies_to": "First piece"},
        {"term": "A major", "applies_to": "Second piece"},
    ]
    assert entry.work.texts("opus_number", "applies_to") == ["First piece", "Second piece"]
    assert not [place for place in entry.unmapped if place.startswith("38")]


def test_a_stated_total_is_kept(faults):
    day, noon = faults("totals.mrk")
    assert words(day) == "percussion (number unknown), piano, 5 performers in all"
    assert words(noon) == "flute, and others, 7 performers in all"
    assert totals(day) + totals(noon) == [5, 7]


def test_every_doubling_is_kept(faults):
    [entry] = faults("two-doublings.mrk")
    assert words(entry) == "flute (also alto flute, also bass flute)"
    assert totals(entry) == [1]


def test_iamls_codes_are_read_in_048(faults):
    [entry] = faults("048iaml.mrk")
    assert words(entry) == "clarinet (solo), piano"


@pytest.mark.parametrize(
    ("fields", "expected", "total"),
    [
        (["382 11 $a flute $n 1 $2 lcmpt"], "flute, and others", [None]),
        (["382 01 $a violin $n 2 $a viola $a cello $s 4"], "2 × violin, viola, cello", [4]),
        (["382 01 $a flute $n 1 $a percussion $2 lcmpt"], "flute, percussion (number unknown)", [None]),
        (["382 01 $a violin $n 1 $a continuo $2 lcmpt"], "violin, continuo", [None]),
        (["382 01 $a voice $n 4-6"], "4–6 × voice", [None]),
        (["382 01 $a flute $n 1 $p violin $n 2 $a harp $n 1"], "flute (or 2 × violin), harp", [2]),
        (["382 01 $a piano $n 1 $s 1", "382 01 $a organ $n 1 $s 1"], "piano; organ", [1, 1]),
        (["382 01 $a piano $n 1", "382 01 $a piano $n 1"], "piano", [1]),
        (
            ["382 01 $a mixed chorus $v S.A.T.B. div. $v a cappella"],
            "mixed chorus (SATB divisi, unaccompanied)",
            [None],
        ),
        (["382 01 $a viola $v SATB"], "viola (SATB)", [1]),
        (
            ["382 ## $a Violine $n 2 $2 gnd", "382 ## $a Klavier $2 gnd", "382 ## $s 3 $2 gnd"],
            "2 × violin, piano",
            [3],
        ),
        (["048 ## $a sa01 $a ka01", "048 ## $a wa01 $a ka01"], "violin, piano; flute, piano", [2, 2]),
        (["048 ## $b vn $a ka"], "voice (number unknown, solo), piano", [None]),
    ],
)
def test_marc_21(fields, expected, total):
    entry = marc21(*fields)
    assert (words(entry), totals(entry)) == (expected, total)


def test_a_key_in_field_382_is_no_performer():
    entry = marc21("382 0# $a 2 horns", "382 0# $a B♭ major")
    assert (words(entry), entry.work.texts("key", "term")) == ("2 × horn", ["B♭ major"])


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (
            ["146 0# $c 01wfl#### $c 01kpf####", "146 01 $c 01wob#### $c 01tha####"],
            "flute, piano; Or instead: oboe, harp",
        ),
        (["146 0# $c 01wfl#### $c uupun#### $i 004a"], "flute, percussion (number unknown), 4 performers in all"),
        (["146 0# $d 01cwo03##"], "women's chorus (3 parts)"),
        (["145 0# $9 a001000 $b 01kor", "464 ## $9 a001000 $t Toccata"], "Toccata: organ"),
    ],
)
def test_unimarc(fields, expected):
    assert words(unimarc(*fields)) == expected


def test_components_straight_on_the_work_are_read():
    turtle = f"{PREFIXES} bf:mediumComponent {component('violin', 'bf:count 2')}, {component('piano')} ."
    [entry] = read_with(bibframe, turtle)
    assert (words(entry), entry.unmapped) == ("2 × violin, piano", [])


def test_each_ensemble_of_lcs_is_a_medium():
    first = f'[ bflc:appliesTo [ rdfs:label "No. 1" ] ; bf:mediumComponent {component("flute")}, {component("harp")} ]'
    voiced = component("mixed chorus", 'bf:note [ rdfs:label "SAB" ]')
    second = f"[ bf:status <http://id.loc.gov/vocabulary/mstatus/part> ; bf:mediumComponent {voiced} ]"
    [entry] = read_with(bibframe, f"{PREFIXES} bf:ensemble {first}, {second} .")
    assert words(entry) == "No. 1: flute, harp; mixed chorus (SAB), and others"


def test_what_an_authority_record_says_names_its_source():
    heading = "100 1# $a Halm, Ruprecht. $t Waldkönigin"
    entry = marc21("003 DLC", heading, "382 0# $a harp", "384 0# $a D minor", leader="00000nz  a2200000n  4500")
    assert said(entry.work, "key") == [{"term": "D minor", "known": "DLC"}]
    assert said(entry.work, "performers") == [{"medium": "harp", "known": "DLC"}]

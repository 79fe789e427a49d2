"""Whatever a reader drops or cannot name, its report says so."""

import io

import pytest

from catalog.formats.bibframe import reading
from catalog.formats.terms import shipped_term
from catalog.schema.description import Ref
from tests.formats.marc_samples import marc21, said, traces, unimarc
from tests.formats.round_trips import marc_line, styled
from tests.formats.samples import PROFILE, as_rdf, outgoing, read_with

PREFIXES = """@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .
@prefix bflc: <http://id.loc.gov/ontologies/bflc/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix role: <http://id.loc.gov/vocabulary/relators/> .
"""
BEARER = "http://id.loc.gov/rwo/agents/n79107741"


def turtle(work="", instance='bf:title [ bf:mainTitle "Song" ]'):
    return f"""{PREFIXES} <http://lib.test/w> a bf:Work ; {work} .
    <http://lib.test/i> a bf:Instance ; bf:instanceOf <http://lib.test/w> ; {instance} ."""


@pytest.mark.parametrize(
    ("line", "unmapped"),
    [
        (
            "008 200101t19901985zq tlc  ab         eng d",
            ["008/11-14", "008/15-17 zq", "008/18-19 tl", "008/23-34", "008/20 c"],
        ),
        ("035 ## $a (X)1 $a (Y)2", ["035$a"]),
        ("020 ## $a 0306406152 $z 9783161484100", ["020$z"]),
        ("047 ## $a sg $a qq", ["047$a qq"]),
        ("306 ## $a 001500 $a about an hour", ["306$a"]),
        ("100 1# $a Halm, R. $0 (XX-1)4711", ["100$0"]),
        ("100 1# $a Halm, R. $0 (DE-588)118508288", []),
        ("700 1# $a Halm, R. $e Notenstecher $4 ctb", ["700$e Notenstecher"]),
        ("700 1# $i Parody of: $a Halm, R. $t Songs", ["700$i"]),
        ("776 08 $t Songs $w (OCoLC)826439119", ["776$w"]),
        ("500 ## $a Signed. $5 UkCU", ["500$5"]),
    ],
)
def test_marc_21_reports_what_a_rule_passes_over(line, unmapped):
    assert marc21(line).unmapped == unmapped


@pytest.mark.parametrize(
    ("line", "unmapped"),
    [
        ("102 ## $a FR $a BE", ["102$a BE"]),
        ("128 ## $a sn $a qqq $d zq", ["128$a qqq", "128$d zq"]),
        ("702 #1 $a Halm $3 53847 $4 vte", ["702$3", "702$4 vte"]),
        ("451 #0 $0 42889745 $t Chansons", ["451$0"]),
    ],
)
def test_unimarc_reports_what_a_rule_passes_over(line, unmapped):
    assert unimarc(line).unmapped == unmapped


def test_the_source_page_shows_an_unused_link_as_only_kept():
    became = {one.place: one.became for one in traces(marc21("100 1# $a Halm, R. $0 (XX-1)4711"))}
    assert (became["100 1# $a"], became["100 1# $0"]) == ((("work", "contribution"),), ())


def test_excerpts_are_no_arrangement():
    entry = unimarc("500 10 $a Armide $w Extraits")
    assert (entry.work.texts("genre", "term"), entry.work.rows("arrangement_of")) == (["Excerpts"], [])


def test_bibframe_reports_what_it_passes_over_inside_a_value():
    [entry] = read_with(reading, turtle(instance='bf:title [ bf:mainTitle "Song" ; bf:qualifier "Cover" ]'))
    assert entry.unmapped == ["bf:title/bf:qualifier"]


def test_an_agent_without_a_label_is_marked_and_keeps_its_address():
    [entry] = read_with(reading, turtle(f"bf:contribution [ bf:agent <{BEARER}> ; bf:role role:cmp ]"))
    assert entry.work.rows("contribution")[0]["agent"] == Ref("[Name not given: n79107741]", BEARER)
    assert BEARER in entry.remarks[0]
    assert BEARER not in styled(entry, "ris")


def test_an_agent_without_a_label_is_looked_up_in_the_catalogue():
    known = Ref("Beethoven, Ludwig van, 1770-1827", BEARER, "Person")

    def find(list_key, text):
        return known if text == BEARER else shipped_term(list_key, text)

    data = turtle("bf:contribution [ bf:agent <http://id.loc.gov/authorities/names/n79107741> ]")
    [entry] = reading.read(io.BytesIO(data.encode()), PROFILE, find)
    assert (entry.work.rows("contribution")[0]["agent"], entry.remarks) == (known, [])


def test_an_agent_without_a_label_is_named_from_its_marc_field():
    agent = '[ a bf:Person ; bflc:marcKey "1001 $aHalm, Ruprecht,$d1820-1880,$ecomposer." ]'
    [entry] = read_with(reading, turtle(f"bf:contribution [ bf:agent {agent} ]"))
    assert entry.work.texts("contribution", "agent") == ["Halm, Ruprecht, 1820-1880"]


def test_signs_that_a_converter_left_on_are_not_doubled(shared):
    [entry] = read_with(reading, (shared / "faults/oclc-punctuation.ttl").read_bytes())
    assert styled(entry, "isbd") == "River song / Ottilie Velmar. — Leeds : Acme, [1960].\n"
    assert marc_line(entry, "264") == "264 #1 $a Leeds : $b Acme, $c [1960]"
    assert entry.work.texts("preferred_title") == ["River song"]
    assert entry.work.texts("contribution", "agent") == ["Velmar, Ottilie, 1901-1977"]


def test_a_primary_contributor_is_the_main_entry(shared):
    [entry] = read_with(reading, (shared / "faults/lc-primary-contributor.ttl").read_bytes())
    assert marc_line(entry, "100").startswith("100 1# $a Halm, Ruprecht, $d 1820-1880, $e contributor.")
    assert (marc_line(entry, "130"), marc_line(entry, "700")) == ("", "")
    assert "AU  - Halm, Ruprecht" in styled(entry, "ris")


@pytest.mark.parametrize("version", [2, 3])
def test_what_was_typed_goes_out_beside_its_standard_form_and_comes_back(version):
    typed = {"opus_number": "Oeuvre XVIII", "origin_date": "ca. 1785-87", "duration": "12 min."}
    data = as_rdf([outgoing({"work": {"preferred_title": "Sonatas", **typed}})], version=version)
    for text in (*typed.values(), "op. 18", "1785~/1787~", "PT12M"):
        assert f'"{text}"'.encode() in data
    [back] = read_with(reading, data)
    assert {key: said(back.work, key) for key in typed} == {key: [{"text": text}] for key, text in typed.items()}


def test_typed_words_do_not_outlive_a_value_that_was_changed_elsewhere():
    data = as_rdf([outgoing({"work": {"preferred_title": "Sonatas", "opus_number": "Oeuvre XVIII"}})])
    [back] = read_with(reading, data.replace(b"op. 18", b"op. 19"))
    assert back.work.texts("opus_number") == ["op. 19"]

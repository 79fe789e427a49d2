"""A medium goes out as it is: never with a total, or as whole, unless somebody said so."""

import subprocess
import sys

import pytest
from pymarc import Record
from rdflib import Graph, Namespace

from catalog.formats.marc import reading
from tests.formats.samples import BASE, MEDIA, as_rdf, differences, outgoing, read_with
from tests.formats.test_marc_writing import written
from tests.making import BF

LOCAL = Namespace(f"{BASE}ontology/")
BFLC = Namespace("http://id.loc.gov/ontologies/bflc/")
PIANO = {"medium": "piano"}


def record(*performers):
    return outgoing({"work": {"preferred_title": "Hymn", "performers": list(performers)}, "instance": {}})


@pytest.mark.parametrize(
    ("performers", "field", "size"),
    [
        ([PIANO], "01 $a piano $s 1", "soloind"),
        ([PIANO | {"derived": "yes"}], " 1 $a piano $7 Derived from other words of the record", None),
        ([PIANO | {"known": "DLC"}], "01 $a piano $s 1 $7 Known from DLC", "soloind"),
        ([{"heading": "medium", "partial": "yes"}, PIANO], "11 $a piano", None),
        ([{"heading": "medium", "partial": "yes", "total": "7"}, PIANO], "11 $a piano $s 7", "septet"),
        ([{"medium": "voice", "count": "4-6"}], "01 $a voice $v 4-6 performers", None),
        ([{"medium": "flute", "count": "?"}], "01 $a flute $v number unknown", None),
        (
            [{"medium": "women's chorus", "voicing": "SSA", "unaccompanied": "yes"}],
            "01 $a women's chorus $v SSA $v unaccompanied $t 1",
            "ensemble",
        ),
    ],
)
def test_the_total_and_the_size(performers, field, size):
    [medium] = Record(written([record(*performers)], "marc")).get_fields("382")
    subfields = [f"${code} {text}" for code, text in medium.subfields if code not in "02"]
    assert " ".join(["".join(medium.indicators), *subfields]) == field
    graph = Graph().parse(data=as_rdf([record(*performers)]), format="turtle")
    assert [one.rpartition("/")[2] for one in graph.objects(None, BF.ensembleSize)] == [size] * bool(size)


def test_each_medium_is_an_ensemble_that_says_what_it_is():
    graph = Graph().parse(data=as_rdf([outgoing(MEDIA)]), format="turtle")
    ensembles = list(graph.objects(None, BF.ensemble))
    assert sorted(len(list(graph.objects(one, BF.mediumComponent))) for one in ensembles) == [1, 2, 2, 2]
    assert [sum((one, name, None) in graph for one in ensembles) for name in (BFLC.appliesTo, LOCAL.alternative)] == [
        3,
        1,
    ]
    assert all(count.isdecimal() for count in graph.objects(None, BF["count"]))
    assert {str(source) for source in graph.objects(None, LOCAL.knownFrom)} == {"DLC"}


@pytest.mark.parametrize("version", [2, 3])
def test_the_terms_are_all_in_lcs_ontology(shared, tmp_path, version):
    (tmp_path / "media.ttl").write_bytes(as_rdf([outgoing(MEDIA)], version=version))
    command = [sys.executable, shared / "tools/check_bibframe.py", tmp_path / "media.ttl", f"--bibframe={version}"]
    checked = subprocess.run(command, capture_output=True, text=True, check=False)
    assert checked.returncode == 0, checked.stdout


def test_marc_brings_back_the_media_and_their_origins():
    [back] = read_with(reading, written([outgoing(MEDIA)], "marc"))
    assert differences(outgoing(MEDIA), back) == {}

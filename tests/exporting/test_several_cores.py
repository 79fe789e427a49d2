"""`convert` gives the same on several cores as on one, and ends cleanly."""

import os
import signal
import subprocess

import pymarc
import pytest
from django.core.management import call_command

from catalog import processes
from catalog.exporting import convert
from catalog.formats.marc import pieces
from tests.formats.marc_samples import as_json, iso_2709, record
from tests.running import Installation, children_of

HOLDINGS, NAME = "00000nx  a2200000   4500", "00000nz  a2200000n  4500"


def entangled():
    """Records whose reading or writing depends on others in the file."""
    return [
        record("001 set", "245 10 $a Complete works", "774 08 $t Nonet $w nonet"),
        record("001 nonet", "100 1# $a Farrenc, Louise", "245 10 $a Nonet", "773 08 $t Complete works $w set"),
        record("004 nonet", "852 ## $h M962 $p 1001", leader=HOLDINGS),
        record("004 nonet", "852 ## $h M962 $p 1002", leader=HOLDINGS),
        record("004 other", "852 ## $p 1003", leader=HOLDINGS),
        record("245 10 $a Sonata", "700 1# $a Mayer, Emilie"),
        record("245 10 $a Sonata", "700 1# $a Mayer, Emilie"),
        record("001 nonet", "100 1# $a Farrenc, Louise", "245 10 $a Nonet", "500 ## $a With a preface."),
        record("001 set", "100 1# $a Smyth, Ethel", "245 10 $a The wreckers"),
        record("001 gone", "245 10 $a Gavotte", leader="00000dcm a2200000 i 4500"),
        record("001 n1", "010 ## $a n  81012345", "100 1# $a Mayer, Emilie", leader=NAME),
    ]


CONTAINERS = {
    "iso": lambda records: b"".join(map(iso_2709, records)) + b"no record\x1d",
    "xml": lambda records: b"<collection>%s</collection>" % b"".join(map(pymarc.record_to_xml, records)),
    "mrk": lambda records: "\n".join(map(str, records)).encode(),
    "json": lambda records: as_json(*records),
}


@pytest.fixture
def both_ways(monkeypatch, capfdbinary):
    def converted(path, *options):
        monkeypatch.setattr(convert, "BATCH", 5)
        call_command("convert", path, *options)
        alone = capfdbinary.readouterr()
        monkeypatch.setattr(processes, "usable_cores", lambda: 2)
        monkeypatch.setattr(convert, "ALONE_UP_TO", 0)
        monkeypatch.setattr(pieces, "PORTION_RECORDS", 1)
        call_command("convert", path, *options)
        return alone, capfdbinary.readouterr()

    return converted


@pytest.mark.parametrize(
    ("container", "syntax"), [("iso", "turtle"), ("xml", "jsonld"), ("mrk", "rdfxml"), ("json", "csv")]
)
def test_links_holdings_repeats_and_names_come_out_as_on_one_core(both_ways, tmp_path, container, syntax):
    (path := tmp_path / "records").write_bytes(CONTAINERS[container](entangled()))
    alone, shared = both_ways(path, "--to", syntax)
    assert shared == alone
    assert b"1002" in alone.out
    assert b"does not follow the record" in alone.err


@pytest.mark.parametrize(
    "name", ["records/unimarc/portugal-latin1.mrc", "records/marc21/virginia-marc8.mrc", "faults/band-list.csv"]
)
def test_old_encodings_and_sheets_come_out_as_on_one_core(both_ways, shared, name):
    alone, on_two = both_ways(shared / name)
    assert on_two == alone


def test_it_works_where_there_is_no_fork(both_ways, tmp_path, monkeypatch):
    monkeypatch.setattr(processes, "START_METHOD", "spawn")
    (path := tmp_path / "records").write_bytes(CONTAINERS["iso"](entangled()))
    alone, shared = both_ways(path)
    assert shared == alone


@pytest.mark.parametrize(
    ("end", "status", "said"),
    [
        (lambda command: os.killpg(command.pid, signal.SIGINT), 130, b"CommandError: Interrupted.\n"),
        (lambda command: command.stdout.close(), 141, b""),
        (lambda command: command.kill(), -signal.SIGKILL, b""),
    ],
    ids=["ctrl-c", "closed pipe", "killed"],
)
def test_no_process_outlives_the_command(tmp_path, end, status, said):
    if processes.usable_cores() == 1:
        pytest.skip("with one core there is only one process")
    installation = Installation(tmp_path / "data", server="")
    records = [record(f"001 {number}", "245 10 $a Sonata", "500 ## $a " + "la " * 2000) for number in range(400)]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    arguments = [*installation.program, "convert", "/dev/stdin"]
    # Tests that a script runs in the background would pass on their deafness to Ctrl+C.
    terminal = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with subprocess.Popen(arguments, env=installation.environment, **terminal, **pipes) as command:
        command.stdin.write(b"".join(map(iso_2709, records)))
        command.stdin.close()
        assert command.stdout.read(7) == b"@prefix"
        children = children_of(command.pid)
        end(command)
        # The children have the same standard error, so this waits for them too.
        assert command.stderr.read() == said
    assert command.returncode == status
    assert children

"""States that earlier releases could reach, and what the migrations make of them."""

import lzma
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.running import Installation

RELEASED = Path(__file__).parents[1] / "released/0.3.0/catalogue.sqlite3.xz"
STRANDED_COPY, BARCODE = 12, b"00085011"
# An edition with nothing to publish, one whose copy has a draft, and a Work that has gained an edition.
UNDONE, STILL_DUE, NO_LONGER_ALONE = RETURNED = 2, 8, 13
AT = "2026-01-05 10:00:00"


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("states"), server="")
    file = installation.folder / "catalogue.sqlite3"
    file.write_bytes(lzma.decompress(RELEASED.read_bytes()))
    with closing(sqlite3.connect(file)) as database, database:
        database.execute("UPDATE records_resource SET withdrawn = 0 WHERE id = ?", [STRANDED_COPY])
        database.execute("UPDATE records_resource SET has_draft = 1 WHERE id = ?", [NO_LONGER_ALONE])
        for number in RETURNED:
            database.execute(
                "INSERT INTO review_submission (state, submitted_at, decided_at, reply, anchor_id, cataloguer_id) "
                "VALUES ('returned', ?, ?, ?, ?, 2)",
                [AT, AT, f"About {number}", number],
            )
            event = "INSERT INTO records_event (action, created_at, resource_id) VALUES ('returned', ?, ?)"
            database.execute(event, [AT, number])
    return installation, installation.run("export").stdout


def test_a_copy_left_public_under_a_withdrawn_edition_is_withdrawn(upgraded):
    installation, exported = upgraded
    assert installation.query("SELECT id FROM records_resource WHERE withdrawn") == [(10,), (11,), (STRANDED_COPY,)]
    assert (BARCODE in exported, b"184440" in exported) == (False, True)


def test_stuck_returns_end_and_their_messages_are_in_the_history(upgraded):
    installation, _exported = upgraded
    assert installation.query("SELECT main_resource_id FROM review_submission WHERE state = 'returned'") == [
        (STILL_DUE,)
    ]
    returns = installation.query(f"SELECT resource_id, message FROM records_event WHERE created_at = '{AT}'")
    assert returns == [(number, f"About {number}") for number in RETURNED]

"""A killed merge, a full disk and a service that hangs. Each leaves the data whole, and says what happened."""

import resource
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from itertools import islice

import psycopg
import requests

from tests.double import ServicesDouble
from tests.importing.samples import many
from tests.importing.watching import assert_all_came_in_once, wait_for
from tests.installed.typist import Typist
from vocab_cache.asking import MAX_WAITING

COUNT = 100
# Enough to read that many records and begin, but not to store them.
ROOM = 200_000
FULL = "disk is full"
MERGE = """
import os, signal
from catalog.accounts.models import User
from catalog.matching.deciding import merge
from catalog.records.models import Resource
from catalog.records.signals import records_changed

def die(**_):
    os.kill(os.getpid(), signal.SIGKILL)

if {dying}:
    # By then every record and index has been written, and nothing committed.
    records_changed.connect(die)
merge(*Resource.objects.filter(level="work").order_by("pk")[:2], User.objects.get(username="supervisor"))
"""
# PostgreSQL's own error, since its files belong to a server that other tests share.
NO_ROOM = """
CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    RAISE disk_full USING MESSAGE = 'could not extend file: No space left on device';
END $$;
CREATE TRIGGER no_room BEFORE INSERT ON discovery_entrytext EXECUTE FUNCTION no_room()
"""


def test_a_merge_that_is_killed_changes_nothing_and_can_be_done_again(installation):
    tables = "records_resource records_revision records_reference records_mergeorsplit discovery_entry"

    def stored():
        return [installation.query(f"SELECT * FROM {table} ORDER BY id") for table in tables.split()]

    before = stored()
    assert installation.run("shell", "-c", MERGE.format(dying=True), check=False).returncode == -signal.SIGKILL
    assert stored() == before
    installation.run("shell", "-c", MERGE.format(dying=False))
    assert installation.query("SELECT count(*) FROM records_resource WHERE merged_into_id IS NOT NULL") == [(1,)]


@contextmanager
def full_disk(running, room=0):
    """On SQLite, the server may write only `room` bytes more."""
    if running.server:
        with psycopg.connect(running.environment["DATABASE_URL"], autocommit=True) as database:
            database.execute(NO_ROOM)
            yield
            database.execute("DROP FUNCTION no_room CASCADE")
    else:
        size = (running.folder / "catalogue.sqlite3-wal").stat().st_size + room
        limit_files(running, size)
        yield
        limit_files(running, resource.RLIM_INFINITY)


def limit_files(running, size):
    for process_id in running.process_ids():
        with suppress(ProcessLookupError):
            resource.prlimit(process_id, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


def run_with_room_for(size, installation, *arguments):
    """No file of the command's may grow past that size."""
    command = ["prlimit", f"--fsize={size}", *installation.program, *arguments]
    done = subprocess.run(command, env=installation.environment, capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (1, False), done.stderr
    return done.stderr


def test_a_save_on_a_full_disk_is_refused_whole_and_readers_go_on(installation):
    typist = Typist(installation.start(), installation.signed_in("cataloguer"), "i8")
    typist.save("before")
    with full_disk(installation):
        refused = typist.send("lost")
        assert (refused.status_code, FULL in refused.text) == (503, True)
        assert requests.get(f"{installation.url}/catalogue/", {"q": "piano"}).status_code == 200
    assert typist.stored() == "before"
    typist.save("after")
    assert typist.stored() == "after"


def test_an_import_on_a_full_disk_says_so_and_is_finished_later(installation, tmp_path):
    file = tmp_path / "studies.mrk"
    file.write_text(many(COUNT))
    if installation.server:
        with full_disk(installation):
            assert FULL.encode() in installation.run("import", file, check=False).stderr
    else:
        assert FULL in run_with_room_for(ROOM, installation, "import", file)
        assert installation.query("PRAGMA integrity_check") == [("ok",)]
    assert b"Finishing the import" in installation.run("import", file).stderr
    assert_all_came_in_once(installation, COUNT)


def test_an_upload_that_fills_the_disk_stops_with_the_cause_and_can_carry_on(installation):
    session, url = installation.start().signed_in("cataloguer"), installation.url
    session.post(f"{url}/imports/", files={"file": ("studies", many(COUNT).encode())})
    wait_for(installation, "state = 'ready'")
    with full_disk(installation, room=ROOM):
        session.post(f"{url}/imports/1/start/", allow_redirects=False)
        wait_for(installation, "state = 'failed'")
    assert FULL in session.get(f"{url}/imports/1/").text
    session.post(f"{url}/imports/1/start/", allow_redirects=False)
    wait_for(installation, "state = 'done'")
    assert_all_came_in_once(installation, COUNT)


def test_a_backup_onto_a_full_disk_leaves_the_last_one(installation, tmp_path):
    backup = tmp_path / "backups/catalogue.zip"
    backup.parent.mkdir()
    backup.write_bytes(b"yesterday's")
    assert f"Cannot write {backup}: File too large" in run_with_room_for(50_000, installation, "backup", backup)
    assert [path.read_bytes() for path in backup.parent.iterdir()] == [b"yesterday's"]


def test_more_hung_lookups_than_threads_keep_nobody_from_saving(installation, shared):
    addresses = [f"lookup/subject/?live=yes&q=slow+{number}" for number in range(14)]
    addresses += ["records/new/copy/?number=9780306406157"] * 14
    with ThreadPoolExecutor(len(addresses)) as askers, ServicesDouble(shared) as double:
        double.fail(delay=120, status=503)
        installation.environment |= double.environment | {"PARTBOOK_LOOKUP_SECONDS": "100"}
        session = installation.start().signed_in("cataloguer")
        asked = [askers.submit(requests.get, f"{installation.url}/{one}", cookies=session.cookies) for one in addresses]
        for answer in islice(as_completed(asked, timeout=60), len(asked) - MAX_WAITING):
            assert "Lookups are busy" in answer.result().text or "Try again in a minute" in answer.result().text
        typist = Typist(installation, session, "i8")
        typist.save("meanwhile")
        assert (typist.stored(), sum(not one.done() for one in asked)) == ("meanwhile", MAX_WAITING)
        double.recover()

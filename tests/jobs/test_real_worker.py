import lzma
import os
import sqlite3
from base64 import b64encode
from contextlib import closing
from pathlib import Path

from catalog.jobs.process import NICENESS
from tests.importing.samples import many
from tests.importing.watching import COUNT, assert_all_came_in_once, wait_for
from tests.jobs.working import wait_until
from tests.mail_server import MailServer
from tests.running import CHECKOUT, Installation, children_of


def is_alive(process_id):
    try:
        return Path(f"/proc/{process_id}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def test_an_import_outlives_a_killed_worker_whose_process_does_not(installation, start_worker):
    session, url = installation.start("--no-worker").signed_in("cataloguer"), installation.url
    assert "No worker is running" in session.post(f"{url}/imports/", files={"file": ("studies", many(COUNT))}).text
    worker = start_worker(installation)
    wait_for(installation, "state = 'ready'")
    assert "No worker is running" not in session.post(f"{url}/imports/1/start/").text
    wait_for(installation, "done > 0")
    [importer] = children_of(worker.pid)
    assert os.getpriority(os.PRIO_PROCESS, importer) >= NICENESS
    worker.kill()
    wait_until(lambda: not is_alive(importer))
    assert installation.query(f"SELECT state FROM exchange_import WHERE done < {COUNT}") == [("running",)]

    worker = start_worker(installation)
    finished = "SELECT attempts FROM jobs_job WHERE kind = 'import' AND state = 'done'"
    assert wait_until(lambda: installation.query(finished)) == [(2,)]
    assert_all_came_in_once(installation)
    assert "No change is waiting to be indexed" in session.get(f"{url}/jobs/").text
    wait_until(lambda: not children_of(worker.pid))


def test_mail_survives_a_restart_and_is_sent_once_but_not_from_a_backup(installation, tmp_path):
    queueing = """
from catalog.records.models import Resource
from catalog.review.cycle import submit
from tests.making import change
edition, author = Resource.objects.named("i8").get(), User.objects.get(username="cataloguer")
User.objects.filter(username="supervisor").update(email="supervisor@library.example")
submit(change(edition, author, main_title="Nonet"), author)
"""
    with MailServer() as mail:
        installation.environment |= mail.environment
        installation.run("shell", "--command", queueing)
        installation.start()
        wait_until(lambda: installation.query("SELECT 1 FROM jobs_job WHERE postponements > 0 AND state = 'waiting'"))
        shown = installation.signed_in("cataloguer").get(f"{installation.url}/jobs/").text
        assert "The mail server cannot be used" in shown
        installation.stop(kill=True)
        installation.run("backup", tmp_path / "backup.zip")
        mail.start()
        installation.start()
        wait_until(lambda: installation.query("SELECT 1 FROM jobs_job WHERE state = 'done'"))
        installation.stop()
        assert [letter["To"] for letter in mail.letters] == ["supervisor@library.example"]
    restored = Installation(tmp_path / "restored")
    restored.run("restore", tmp_path / "backup.zip")
    assert restored.query("SELECT kind, state FROM jobs_job") == [("mail", "cancelled")]


def test_an_import_that_an_earlier_release_left_unfinished_carries_on(tmp_path, start_worker):
    installation = Installation(tmp_path / "data", server="")
    installation.folder.mkdir()
    path = installation.folder / "catalogue.sqlite3"
    path.write_bytes(lzma.decompress((CHECKOUT / "tests/released/0.3.0/catalogue.sqlite3.xz").read_bytes()))
    with closing(sqlite3.connect(path)) as database, database:
        for state, failure in ("running", ""), ("failed", "The disk was full."):
            database.execute(
                "INSERT INTO exchange_import (name, upload, state, failure, digest, language, encoding, publish,"
                " percent, done, report, created_at) VALUES (?1, ?1, ?1, ?2, '', 'el', '', 0, 0, 0, '{}', datetime())",
                [state, failure],
            )
        database.execute(
            "INSERT INTO exchange_uploadpiece (upload, position, created_at, text) VALUES (?, 0, datetime(), ?)",
            ["running", b64encode(many(3).encode()).decode()],
        )
    start_worker(installation)
    wait_until(lambda: not installation.query("SELECT 1 FROM sqlite_master WHERE name = 'vocab_cache_syncrun'"))
    wait_for(installation, "name = 'running' AND state = 'done' AND done = 3")
    assert installation.query("SELECT error FROM jobs_job WHERE state = 'failed'") == [("The disk was full.",)]

"""SQLite's writers take turns, whichever thread or process they are in."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from django.db import OperationalError, connection, transaction
from filelock import FileLock, Timeout

from catalog.database.faults import explain
from catalog.database.sqlite import writer_queue
from catalog.schema.models import Library

pytestmark = [
    pytest.mark.skipif(connection.vendor != "sqlite", reason="the queue is SQLite's"),
]

STUCK_WRITER = """
import sys
from catalog.database.sqlite.writer_queue import WriterQueue

with WriterQueue(sys.argv[1]).wait_for_turn(30):
    print("writing", flush=True)
    input()
"""


@pytest.fixture(autouse=True)
def nameless(transactional_db):
    Library.objects.update(name="")


def add_a_letter(letter, ending="commits"):
    with closing(connection), transaction.atomic():
        Library.objects.update(name=Library.current().name + letter)
        if ending == "fails":
            raise ZeroDivisionError
        if ending == "is cut off":
            connection.close()


def set_name_outside_a_transaction(name):
    with closing(connection):
        Library.objects.update(name=name)


def until_someone_is_next():
    deadline = time.monotonic() + 10
    while time.monotonic() < deadline:
        try:
            FileLock(f"{connection.settings_dict['NAME']}-next.lock").acquire(blocking=False).lock.release()
        except Timeout:
            return
        time.sleep(0.005)
    pytest.fail("Nobody joined the queue.")


def test_no_write_is_lost_and_one_that_fails_or_is_cut_off_holds_nobody_up():
    endings = ["commits", "fails", "is cut off"] * 4
    with ThreadPoolExecutor(len(endings)) as pool, transaction.atomic():
        writers = [pool.submit(add_a_letter, "x", ending) for ending in endings]
    assert [type(one.exception()) for one in writers] == [type(None), ZeroDivisionError, type(None)] * 4
    assert Library.current().name == "xxxx"


@pytest.mark.parametrize(
    ("write", "has_fcntl"), [(add_a_letter, True), (set_name_outside_a_transaction, True), (add_a_letter, False)]
)
def test_who_waits_goes_before_the_next_batch_of_who_has_just_written(monkeypatch, write, has_fcntl):
    if not has_fcntl:
        monkeypatch.setattr(writer_queue, "fcntl", None)
    with ThreadPoolExecutor(1) as pool:
        with transaction.atomic():
            pool.submit(write, "saved")
            until_someone_is_next()
        with transaction.atomic():
            assert Library.current().name == "saved"


def test_a_stuck_process_is_explained_and_a_killed_one_frees_the_queue(monkeypatch):
    command = [sys.executable, "-c", STUCK_WRITER, connection.settings_dict["NAME"]]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as stuck:
        assert stuck.stdout.readline() == b"writing\n"
        with monkeypatch.context() as patch:
            patch.setitem(connection.settings_dict["OPTIONS"], "timeout", 0.02)
            for _attempt in range(3):
                with pytest.raises(OperationalError) as refusal:
                    Library.objects.update(name="too early")
        assert explain(refusal.value).startswith("Another change is holding up the catalogue")
        assert [thread.name for thread in threading.enumerate()].count("writer-queue") == 1
        stuck.kill()
    Library.objects.update(name="in time")
    assert Library.current().name == "in time"

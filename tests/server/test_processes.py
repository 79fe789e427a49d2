import os
import re
import select
import signal
import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from http.client import HTTPConnection
from pathlib import Path

import pytest
import requests

from catalog.site.server.share import Share
from tests.installed.typist import Typist
from tests.running import CHECKOUT, Installation, children_of

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It reads /proc")

SPAWNING = f"""
import sys
sys.path.insert(0, {str(CHECKOUT)!r})
from catalog.site import cli
from catalog.site.server import child
child.START_METHOD = "spawn"
cli.main()
"""


@pytest.fixture(scope="module")
def running(prepared_folder, tmp_path_factory):
    installation = Installation(prepared_folder).copy_to(tmp_path_factory.mktemp("server") / "data")
    yield installation.start("--no-worker")
    installation.stop()


def until(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def is_running(process_id):
    with suppress(OSError):
        return Path(f"/proc/{process_id}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


def asking(stack, installation, address):
    """A connection that is kept alive, on which the answer has not been read."""
    connection = stack.enter_context(closing(HTTPConnection("127.0.0.1", installation.port, timeout=60)))
    connection.request("GET", address)
    return connection


def process_answering(stack, installation):
    """The one that holds the server's end of a new connection."""
    connection = asking(stack, installation, "/health/")
    assert connection.getresponse().status == 200
    ports = [f"{installation.port:04X}", f"{connection.sock.getsockname()[1]:04X}"]
    sockets = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()]
    inode = next(row[9] for row in sockets if [row[1][-4:], row[2][-4:]] == ports)
    for child in children_of(installation.process.pid):
        for file in Path(f"/proc/{child}/fd").iterdir():
            with suppress(OSError):
                if str(file.readlink()) == f"socket:[{inode}]":
                    return child
    raise AssertionError("No child holds the connection")


def web_processes(stack, installation, expected):
    """Once all have started."""
    found = set()
    until(lambda: found.add(process_answering(stack, installation)) or len(found) == expected)
    return found


def publish_scan(installation):
    """At /files/f1. It is more than waitress and the system will buffer, so its download waits for the reader."""
    scan, url = b"%PDF-" + bytes(30 * 2**20) + b"%%EOF", installation.url
    cataloguer, supervisor = installation.signed_in("cataloguer"), installation.signed_in("supervisor")
    cataloguer.post(f"{url}/records/c9/files/", {"access": "anyone"}, files={"file": scan})
    cataloguer.post(f"{url}/review/i8/submit/")
    seen = re.search('name="seen" value="([^"]+)', supervisor.get(f"{url}/review/i8/").text)[1]
    supervisor.post(f"{url}/review/i8/approve/", {"seen": seen})
    return scan


def test_connections_are_spread_children_come_back_and_none_outlives_sigkill(installation):
    installation.environment["PARTBOOK_WEB_PROCESSES"] = "2"
    supervisor = installation.start().process
    with ExitStack() as stack:
        web = web_processes(stack, installation, 2)
        assert {process_answering(stack, installation) for _ in range(2)} == web
        first = children_of(supervisor.pid)
        assert len(first) == 3
        for child in first:
            os.kill(child, signal.SIGKILL)
        until(lambda: installation.log.read_text().count("is started again") == 3)
        assert not web & web_processes(stack, installation, 2)
        until(lambda: len(children_of(supervisor.pid)) == 3)
        everyone = installation.process_ids()
        supervisor.kill()
        supervisor.wait()
        socket.create_server(("127.0.0.1", installation.port)).close()
        until(lambda: not any(map(is_running, everyone)))


def test_processes_spawned_as_on_macos_and_windows_finish_their_answers_and_stop_on_ctrl_c(installation):
    installation.program = [sys.executable, "-c", SPAWNING]
    supervisor = installation.start("--no-worker").process
    scan, everyone = publish_scan(installation), installation.process_ids()
    download = requests.get(f"{installation.url}/files/f1", stream=True)
    for process_id in everyone:
        os.kill(process_id, signal.SIGINT)
    assert download.raw.read() == scan
    assert supervisor.wait(20) == 0
    until(lambda: not any(map(is_running, everyone)))
    assert "started again" not in installation.log.read_text()


def test_a_number_of_processes_that_cannot_be_is_refused(installation):
    installation.environment["PARTBOOK_WEB_PROCESSES"] = "many"
    said = installation.run("serve", "--port", 0, check=False).stderr.decode()
    assert "PARTBOOK_WEB_PROCESSES is many. It must be a number from 1 to 30" in said


def test_without_a_worker_only_the_web_process_runs(running):
    assert requests.get(f"{running.url}/health/").status_code == 200
    assert len(running.process_ids()) == 2


def test_a_class_that_searches_at_once_and_browses_is_never_refused(running):
    def student(_number):
        with requests.Session() as session:
            return {session.get(running.url + page).status_code for page in ("/catalogue/?q=piano", "/instances/i8")}

    with ThreadPoolExecutor(30) as pool:
        assert set().union(*pool.map(student, range(30))) == {200}


def test_a_malformed_request_is_answered(running):
    headers = {"Accept": "text/html; a*=nonsense'x'%ff"}
    assert requests.get(f"{running.url}/catalogue/", headers=headers, timeout=60).status_code == 200
    with socket.create_connection(("127.0.0.1", running.port), timeout=60) as client:
        client.sendall(b"GET /catalogue/ HTTP/1.1\r\nno colon\r\n\r\n")
        assert b" 400 " in client.recv(100)


def test_downloads_hold_their_share_until_they_close_and_nobody_else_waits(running):
    staff, limits = running.signed_in("administrator"), Share.FILES.value
    publish_scan(running)
    with ExitStack() as stack:
        stalled = [asking(stack, running, "/files/f1") for _ in range(limits.threads)]
        assert {connection.getresponse().status for connection in stalled} == {200}
        waiting = [asking(stack, running, "/files/f2") for _ in range(limits.room + 1)]
        [answered], _, _ = select.select([connection.sock for connection in waiting], [], [], 60)
        [refused] = [connection for connection in waiting if connection.sock is answered]
        answer = refused.getresponse()
        assert (answer.status, answer.getheader("Retry-After")) == (429, "10")

        Typist(running, staff, "i5").save("meanwhile")
        assert staff.get(f"{running.url}/files/f2").status_code == 404
        for address in ("/health/", "/sign-in/", "/static/css/site.css", "/catalogue/", "/oai?verb=Identify"):
            assert requests.get(running.url + address).status_code == 200

        stalled[0].close()
        assert {connection.getresponse().status for connection in waiting if connection is not refused} == {404}

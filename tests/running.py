"""Partbook as users run it: its commands and its server, in processes of their own."""

import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path

import psycopg
import requests

from tests.postgresql import database_for

CHECKOUT = Path(__file__).resolve().parents[1]
PASSWORD = "seven octaves and a third"


def children_of(parent):
    found = []
    for status in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, its_parent = status.read_text().rpartition(")")[2].split()[:2]
            if int(its_parent) == parent and state != "Z":
                found.append(int(status.parent.name))
    return sorted(found)


class Installation:
    """Two with one folder are the same catalogue. It is on the PostgreSQL that `server` or DATABASE_URL names."""

    def __init__(self, folder, environment=None, program=(sys.executable, CHECKOUT / "manage.py"), server=None):
        self.folder, self.program = Path(folder), list(program)
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PARTBOOK_", "DJANGO_", "PYTHON"))}
        # One web process, since each takes time to start and most tests need no more.
        usual = {"PARTBOOK_DATA": str(folder), "PARTBOOK_OFFLINE": "1", "PARTBOOK_WEB_PROCESSES": "1"}
        self.environment = inherited | usual | (environment or {})
        self.server = os.environ.get("DATABASE_URL", "") if server is None else server
        self.environment["DATABASE_URL"] = self.server and database_for(self.server, self.folder)
        self.process, self.port, self.setup_link = None, 0, None

    def copy_to(self, folder):
        if self.server:
            database_for(self.server, folder, template=self.folder)
        return Installation(shutil.copytree(self.folder, folder), server=self.server)

    def query(self, sql):
        """Reads the database behind the product's back."""
        url = self.environment["DATABASE_URL"]
        with closing(psycopg.connect(url) if url else sqlite3.connect(self.folder / "catalogue.sqlite3")) as database:
            return database.execute(sql).fetchall()

    def run(self, *arguments, stdin=b"", check=True):
        command = [*self.program, *map(str, arguments)]
        done = subprocess.run(command, env=self.environment, cwd=self.folder.parent, input=stdin, capture_output=True)
        assert not check or done.returncode == 0, done.stderr.decode()
        assert b"Traceback" not in done.stderr, done.stderr.decode()
        return done

    def start(self, *options):
        """On a free port at first, and on the same one after that."""
        command = [*self.program, "serve", "--port", str(self.port), *options]
        # A file, since a pipe that nobody reads would stop the server once it was full.
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(command, env=self.environment, cwd=self.folder.parent, stderr=log)
        while not (match := re.search(r"Partbook is at http://127.0.0.1:(\d+)/", said := self.log.read_text())):
            assert self.process.poll() is None, f"The server did not start:\n{self.log.read_text()}"
            time.sleep(0.02)
        self.port = int(match[1])
        self.setup_link = next(iter(re.findall(r"http://\S+/setup/\S+", said)), None)
        return self

    def stop(self, kill=False):
        """With `kill`, all its processes die at once, as in a power cut."""
        if self.process:
            if kill:
                for process_id in self.process_ids():
                    with suppress(ProcessLookupError):
                        os.kill(process_id, signal.SIGKILL)
            process, self.process = self.process, None
            process.terminate()
            process.wait(timeout=20)
            complaints = self.log.read_text()
            assert "Traceback" not in complaints, complaints

    def process_ids(self):
        """The supervisor's, and those of all that descend from it, the nearest first."""
        found = [self.process.pid]
        for parent in found:
            found += children_of(parent)
        return found

    @property
    def log(self):
        return self.folder.with_suffix(".log")

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def cookies_of(self, name):
        """Those of a sign-in that the prepared catalogue already has, since checking a password is slow by design."""
        return {"sessionid": (self.folder / f"{name}.session").read_text(), "csrftoken": "t" * 32}

    def signed_in(self, name):
        session = requests.Session()
        if (self.folder / f"{name}.session").exists():
            session.cookies.update(self.cookies_of(name))
            session.headers["X-CSRFToken"] = session.cookies["csrftoken"]
            return session
        session.get(f"{self.url}/sign-in/")
        form = {"username": name, "password": PASSWORD, "csrfmiddlewaretoken": session.cookies["csrftoken"]}
        assert session.post(f"{self.url}/sign-in/", form, allow_redirects=False).status_code == 302
        session.headers["X-CSRFToken"] = session.cookies["csrftoken"]
        return session

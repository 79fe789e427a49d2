"""A real PgBouncer on loopback, before a PostgreSQL that trusts its users."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit


class PgBouncer:
    def __init__(self, server, mode):
        self.server, self.mode = urlsplit(server), mode
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]

    def url_for(self, direct):
        return f"postgresql://{self.server.username}@127.0.0.1:{self.port}{urlsplit(direct).path}"

    def __enter__(self):
        program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
        assert program, "pgbouncer is not on PATH; `make test` installs it"
        self.folder = Path(tempfile.mkdtemp(prefix="partbook-pgbouncer-"))
        configuration, log = self.folder / "pgbouncer.ini", self.folder / "log"
        configuration.write_text(self._configuration())
        # PgBouncer refuses to run as root.
        user = "postgres" if os.geteuid() == 0 else None
        if user:
            shutil.chown(self.folder, user)
            shutil.chown(configuration, user)
        with log.open("wb") as output:
            self.process = subprocess.Popen([program, configuration], user=user, cwd=self.folder, stderr=output)
        while "process up" not in log.read_text():
            assert self.process.poll() is None, log.read_text()
            time.sleep(0.02)
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()
        shutil.rmtree(self.folder)

    def _configuration(self):
        """It hands out its sessions in turn and wipes each after use, so whatever relies on one fails at once."""
        return f"""
[databases]
* = host={self.server.hostname} port={self.server.port or 5432} user={self.server.username}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {self.port}
unix_socket_dir =
auth_type = any
pool_mode = {self.mode}
server_round_robin = 1
server_reset_query_always = 1
"""

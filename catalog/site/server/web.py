"""A web process. Waitress reads each request whole before a thread gets it, and buffers the answer."""

import gc
import signal
import socket
import sys
import threading
import time
from contextlib import closing, suppress
from typing import Any

from django import db
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from waitress import wasyncore
from waitress.adjustments import Adjustments
from waitress.server import TcpWSGIServer

from catalog.importing.uploads import LARGEST_UPLOAD
from catalog.search.memory_index import current_index
from catalog.site.server import handover
from catalog.site.server.dispatcher import Dispatcher

HOST = "127.0.0.1"
# Some room above the largest upload, so that a file just past it gets a page that explains.
LARGEST_REQUEST = LARGEST_UPLOAD + 56 * 2**20
# Well above the room in all the lanes, so that readers who wait cannot keep staff from connecting.
MOST_CONNECTIONS = 500
# How long the requests under way may take to finish, once it is told to stop.
FINISHING_SECONDS = 5


def run_web_process(line: socket.socket) -> None:
    """Serves the connections that come over the line, until SIGTERM."""
    # A save gives up the interpreter at each query, and must get it back soon from a thread that draws a long page.
    sys.setswitchinterval(0.0002)
    # Small collections keep the pauses short. What is loaded by now stays, and need never be gone over.
    gc.set_threshold(10_000, 2, 100)
    gc.freeze()
    _allow_more_files()
    server = _Server(line)
    signal.signal(signal.SIGTERM, lambda *_: server.stop())
    threading.Thread(target=_load_search_index, daemon=True).start()
    server.run()


def _allow_more_files() -> None:
    """macOS starts a process with room for 256, which is fewer than the connections."""
    if sys.platform != "win32":
        import resource

        allowed, ceiling = resource.getrlimit(resource.RLIMIT_NOFILE)
        if allowed < 2 * MOST_CONNECTIONS <= ceiling:
            resource.setrlimit(resource.RLIMIT_NOFILE, (2 * MOST_CONNECTIONS, ceiling))


def _load_search_index() -> None:
    """In a large catalogue it takes seconds, for which the first reader would otherwise wait."""
    with closing(db.connection), suppress(db.OperationalError), current_index():
        pass


class _Server(TcpWSGIServer):
    """Where waitress would listen on a port, this one takes its connections from the supervisor."""

    _map: dict[int, Any]

    def __init__(self, line: socket.socket) -> None:
        self.line, self.dispatcher, self.is_stopping = line, Dispatcher(), False
        options: dict[str, Any] = {
            "ident": "Partbook",
            "max_request_body_size": LARGEST_REQUEST,
            "connection_limit": MOST_CONNECTIONS,
        }
        if settings.PUBLIC_URL:
            options |= {"trusted_proxy": HOST, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
        super().__init__(
            get_wsgi_application(),
            _sock=line,
            bind_socket=False,
            dispatcher=self.dispatcher,  # type: ignore[arg-type]
            adj=Adjustments(**options),
        )

    def getsockname(self) -> tuple[str, str]:
        """The port is known with the first connection."""
        return HOST, ""

    def accept_connections(self) -> None:
        self.accepting = True
        with suppress(OSError):
            handover.ask(self.line)

    def handle_accept(self) -> None:
        # The supervisor may have ended, or the client have given up.
        with suppress(OSError):
            connection = handover.take(self.line)
            self.accept_connections()
            if connection:
                self.effective_port = connection.getsockname()[1]
                self.set_socket_options(connection)
                self.channel_class(self, connection, connection.getpeername(), self.adj, map=self._map)

    def handle_close(self) -> None:
        """Of the line, when the supervisor has ended."""
        self.stop()

    def stop(self) -> None:
        self.is_stopping = True
        self.pull_trigger()

    def run(self) -> None:
        while not self.is_stopping:
            self._poll(seconds=1)
            self.dispatcher.turn_away_overdue()
        self.accepting = False
        deadline = time.monotonic() + FINISHING_SECONDS
        while self._is_answering() and time.monotonic() < deadline:
            self._poll(seconds=0.05)

    def _poll(self, seconds: float) -> None:
        wasyncore.loop(seconds, use_poll=True, map=self._map, count=1)

    def _is_answering(self) -> bool:
        channels = self.active_channels.values()  # type: ignore[attr-defined]
        return any(channel.requests or channel.total_outbufs_len for channel in channels)

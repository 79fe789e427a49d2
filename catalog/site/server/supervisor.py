"""The process that `serve` starts. It holds the port, deals out connections, and keeps the other processes running.

Processes that all accept on one socket do not share alike: the quickest takes nearly every connection, and keeps it.
And with the port in this process alone, it is free as soon as this one ends, however that happens.
"""

import logging
import signal
import socket
import time
from collections import deque
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any

from catalog.processes import usable_cores
from catalog.site.server import handover
from catalog.site.server.child import Child

# Each holds the search index, and on PostgreSQL its own connections.
MOST_WEB_PROCESSES = 4
STOP_SECONDS = 10

logger = logging.getLogger(__name__)


def usual_web_processes() -> int:
    """One for each core that this process may use."""
    return min(usable_cores(), MOST_WEB_PROCESSES)


class Supervisor:
    def __init__(self, listener: socket.socket, web_processes: int, with_worker: bool) -> None:
        self.listener = listener
        self.children = [
            Child(f"Web process {number + 1}", "catalog.site.server.web.run_web_process", takes_connections=True)
            for number in range(web_processes)
        ]
        if with_worker:
            self.children.append(Child("The worker", "catalog.site.worker.run_worker"))
        # The web processes that have asked for a connection, in turn.
        self.asking: deque[Child] = deque()
        # Every process stops when the hold is let go, be it by a signal or by this one's death.
        self.lifeline, self.hold = socket.socketpair()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: self.hold.close())

    def run(self) -> None:
        """Until SIGTERM or Ctrl+C."""
        self.listener.setblocking(False)
        try:
            while self.lifeline not in (ready := self._start_and_wait()):
                for child in self.children:
                    self._attend_to(child, ready)
                if self.listener in ready and self.asking:
                    self._hand_over()
        finally:
            self.hold.close()
            self.listener.close()
            deadline = time.monotonic() + STOP_SECONDS
            for child in self.children:
                child.end(max(deadline - time.monotonic(), 0))

    def _start_and_wait(self) -> list[Any]:
        watched: list[Any] = [self.lifeline]
        for child in self.children:
            if not child.process and child.next_start <= time.monotonic():
                child.start(self.lifeline, self._own_sockets())
            if child.process:
                watched.append(child.process.sentinel)
            if child.line:
                watched.append(child.line)
        if self.asking:
            watched.append(self.listener)
        # On Windows, a wait without an end does not hear Ctrl+C.
        return wait(watched, timeout=0.5)

    def _own_sockets(self) -> list[socket.socket]:
        own = [self.listener, self.hold]
        for child in self.children:
            own += child.sockets()
        return own

    def _attend_to(self, child: Child, ready: list[Any]) -> None:
        if child.line and child.line in ready:
            if not handover.has_asked(child.line):
                self._note_end(child)
                return
            if child.handed:
                child.handed.close()
                child.handed = None
            self.asking.append(child)
        elif child.process and not child.process.is_alive():
            self._note_end(child)

    def _note_end(self, child: Child) -> None:
        if child in self.asking:
            self.asking.remove(child)
        logger.warning("%s ended with status %s, and is started again.", child.name, child.end(patience=1))

    def _hand_over(self) -> None:
        # The client may have given up already, or the web process have ended, which the next wait will show.
        with suppress(OSError):
            connection, _address = self.listener.accept()
            child = self.asking.popleft()
            child.handed = connection
            assert child.line
            assert child.process
            handover.give(child.line, connection, child.process.pid or 0)

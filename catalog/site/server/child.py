"""One process that the supervisor keeps running.

A spawned one imports this module before Django is set up, so its work is named by a dotted path.
"""

import multiprocessing
import signal
import socket
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.process import BaseProcess

import django
from django.utils.module_loading import import_string

# A fork spares each child the imports, and shares their memory. It is unsafe on macOS, and Windows has none.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
# So that one which cannot start does not take the processor.
SECONDS_BETWEEN_STARTS = 2


@dataclass(eq=False)
class Child:
    name: str
    work: str
    takes_connections: bool = False
    process: BaseProcess | None = None
    # The supervisor's end of the line to a web process, and the connection that is on its way there.
    line: socket.socket | None = None
    handed: socket.socket | None = None
    next_start: float = 0

    def start(self, lifeline: socket.socket, supervisors_own: list[socket.socket]) -> None:
        """The child stops when the other end of `lifeline` closes."""
        arguments = []
        if self.takes_connections:
            self.line, far_end = socket.socketpair()
            arguments.append(far_end)
        inherited = [*supervisors_own, *self.sockets()] if START_METHOD == "fork" else []
        context = multiprocessing.get_context(START_METHOD)
        process = context.Process(target=_run, args=(lifeline, inherited, self.work, *arguments))  # type: ignore[attr-defined]
        process.start()
        self.process, self.next_start = process, time.monotonic() + SECONDS_BETWEEN_STARTS
        for far_end in arguments:
            far_end.close()

    def sockets(self) -> list[socket.socket]:
        return [one for one in (self.line, self.handed) if one]

    def end(self, patience: float = 0) -> int | None:
        """Kills it unless it ends by itself within those seconds. Gives its exit status."""
        process, sockets = self.process, self.sockets()
        self.process = self.line = self.handed = None
        for one in sockets:
            one.close()
        if not process:
            return None
        process.join(patience)
        process.kill()
        process.join()
        return process.exitcode


def _run(lifeline: socket.socket, inherited: list[socket.socket], work: str, *arguments: socket.socket) -> None:
    # Ctrl+C reaches every process of the terminal; the supervisor passes it on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for one in inherited:
        one.close()
    threading.Thread(target=_stop_with_supervisor, args=(lifeline,), daemon=True).start()
    django.setup()
    import_string(work)(*arguments)


def _stop_with_supervisor(lifeline: socket.socket) -> None:
    with suppress(OSError):
        lifeline.recv(1)
    if sys.platform == "win32":
        signal.raise_signal(signal.SIGTERM)
    else:
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)

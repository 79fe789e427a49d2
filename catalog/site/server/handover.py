"""Passing a client's connection from the supervisor to a web process, over the pair of sockets between them.

The web process asks for each connection, which also says that it has the one before. Until then the supervisor keeps
its own copy open, as macOS and Windows need.
"""

import socket
import sys


def ask(line: socket.socket) -> None:
    line.sendall(b"?")


def has_asked(line: socket.socket) -> bool:
    """False if the web process has ended instead."""
    try:
        return bool(line.recv(1))
    except OSError:
        return False


def give(line: socket.socket, connection: socket.socket, process_id: int) -> None:
    if sys.platform == "win32":
        line.sendall(connection.share(process_id))
    else:
        socket.send_fds(line, [b"!"], [connection.fileno()])


def take(line: socket.socket) -> socket.socket | None:
    """None if the supervisor has ended, or if this process can open no more files."""
    if sys.platform == "win32":
        shared = line.recv(4096)
        return socket.fromshare(shared) if shared else None
    _message, descriptors, _flags, _address = socket.recv_fds(line, 1, 1)
    return socket.socket(fileno=descriptors[0]) if descriptors else None

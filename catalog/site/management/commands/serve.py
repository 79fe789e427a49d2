import errno
import gc
import socket
from importlib import import_module
from typing import Any

from django import db
from django.conf import settings
from django.core.management import CommandParser
from django.urls import reverse

from catalog.administration.setup import setup_token
from catalog.database.configuration import location
from catalog.errors import PartbookError
from catalog.site.command import PartbookCommand
from catalog.site.server.supervisor import Supervisor, usual_web_processes
from catalog.site.server.web import HOST
from catalog.triplestore.client import Client


class Command(PartbookCommand):
    help = "Runs Partbook on 127.0.0.1."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="8000 by default; 0 takes any free one")
        parser.add_argument("--no-worker", action="store_true", help="for when `partbook worker` runs apart")

    def handle(self, *args: Any, port: int, no_worker: bool, **options: Any) -> None:
        web_processes = _web_processes()
        if settings.STORE_URL:
            # It refuses a bad address, with which the worker would be started again for ever.
            Client(settings.STORE_URL)
        listener = _listen(port)
        supervisor = Supervisor(listener, web_processes, with_worker=not no_worker)
        address = settings.PUBLIC_URL or f"http://{HOST}:{listener.getsockname()[1]}"
        self.say(f"The catalogue is in {location()}")
        if token := setup_token():
            link = address + reverse("administration:setup", args=[token])
            self.say(f"\nTo set it up, open this link. It works once:\n\n    {link}\n")
        _prepare_for_children()
        self.say(f"Partbook is at {address}/ (Ctrl+C stops it)")
        supervisor.run()


def _web_processes() -> int:
    chosen = settings.WEB_PROCESSES.strip()
    if not chosen:
        return usual_web_processes()
    # Windows can wait for 63 things at once, and the supervisor waits for two of each process.
    if not chosen.isdecimal() or not 1 <= int(chosen) <= 30:
        raise PartbookError(f"PARTBOOK_WEB_PROCESSES is {chosen}. It must be a number from 1 to 30, or be unset.")
    return int(chosen)


def _listen(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise PartbookError(f"There is no port {port}. Choose one from 1 to 65535.")
    try:
        return socket.create_server((HOST, port), backlog=1024)
    except OSError as error:
        if error.errno != errno.EADDRINUSE:
            raise
        raise PartbookError(f"Port {port} is in use. Choose another with --port.") from error


def _prepare_for_children() -> None:
    # A new catalogue's key is made at its first use, and each web process would make its own.
    str(settings.SECRET_KEY)
    # Forked children share what is loaded by now. They must not share a connection.
    import_module(settings.ROOT_URLCONF)
    db.connections.close_all()
    gc.freeze()

import errno
import gc
import signal
import sys
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management import CommandParser
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress.server import create_server

from catalog.administration.setup import setup_token
from catalog.database.configuration import location
from catalog.errors import PartbookError
from catalog.importing.uploads import LARGEST_UPLOAD
from catalog.site.background import background_work
from catalog.site.command import PartbookCommand
from catalog.site.store_follower import following_the_store

# Some room above the largest upload, so that a file just past it gets a page that explains.
LARGEST_REQUEST = LARGEST_UPLOAD + 56 * 2**20


class Command(PartbookCommand):
    help = "Runs Partbook on 127.0.0.1."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="8000 by default; 0 takes any free one")

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        if not 0 <= port <= 65535:
            raise PartbookError(f"There is no port {port}. Choose one from 1 to 65535.")
        proxy = {"trusted_proxy": "127.0.0.1", "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
        try:
            server: Any = create_server(
                get_wsgi_application(),
                host="127.0.0.1",
                port=port,
                threads=12,
                ident="Partbook",
                max_request_body_size=LARGEST_REQUEST,
                **(proxy if settings.PUBLIC_URL else {}),  # type: ignore[arg-type]
            )
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise
            raise PartbookError(f"Port {port} is in use. Choose another with --port.") from error
        address = settings.PUBLIC_URL or f"http://127.0.0.1:{server.effective_port}"
        self.say(f"The catalogue is in {location()}")
        if token := setup_token():
            link = address + reverse("administration:setup", args=[token])
            self.say(f"\nTo set it up, open this link. It works once:\n\n    {link}\n")
        self.say(f"Partbook is at {address}/ (Ctrl+C stops it)")
        # A save gives up the interpreter at each query, and must get it back soon, since it holds the write lock.
        sys.setswitchinterval(0.0002)
        # Small collections keep the pauses short. What is loaded by now stays, and need never be gone over.
        gc.set_threshold(10_000, 2, 100)
        gc.freeze()
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        with suppress(KeyboardInterrupt), background_work(), following_the_store():
            server.run()

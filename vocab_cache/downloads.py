"""Fetches whole vocabularies one after another, with pauses between them and a few more tries after a passing fault."""

import time
from collections.abc import Callable

from django.utils.translation import gettext as _

from vocab_cache.clients import CLIENTS
from vocab_cache.clients.loc import DOWNLOAD_ORIGINS
from vocab_cache.errors import UnavailableError
from vocab_cache.throttle import interval, note_failure, note_success, seconds_to_turn, take_turn
from vocab_cache.transport import MEGABYTE, NotFoundError, Request, StatusError, fetch
from vocab_cache.vocabularies import Vocabulary

DOWNLOAD_SECONDS = 120
MAX_DOWNLOAD_BYTES = 100 * MEGABYTE
MAX_ATTEMPTS = 3
# After this many errors in a row the fault is not a passing one, and each file gets one try.
MAX_ERRORS = 6
# A service that must be left alone for longer fails the downloads that are left.
MAX_WAIT_SECONDS = 300


class Downloader:
    """`on_wait` is called about once a second, for as long as it waits for a service."""

    def __init__(self, on_wait: Callable[[], None]) -> None:
        self._on_wait = on_wait
        self._errors_in_a_row = 0
        self._pause_ends = 0.0

    def download(self, vocabulary: Vocabulary) -> bytes:
        *others, last = vocabulary.downloads
        for path in others:
            try:
                return self._fetch_patiently(vocabulary.service, path)
            except NotFoundError:
                continue
        return self._fetch_patiently(vocabulary.service, last)

    def _fetch_patiently(self, service: str, path: str) -> bytes:
        for attempt in range(1, MAX_ATTEMPTS):
            try:
                return self._fetch(service, path)
            except StatusError as error:
                if not error.may_pass or self._errors_in_a_row >= MAX_ERRORS:
                    raise
                self._pause(2**attempt * interval())
        return self._fetch(service, path)

    def _fetch(self, service: str, path: str) -> bytes:
        address = CLIENTS[service].address
        if not address:
            raise UnavailableError(_("The service has no address."))
        self._wait_for_turn(service)
        request = Request(path, accept="*/*", max_bytes=MAX_DOWNLOAD_BYTES, other_origins=DOWNLOAD_ORIGINS)
        try:
            body = fetch(address, request, time.monotonic() + DOWNLOAD_SECONDS)
        except UnavailableError as error:
            note_failure(service, error)
            # Without a network there is nobody to spare.
            if isinstance(error, StatusError | NotFoundError):
                self._errors_in_a_row += 1
                self._pause(interval())
            raise
        note_success(service)
        self._errors_in_a_row = 0
        self._pause(interval())
        return body

    def _pause(self, seconds: float) -> None:
        self._pause_ends = time.time() + seconds

    def _wait_for_turn(self, service: str) -> None:
        """The pause also leaves the allowance's burst to the cataloguers."""
        while True:
            wait = max(self._pause_ends - time.time(), seconds_to_turn(service))
            if 0 < wait <= MAX_WAIT_SECONDS:
                self._on_wait()
                time.sleep(min(wait, 1))
            elif take_turn(service):
                return

"""The SPARQL 1.1 Graph Store protocol."""

from contextlib import suppress
from http import HTTPStatus
from urllib.parse import urlsplit

import requests
from django.conf import settings
from django.utils.translation import gettext as _
from pyoxigraph import RdfFormat, parse
from requests.auth import HTTPBasicAuth, HTTPDigestAuth

from catalog.errors import PartbookError
from vocab_cache.contact import user_agent

CONNECT_SECONDS, ANSWER_SECONDS = 5, 60
# How a store answers that takes graphs but does not give them back.
_WRITE_ONLY = (HTTPStatus.FORBIDDEN, HTTPStatus.METHOD_NOT_ALLOWED, HTTPStatus.NOT_IMPLEMENTED)
_LOOPBACK = ("127.0.0.1", "localhost", "::1")


class StoreError(PartbookError):
    pass


class Client:
    def __init__(self, url: str) -> None:
        _check_address(url)
        self.url, self.session = url, requests.Session()
        self.session.headers["User-Agent"] = user_agent()
        if settings.STORE_TOKEN:
            self.session.headers["Authorization"] = f"Bearer {settings.STORE_TOKEN}"
        elif settings.STORE_USER:
            self.session.auth = HTTPBasicAuth(settings.STORE_USER.encode(), settings.STORE_PASSWORD.encode())

    def put(self, name: str, turtle: bytes) -> None:
        _require_success(self._request("PUT", name, turtle).status_code)

    def delete(self, name: str) -> None:
        if (status := self._request("DELETE", name).status_code) != HTTPStatus.NOT_FOUND:
            _require_success(status)

    def lacks(self, name: str) -> bool:
        """RDF4J and GraphDB answer for any graph, and Virtuoso has no HEAD, so the graph itself is read."""
        response = self._request("GET", name)
        if response.status_code in _WRITE_ONLY:
            return False
        if response.status_code == HTTPStatus.NOT_FOUND:
            return True
        _require_success(response.status_code)
        return _is_empty(response)

    def _request(self, method: str, name: str, turtle: bytes | None = None) -> requests.Response:
        response = self._send(method, name, turtle)
        if response.status_code == HTTPStatus.UNAUTHORIZED and self._should_use_digest(response, name):
            self.session.auth = HTTPDigestAuth(settings.STORE_USER, settings.STORE_PASSWORD)
            return self._send(method, name, turtle)
        return response

    def _should_use_digest(self, refusal: requests.Response, name: str) -> bool:
        # Digest sends the name as it is, in a header.
        if not isinstance(self.session.auth, HTTPBasicAuth) or not settings.STORE_USER.isascii():
            return False
        if "WWW-Authenticate" not in refusal.headers:
            # Virtuoso names its scheme only to a request that has no account.
            with suppress(requests.RequestException):
                refusal = requests.get(self.url, {"graph": name}, timeout=CONNECT_SECONDS, allow_redirects=False)
        return "digest" in refusal.headers.get("WWW-Authenticate", "").lower()

    def _send(self, method: str, name: str, turtle: bytes | None) -> requests.Response:
        try:
            return self.session.request(
                method,
                self.url,
                params={"graph": name},
                data=turtle,
                headers={"Content-Type" if turtle else "Accept": "text/turtle"},
                timeout=(CONNECT_SECONDS, ANSWER_SECONDS),
                allow_redirects=False,
            )
        except requests.Timeout as error:
            raise StoreError(_("The triple store did not answer in time.")) from error
        except requests.RequestException as error:
            raise StoreError(_("The triple store cannot be reached.")) from error


def _is_empty(graph: requests.Response) -> bool:
    """An empty graph may still list its prefixes. What cannot be read is not taken for empty."""
    if not graph.content.strip():
        return True
    syntax = RdfFormat.from_media_type(graph.headers.get("Content-Type", "")) or RdfFormat.TURTLE
    try:
        return next(parse(graph.content, syntax, lenient=True), None) is None
    except SyntaxError:
        return False


def _check_address(url: str) -> None:
    try:
        address = urlsplit(url)
        is_web_address = address.scheme in ("http", "https") and address.hostname and address.port != 0
    except ValueError:
        is_web_address = False
    if not is_web_address or len(url) > 500:
        raise StoreError(
            _("Give the address of the store's Graph Store endpoint, such as http://localhost:7878/store.")
        )
    if address.username or address.password:
        raise StoreError(_("Put the account in PARTBOOK_STORE_USER and PARTBOOK_STORE_PASSWORD, not in the address."))
    if settings.OFFLINE and address.hostname not in _LOOPBACK:
        raise StoreError(_("Partbook is set to work offline (PARTBOOK_OFFLINE)."))


def _require_success(status: int) -> None:
    if status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
        advice = _("Check PARTBOOK_STORE_USER and PARTBOOK_STORE_PASSWORD, or PARTBOOK_STORE_TOKEN.")
    elif HTTPStatus.MULTIPLE_CHOICES <= status < HTTPStatus.INTERNAL_SERVER_ERROR:
        advice = _("Give the address of the store's Graph Store endpoint, such as http://localhost:7878/store.")
    elif status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        advice = ""
    else:
        return
    answer = _("The triple store answered with the status %(status)d.") % {"status": status}
    raise StoreError(f"{answer} {advice}".strip())

"""The SPARQL 1.1 Graph Store protocol."""

from http import HTTPStatus
from urllib.parse import urlsplit

import requests
from django.conf import settings
from django.utils.translation import gettext as _

from catalog.errors import PartbookError
from vocab_cache.contact import user_agent

TIMEOUT_SECONDS = (5, 60)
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
            self.session.auth = requests.auth.HTTPBasicAuth(
                settings.STORE_USER.encode(), settings.STORE_PASSWORD.encode()
            )

    def put(self, name: str, turtle: bytes) -> None:
        _require_success(self._request("PUT", name, turtle))

    def delete(self, name: str) -> None:
        if (status := self._request("DELETE", name)) != HTTPStatus.NOT_FOUND:
            _require_success(status)

    def lacks(self, name: str) -> bool:
        return self._request("HEAD", name) == HTTPStatus.NOT_FOUND

    def _request(self, method: str, name: str, turtle: bytes | None = None) -> int:
        try:
            return self.session.request(
                method,
                self.url,
                params={"graph": name},
                data=turtle,
                headers={"Content-Type" if turtle else "Accept": "text/turtle"},
                timeout=TIMEOUT_SECONDS,
                allow_redirects=False,
            ).status_code
        except requests.Timeout as error:
            raise StoreError(_("The triple store did not answer in time.")) from error
        except requests.RequestException as error:
            raise StoreError(_("The triple store cannot be reached.")) from error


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

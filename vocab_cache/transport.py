"""The only place that speaks HTTP."""

import time
from contextlib import suppress
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from urllib.parse import urlencode, urljoin, urlsplit

import requests
import urllib3
from django.conf import settings
from django.utils.translation import gettext as _

from vocab_cache.contact import user_agent
from vocab_cache.errors import UnavailableError

MEGABYTE = 2**20
MAX_REDIRECTS = 3
MAX_SILENCE_SECONDS = 30
_PASSING = (
    HTTPStatus.TOO_MANY_REQUESTS,
    HTTPStatus.BAD_GATEWAY,
    HTTPStatus.SERVICE_UNAVAILABLE,
    HTTPStatus.GATEWAY_TIMEOUT,
)


@dataclass(frozen=True)
class Request:
    """`path` lies under the service's configured address."""

    path: str
    parameters: dict[str, str] = field(default_factory=dict)
    accept: str = "application/json"
    max_bytes: int = 10 * MEGABYTE
    # A redirect is followed only to the service's own host, or to one of these.
    other_origins: tuple[str, ...] = ()

    @property
    def target(self) -> str:
        return f"{self.path}?{urlencode(self.parameters)}"


class NotFoundError(UnavailableError):
    pass


class TimedOutError(UnavailableError):
    def __init__(self) -> None:
        super().__init__(_("The service did not answer in time."))


class StatusError(UnavailableError):
    def __init__(self, status: int, retry_after: float) -> None:
        super().__init__(_("The service answered with the error %(status)d.") % {"status": status})
        self.is_refusal = status in (HTTPStatus.FORBIDDEN, HTTPStatus.TOO_MANY_REQUESTS)
        self.may_pass = status in _PASSING
        self.retry_after = retry_after


def fetch(address: str, request: Request, deadline: float, agent: str = "") -> bytes:
    """The reply's body. `deadline` is on the monotonic clock. Given the `agent`, it needs no database connection."""
    if settings.OFFLINE:
        raise UnavailableError(_("Partbook is set to work offline (PARTBOOK_OFFLINE)."))
    url, parameters = f"{address.rstrip('/')}/{request.path}", request.parameters
    headers = {"User-Agent": agent or user_agent(), "Accept": request.accept}
    try:
        for _hop in range(MAX_REDIRECTS + 1):
            timeout = min(_time_left(deadline), MAX_SILENCE_SECONDS)
            with requests.get(
                url, parameters, headers=headers, timeout=timeout, stream=True, allow_redirects=False
            ) as response:
                if not response.is_redirect:
                    return _body(response, request.max_bytes, deadline)
                url, parameters = urljoin(url, response.headers["Location"]), {}
            if _origin(url) not in (_origin(address), *request.other_origins):
                break
    except (requests.Timeout, urllib3.exceptions.ReadTimeoutError) as error:
        raise TimedOutError from error
    except (requests.RequestException, urllib3.exceptions.HTTPError, ValueError) as error:
        # The library's own message is left out: it quotes the URL, which may hold an account's name.
        raise UnavailableError(_("The connection failed or was cut short.")) from error
    raise UnavailableError(_("The service redirected to an address that Partbook does not follow."))


def _body(response: requests.Response, max_bytes: int, deadline: float) -> bytes:
    if response.status_code == HTTPStatus.NOT_FOUND:
        raise NotFoundError(_("The service answered with the error %(status)d.") % {"status": response.status_code})
    if response.status_code != HTTPStatus.OK:
        raise StatusError(response.status_code, _seconds(response.headers.get("Retry-After", "")))
    body = bytearray()
    # read1 returns whatever has come, so a reply that trickles in still meets the deadline.
    while chunk := response.raw.read1(MEGABYTE, decode_content=True):
        body += chunk
        _time_left(deadline)
        if len(body) > max_bytes:
            raise UnavailableError(_("The reply is larger than %(limit)d MB.") % {"limit": max_bytes // MEGABYTE})
    return bytes(body)


def _time_left(deadline: float) -> float:
    left = deadline - time.monotonic()
    if left <= 0:
        raise TimedOutError
    return left


def _origin(url: str) -> str:
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc}".lower()


def _seconds(retry_after: str) -> float:
    with suppress(ValueError):
        return int(retry_after)
    with suppress(ValueError):
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    return 0

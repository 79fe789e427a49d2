"""Every outside service, on one loopback port."""

import threading
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.double import others, sru
from tests.double.loc import LibraryOfCongress
from tests.double.replies import Reply, html_page


@dataclass(frozen=True)
class Seen:
    service: str
    path: str
    parameters: dict[str, str]
    headers: dict[str, str]


@dataclass
class Fault:
    matching: str
    reply: Reply | None
    delay: float
    truncate: bool
    times: int | None


class ServicesDouble:
    """Replays what was recorded, and otherwise builds replies of the same shape, marked `X-Double: synthetic`.

    with ServicesDouble(shared) as double:
        subprocess.Popen(["partbook", "serve"], env=os.environ | double.environment)
        double.fail("loc", status=429, retry_after=30)
    """

    def __init__(self, shared):
        self.requests: list[Seen] = []
        self._faults: list[Fault] = []
        self._lock = threading.Lock()
        self._released = threading.Event()
        self._loc = LibraryOfCongress(shared)
        self._services = {"loc": self._loc.answer} | {
            name: partial(getattr(others, name), shared) for name in ("viaf", "getty", "geonames")
        }
        # Wikidata's items, by identifier, in the shape that wbgetentities gives them.
        self.items = {}
        self._services["wikidata"] = partial(others.wikidata, shared, self.items)
        self._services["openopus"] = partial(others.open_opus, shared)
        self._services |= {"loc_sru": partial(sru.answer, shared), "sru": partial(sru.answer_in_unimarc, shared)}

    def __enter__(self):
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), partial(_Handler, self))
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self.release()
        self._server.shutdown()
        self._server.server_close()

    @property
    def settings(self):
        """For Django's `override_settings`."""
        addresses = {f"{name.upper()}_URL": f"{self.url}/{name}" for name in self._services}
        return addresses | {"OFFLINE": False, "GEONAMES_USER": "partbook-test", "LOOKUPS_PER_MINUTE": 6000}

    @property
    def environment(self):
        """For a process of its own."""
        return {f"PARTBOOK_{name}": str(value) for name, value in self.settings.items()}

    def publish(self, heading):
        """Adds a heading at LC, or replaces the one with its URI."""
        self._loc.added[heading.uri] = heading

    def publish_marc(self, identifier, record):
        """Gives a heading at LC its authority record, as MARCXML."""
        self._loc.marc_records[identifier] = record

    def fail(self, matching="", *, status=None, retry_after=None, reply=None, delay=0, truncate=False, times=None):
        """Spoils requests whose `service/path?query` contains `matching`: all of them, or the next `times`.

        `status` sends an HTML page (200 too), `reply` anything else, and `truncate` half of the right body.
        """
        if status:
            reply = html_page(status, **({} if retry_after is None else {"Retry-After": str(retry_after)}))
        self._faults.append(Fault(matching, reply, delay, truncate, times))

    def recover(self):
        self._faults.clear()

    def release(self):
        """Lets the replies that are being delayed go out now."""
        released, self._released = self._released, threading.Event()
        released.set()

    def _answer(self, target, headers):
        url = urlsplit(target)
        service, _slash, path = url.path.lstrip("/").partition("/")
        parameters = dict(parse_qsl(url.query, keep_blank_values=True))
        with self._lock:
            released = self._released
            self.requests.append(Seen(service, path, parameters, headers))
            fault = next((each for each in self._faults if each.matching in target and each.times != 0), None)
            if fault and fault.times:
                fault.times -= 1
        if fault:
            released.wait(fault.delay)
            if fault.reply:
                return fault.reply, fault.truncate
        if service not in self._services:
            return html_page(404), False
        return self._services[service](path, parameters), bool(fault and fault.truncate)


class _Handler(BaseHTTPRequestHandler):
    def __init__(self, double, *arguments):
        self.double = double
        super().__init__(*arguments)

    def do_GET(self):
        reply, truncate = self.double._answer(self.path, dict(self.headers))
        headers = {
            "Content-Type": reply.content_type,
            "Content-Length": str(len(reply.body)),
            "X-Double": "recorded" if reply.recorded else "synthetic",
        }
        with suppress(ConnectionError):  # The client may have given up.
            self.send_response(reply.status)
            for name, value in (headers | reply.headers).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(reply.body[: len(reply.body) // 2] if truncate else reply.body)

    def log_message(self, *arguments):
        pass

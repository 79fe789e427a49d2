"""Stores that differ from oxigraph, each imitated on loopback."""

import hashlib
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit
from urllib.request import parse_http_list, parse_keqv_list

import pytest

from catalog.triplestore.client import StoreError
from catalog.triplestore.pushing import Pushed, push

PREFIXES = b"@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .\n"


class Store(BaseHTTPRequestHandler):
    """For a graph that it lacks, it gives the status and the body in its server's `missing`."""

    def do_GET(self):
        if self.admits():
            turtle = self.server.graphs.get(self.graph)
            self.answer(*((200, turtle) if turtle else self.server.missing))

    def do_PUT(self):
        turtle = self.rfile.read(int(self.headers["Content-Length"]))
        if self.admits():
            self.server.graphs[self.graph] = turtle
            self.answer(201)

    @property
    def graph(self):
        return parse_qs(urlsplit(self.path).query)["graph"][0]

    def admits(self):
        return True

    def answer(self, status, body=b"", **headers):
        self.send_response(status)
        for name, value in {
            "Content-Type": "text/turtle;charset=UTF-8",
            "Content-Length": len(body),
            **headers,
        }.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


class DigestStore(Store):
    """Like Virtuoso 7.2, it refuses Basic authentication without saying what it wants instead."""

    def admits(self):
        scheme, _space, rest = self.headers.get("Authorization", "").partition(" ")
        if scheme == "Digest":
            given = parse_keqv_list(parse_http_list(rest))
            secret, request = md5("dba:SPARQL:κωδικός"), md5(f"{self.command}:{self.path}")
            if given["response"] == md5(f"{secret}:once:{given['nc']}:{given['cnonce']}:auth:{request}"):
                return True
        challenge = {"WWW-Authenticate": 'Digest realm="SPARQL", nonce="once", qop="auth", algorithm="MD5"'}
        self.answer(401, **({} if scheme == "Basic" else challenge))
        return False


def md5(text):
    return hashlib.md5(text.encode()).hexdigest()


@contextmanager
def running(kind):
    with HTTPServer(("127.0.0.1", 0), kind) as server:
        server.graphs, server.missing, server.url = {}, (404, b""), f"http://127.0.0.1:{server.server_port}/store"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server
        finally:
            server.shutdown()


def test_an_emptied_store_is_noticed_however_it_answers_for_a_missing_graph(examples):
    with running(Store) as store:
        push(store.url)
        assert push(store.url) == Pushed()
        # RDF4J and GraphDB answer in the first way.
        for answer in ((200, PREFIXES), (204, b"")):
            store.missing = answer
            store.graphs.clear()
            assert push(store.url) == Pushed(sent=15)
        store.graphs.clear()
        store.missing = 500, b""
        with pytest.raises(StoreError, match="500"):
            push(store.url)


def test_a_store_that_wants_digest_authentication_gets_it(examples, settings):
    settings.STORE_USER, settings.STORE_PASSWORD = "dba", "κωδικός"
    with running(DigestStore) as store:
        assert (push(store.url), len(store.graphs)) == (Pushed(sent=15), 15)
        settings.STORE_PASSWORD = "wrong"
        with pytest.raises(StoreError, match="PARTBOOK_STORE_PASSWORD"):
            push(store.url)

from contextvars import copy_context

import pytest
from django.test import RequestFactory

from catalog.site.server import share
from catalog.site.server.busy import turned_away
from catalog.site.server.share import Share, address_of, share_for


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        *((one, None) for one in ("/health/", "/sign-in/", "/language/", "/setup/token/", "/", "/robots.txt")),
        *((one, None) for one in ("/static/css/site.css", "/records/i1/", "/no/such/page")),
        *((one, Share.PAGES) for one in ("/catalogue/?q=a", "/works/w1", "/incipits/w1/1.svg", "/cite/i1")),
        *((one, Share.BULK) for one in ("/catalogue/list/", "/oai", "/sitemap.xml", "/sitemap-works-1.xml")),
        *((one, Share.BULK) for one in ("/export/published/w1/", "/profile/shapes.ttl", "/profile/dctap.csv")),
        ("/files/f1", Share.FILES),
    ],
)
def test_each_anonymous_request_has_its_lane(address, expected):
    assert share_for(RequestFactory().get(address)) is expected


def test_a_record_asked_for_as_rdf_is_bulk():
    assert share_for(RequestFactory().get("/works/w1", headers={"Accept": "text/turtle"})) is Share.BULK


def test_only_a_real_sign_in_lifts_the_limit(client_of, cataloguer, monkeypatch):
    def share_with(key):
        return share_for(RequestFactory().get("/catalogue/list/", headers={"Cookie": f"sessionid={key}"}))

    # As Django's own test client does, since it would end the test's transaction.
    monkeypatch.setattr(share.db, "close_old_connections", lambda: None)
    key = client_of("cataloguer").cookies["sessionid"].value
    assert (share_with(key), share_with("a" * 32)) == (None, Share.BULK)
    cataloguer.is_active = False
    cataloguer.save()
    assert share_with(key) is Share.BULK


def test_an_address_is_believed_only_from_the_proxy(settings):
    request = RequestFactory().get("/", headers={"X-Forwarded-For": "192.0.2.1, 192.0.2.2"})
    assert address_of(request) == ""
    settings.PUBLIC_URL = "https://library.example"
    assert address_of(request) == "192.0.2.2"


@pytest.mark.parametrize(
    ("headers", "media_type"),
    [
        ({"Accept": "text/html"}, "text/html"),
        ({"Accept": "text/html", "HX-Request": "true"}, "text/plain"),
        ({}, "text/plain"),
    ],
)
def test_a_refusal_says_when_to_come_back_and_needs_no_database(client, headers, media_type):
    context = copy_context()
    context.run(turned_away.set, True)
    client.cookies["sessionid"] = "a" * 32
    answer = context.run(client.get, "/catalogue/list/", headers=headers)
    assert (answer.status_code, answer["Retry-After"]) == (429, "10")
    assert answer["Content-Type"].startswith(media_type)
    assert "try again in a few seconds" in answer.text
    # Without it, the connection would have to be closed.
    assert answer["Content-Length"] == str(len(answer.content))
    assert "no-store" in answer["Cache-Control"]

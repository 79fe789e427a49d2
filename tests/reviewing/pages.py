"""Reading and sending the staff's pages, as a browser would."""

from lxml import html

from catalog.records.record import Record
from catalog.schema.description import fingerprint


def page(client, address):
    answer = client.get(address, follow=True)
    assert answer.status_code == 200, address
    return html.fromstring(answer.text)


def words(document):
    return " ".join(document.find(".//main").text_content().split())


def press(client, address, origin="/", **form):
    """The page that follows, which is the one it came from if it is refused."""
    answer = client.post(address, form, headers={"Referer": f"http://testserver{origin}"}, follow=True)
    assert answer.status_code == 200, address
    return html.fromstring(answer.text)


def decide(client, record, decision, **form):
    """From a review page opened when the record was as the given object has it."""
    address = f"/review/{record.main_resource.identifier}/"
    return press(client, f"{address}{decision}/", address, seen=record.version_token, **form)


def approve_all(client):
    return press(client, "/review/approve/", chosen=page(client, "/review/").xpath("//*[@name='chosen']/@value"))


def type_text(client, resource, key, text, query="", **more):
    stored = Record.of(resource).member(resource).draft.rows(key)
    form = {"field": key, f"{key}.base": fingerprint(stored), f"{key}.rows": 0, f"{key}.0.text": text}
    address = f"/records/{resource.identifier}/save/{query}"
    return client.post(address, form | more, headers={"HX-Request": "true"})

import base64
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from catalog.records.agents import save_agent
from catalog.records.deleting import delete
from catalog.records.merges.merging import merge
from catalog.records.merges.names import merge_names
from catalog.records.merges.undoing import undo
from catalog.records.models import Agent
from catalog.records.publishing import publish, reinstate, withdraw
from catalog.records.record import Record
from catalog.records.saving import move_edition
from catalog.schema.models import Library
from catalog.triplestore.client import StoreError
from catalog.triplestore.following import catch_up, follow
from catalog.triplestore.pushing import Pushed, push
from tests.making import change, exported, link, make_record
from tests.triple_store import TripleStore
from tests.triplestore.agreement import holds_exactly


def test_each_resource_has_its_graph_and_only_what_changed_is_sent(examples, supervisor, store):
    assert push(store.endpoint) == Pushed(sent=15)
    names = {f"https://library.example/{one.path}" for record in examples for one in record.resources}
    assert {quad.graph_name.value for quad in store.quads()} == names
    edition = change(examples[2].instance, supervisor, dimensions="31 cm")
    assert push(store.endpoint) == Pushed()
    publish(edition, supervisor)
    withdraw(examples[0].main_resource, supervisor)
    assert push(store.endpoint) == Pushed(sent=1, removed=3)
    assert holds_exactly(store, exported())
    assert push(store.endpoint, everything=True) == Pushed(sent=12)


def a_librarys_changes(examples, user):
    """It stops after each."""
    dances, songs, sonata, method, guitar = examples

    def edit(resource, **written):
        return publish(change(resource, user, **written), user)

    yield edit(guitar.work, arrangement_of=link(sonata.work))
    yield edit(sonata.work, preferred_title="A title that the arrangement's link shows")
    yield withdraw(sonata.main_resource, user)
    yield reinstate(sonata.main_resource, user)
    yield edit(guitar.work, arrangement_of=[])
    unpublished = make_record()
    yield edit(songs.work, part_of=link(unpublished.work))
    yield publish(unpublished.main_resource, user)
    move_edition(method.instance, dances.work, user)
    yield publish(method.instance, user)
    yield (merged := merge(Record.of(sonata.main_resource).work, Record.of(unpublished.main_resource).work, user))
    yield undo(merged, user)
    first, second = Agent.objects.order_by("pk")[:2]
    first.name += ", corrected"
    yield save_agent(first)
    yield merge_names(first, second, user)
    yield delete(guitar.items[0], user)
    yield Library.objects.update(base_url="https://moved.example/")


def test_a_followed_store_equals_an_export_after_every_kind_of_change(examples, supervisor, store, settings):
    settings.STORE_URL = store.endpoint
    follow(store.endpoint)
    catch_up()
    for step, _ in enumerate(a_librarys_changes(examples, supervisor), 1):
        catch_up()
        assert holds_exactly(store, exported()), step


def test_staff_see_how_far_behind_it_is_until_it_catches_up(examples, supervisor, client_of, settings, tmp_path):
    def status():
        return client_of("cataloguer").get("/export/store/").text

    with TripleStore(tmp_path) as store:
        settings.STORE_URL = store.endpoint
        follow(store.endpoint)
        catch_up()
    withdraw(examples[0].main_resource, supervisor)
    publish(change(examples[1].instance, supervisor, dimensions="31 cm"), supervisor)
    change(examples[2].instance, supervisor, dimensions="only a draft")
    with pytest.raises(StoreError):
        catch_up()
    assert all(words in status() for words in ("cannot be reached", "4 changes are waiting"))
    with store:
        catch_up()
        assert holds_exactly(store, exported())
    assert "It is up to date" in status()


def test_a_store_that_comes_back_empty_is_filled_again(examples):
    with TripleStore() as store:
        push(store.endpoint)
    with store:
        assert push(store.endpoint) == Pushed(sent=15)


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("{url}/query", "Graph Store endpoint"),
        ("store", "Graph Store endpoint"),
        ("http://name:secret@{address}/store", "not in the address"),
    ],
)
def test_a_wrong_address_is_named(examples, store, url, cause):
    with pytest.raises(StoreError, match=cause):
        push(url.format(url=store.url, address=store.address))


def test_the_account_comes_from_the_settings_and_a_refusal_names_them(examples, settings):
    offered = []

    class Guard(BaseHTTPRequestHandler):
        def do_PUT(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            offered.append(self.headers["Authorization"])
            self.send_response(401)
            self.send_header("WWW-Authenticate", 'Basic realm="store"')
            self.end_headers()

    settings.STORE_USER, settings.STORE_PASSWORD = "partbook", "κωδικός"
    with HTTPServer(("127.0.0.1", 0), Guard) as guard:
        threading.Thread(target=guard.handle_request).start()
        with pytest.raises(StoreError, match="PARTBOOK_STORE_PASSWORD"):
            push(f"http://127.0.0.1:{guard.server_port}/store")
    assert offered == ["Basic " + base64.b64encode("partbook:κωδικός".encode()).decode()]

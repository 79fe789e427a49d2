import gzip
import re

from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.records.agents import add_agent
from tests.making import link, make_record
from tests.merging.helpers import by
from tests.running import CHECKOUT


def test_a_page_takes_as_many_queries_for_many_records_as_for_few(library, client):
    music = {"preferred_title": "Suite", "contribution": by("Bach"), "period": "Baroque", "subject": "Piano music"}
    first = make_record(music, item={"shelf_mark": "M 5"}, published=True)
    paths = [one.path for one in first.resources] + [add_agent("Bach").path, "terms/period-baroque"]
    paths += [f"catalogue/browse/{name}/" for name in ("names", "titles", "subjects")]

    def queries_after_adding(roles):
        for role in roles:
            make_record(under=first.work, item={"shelf_mark": f"A {role}"}, published=True)
            people = [by(role), by("Bach", role=role)]
            linked = {"preferred_title": role, "contribution": people, "arrangement_of": link(first.work)}
            make_record(music | linked, item={"shelf_mark": f"Z {role}"}, published=True)
        counts = {}
        for path in paths:
            client.get(f"/{path}")
            with CaptureQueriesContext(connection) as queries:
                assert client.get(f"/{path}", headers={"Accept-Language": "el"}).status_code == 200
            counts[path] = len(queries)
        return counts

    few = queries_after_adding(["arranger"])
    assert few == queries_after_adding(["editor", "lyricist", "translator"])
    assert max(few.values()) <= 30


def test_a_page_is_sent_compressed_and_leaves_room_for_its_pictures(examples, client):
    answer = client.get(f"/{examples[0].main_resource.path}", headers={"Accept-Encoding": "gzip"})
    assets = re.findall(r'"/(static/[^"]+)"', gzip.decompress(answer.content).decode())
    assert len(assets) >= 3
    # Of 150 KB, a cover and thirty thumbnails may take 100.
    assert len(answer.content) + sum((CHECKOUT / asset).stat().st_size for asset in assets) < 50_000

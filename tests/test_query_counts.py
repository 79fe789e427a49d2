import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.records.starting import create
from catalog.review.cycle import submit
from catalog.schema.description import Level, fingerprint
from tests.making import change, link, make_record

PAGES = ["/", "/records/", "/records/?q=studies", "/review/", "/review/?warnings=without", "/bin/"]
PAGES += ["/records/{work}/", "/records/{edition}/", "/records/{edition}/history/", "/review/{edition}/"]
PAGES += ["/records/{work}/preview/", "/records/{edition}/preview/"]


@pytest.mark.parametrize("page", PAGES)
def test_a_page_takes_as_many_queries_for_many_records_as_for_few(staff, client_of, page):
    client, first = client_of("supervisor"), make_record(item={"barcode": "0"})
    path = page.format(work=first.work.identifier, edition=first.main_resource.identifier)

    def queries_after_adding(count):
        for number in range(count):
            edition = make_record(item={"barcode": f"{count}{number}"}, under=first.work, author=staff["supervisor"])
            submit(edition.main_resource, staff["supervisor"])
            change(make_record().work, staff["supervisor"], part_of=link(first.work))
        client.get(path)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(path).status_code == 200
        return len(queries)

    assert queries_after_adding(1) == queries_after_adding(5) <= 30


@pytest.mark.parametrize(("level", "key"), [(0, "variant_title"), (1, "extent")])
def test_an_autosave_takes_as_many_queries_for_many_editions_and_copies_as_for_few(
    staff, client_of, worker_away, level, key
):
    client, first = client_of("cataloguer"), make_record(item={"barcode": "0"}, published=True)
    path = f"/records/{first.resources[level].identifier}/save/"

    def queries_after_adding(count):
        for number in range(count):
            make_record(item={"barcode": f"{count}{number}"}, under=first.work, published=True)
            create(Level.ITEM, {}, None, first.instance)
        for sequence in range(count, count + 3):
            form = {"field": key, f"{key}.base": fingerprint([]), f"{key}.rows": 0, f"{key}.0.text": f"No. {sequence}"}
            with CaptureQueriesContext(connection) as queries:
                assert key in client.post(path, form | {"page": "one", "sequence": sequence}).json()["saved"]
        return len(queries)

    assert queries_after_adding(1) == queries_after_adding(5) <= 18


def test_the_migrations_match_the_models(db):
    call_command("makemigrations", "--check", "--dry-run")

"""Builds a catalogue with staff and a review queue, for whole_library.py. It prints the pages to visit, as JSON."""

import json
import random
import sys
from itertools import count
from pathlib import Path
from urllib.parse import urlencode

from catalogue import open_catalogue
from search import workloads

CATALOGUERS = 20
SUBMISSIONS = 200


def sign_in(name, role):
    from django.test import Client

    from catalog.accounts.models import User

    client = Client(headers={"host": "localhost"})
    user = User.objects.get_or_create(username=name, role=role)[0]
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return user, client


def fill_the_queue(editions, cataloguer):
    from catalog.records.saving import Edit, save_edits
    from catalog.review.cycle import submit
    from catalog.schema.description import Row, fingerprint

    for edition in editions:
        edit = Edit("dimensions", [Row(text="31 cm")], fingerprint(edition.draft.rows("dimensions")))
        save_edits(edition, [edit], cataloguer, "", 0)
        submit(edition, cataloguer)


def most_queries(ask, subjects):
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    counts = []
    for subject in subjects[:1] + subjects[:20]:
        with CaptureQueriesContext(connection) as queries:
            assert ask(subject).status_code == 200, subject
        counts.append(len(queries))
    return max(counts[1:])


def queries_of_an_autosave(client, editions):
    from django.db import transaction

    from catalog.schema.description import fingerprint

    def save(edition):
        form = {"field": "extent", "extent.base": bases[edition], "extent.rows": 0, "extent.0.text": next(texts)}
        answer = client.post(f"/records/{edition.identifier}/save/", form)
        bases[edition] = answer.json()["saved"]["extent"]
        return answer

    bases = {edition: fingerprint(edition.draft.rows("extent")) for edition in editions}
    texts = (f"{number} pages" for number in count())
    with transaction.atomic():
        most = most_queries(save, editions)
        transaction.set_rollback(True)
    return most


def main():
    open_catalogue(int(sys.argv[1]), Path(sys.argv[2]))
    from catalog.records.models import Resource

    rng = random.Random(1)
    numbers = list(Resource.objects.public().filter(level="instance").order_by("pk").values_list("pk", flat=True))
    editions = list(Resource.objects.filter(pk__in=rng.sample(numbers, SUBMISSIONS + 100)).order_by("pk"))
    rng.shuffle(editions)
    cataloguers = [sign_in(f"cataloguer{number}", "cataloguer") for number in range(CATALOGUERS)]
    fill_the_queue(editions[100:], cataloguers[0][0])
    _user, supervisor = sign_in("supervisor", "supervisor")
    resources = [one for edition in editions[:50] for one in (edition, edition.parent)]
    pages = {
        "Opening the editor": [f"/records/{one.identifier}/" for one in resources],
        "Its preview, which follows": [f"/records/{one.identifier}/preview/" for one in resources],
        "A record's page": [f"/{one.path}" for one in resources],
        "The review queue": [f"/review/?page={page}" for page in range(1, 9)] * 12,
        "A search with all facets": [
            f"/catalogue/?{urlencode(one)}" for some in workloads(rng).values() for one in some
        ],
    }
    queries = {name: most_queries(supervisor.get, addresses) for name, addresses in list(pages.items())[:4]}
    plan = {
        "pages": pages,
        "queries": queries | {"An autosave": queries_of_an_autosave(supervisor, editions[:20])},
        "editions": [edition.identifier for edition in editions[:100]],
        "sessions": [client.cookies["sessionid"].value for client in (supervisor, *(one[1] for one in cataloguers))],
    }
    json.dump(plan, sys.stdout)


if __name__ == "__main__":
    main()

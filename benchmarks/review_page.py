"""The review page of a record with 2,000 pieces in its table of contents, beside that of one with 200.

python benchmarks/review_page.py [--repeats N]
"""

import argparse
import random
import statistics
import sys
import tempfile
from pathlib import Path

from catalogue import open_catalogue
from timing import clock_and_processor

FEW, MANY = 200, 2000
MOST_TIMES_AS_LONG = 15


def changes(count):
    """For each case, the published lines and those of the draft."""
    pieces = [f"A song of the road and the river, no. {number}" for number in range(count)]
    shuffler = random.Random(1)
    movements = shuffler.choices(["Allegro", "Adagio", "Menuetto", "Presto"], k=count)
    return {
        "New": ([], pieces),
        "Another field changed": (pieces, pieces),
        "One line changed": (pieces, [*pieces[: count // 2], "An air", *pieces[count // 2 + 1 :]]),
        "Every other line changed": (pieces, [f"{text}." if at % 2 else text for at, text in enumerate(pieces)]),
        "All changed": (pieces, [f"{text}." for text in pieces]),
        "Reversed": (pieces, pieces[::-1]),
        "Shuffled": (pieces, shuffler.sample(pieces, count)),
        "Four lines repeated, shuffled": (movements, shuffler.sample(movements, count)),
    }


def submitted(before, after, cataloguer):
    """The address of its review page."""
    from catalog.records.publishing import publish
    from catalog.records.revisions import write_revision
    from catalog.records.starting import create
    from catalog.review.cycle import submit
    from catalog.schema.description import Level, Row

    work = create(Level.WORK, {"preferred_title": [Row(text="Songs")]}, cataloguer, None)
    edition = create(Level.INSTANCE, {"contents": [Row(text=text) for text in before]}, cataloguer, work)
    if before:
        edition = publish(edition, None).main_resource
    changed = {"contents": [Row(text=text) for text in after], "extent": [Row(text="1 score")]}
    write_revision(edition, changed, cataloguer)
    submit(edition, cataloguer)
    return f"/review/{edition.identifier}/"


def measure(repeats):
    from django.test import Client

    from catalog.accounts.models import Role, User

    cataloguer = User.objects.create(username="cataloguer", role=Role.CATALOGUER)
    supervisor = User.objects.create(username="supervisor", role=Role.SUPERVISOR)
    client = Client(headers={"host": "localhost"})
    client.force_login(supervisor, "django.contrib.auth.backends.ModelBackend")

    def median_time(lines):
        address = submitted(*lines, cataloguer)
        page = client.get(address)
        assert page.status_code == 200
        assert all(text in page.text for text in lines[1][::50])
        return statistics.median(clock_and_processor(client.get, address)[1] for _ in range(repeats))

    print(f"{'ms of processor':32}{FEW:>8}{MANY:>8,}{'ratio':>8}")
    worst = 0
    for name in changes(FEW):
        few, many = median_time(changes(FEW)[name]), median_time(changes(MANY)[name])
        print(f"{name:32}{few:8.0f}{many:8.0f}{many / few:8.1f}", flush=True)
        worst = max(worst, many / few)
    return worst


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=9)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        open_catalogue(0, Path(folder))
        worst = measure(options.repeats)
    print(f"\nAt worst {worst:.1f} times as long; the target is {MOST_TIMES_AS_LONG}")
    return int(worst > MOST_TIMES_AS_LONG)


if __name__ == "__main__":
    sys.exit(main())

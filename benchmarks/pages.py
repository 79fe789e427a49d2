"""The pages of records, names and terms, and the A to Z lists, beside one list of a composer's works made by SQL.

python benchmarks/pages.py [--editions N] [--data FOLDER]
"""

import argparse
import gzip
import random
import re
import statistics
import string
import sys
from pathlib import Path

from catalogue import open_catalogue
from timing import clock_and_processor, percentile_95

TARGET_MS = 100
TARGET_KB = 150
CHECKOUT = Path(__file__).resolve().parents[1]


def commonest(key, prefix=""):
    from django.db.models import Count

    from catalog.records.models import Reference

    uses = Reference.objects.filter(published=True, key=key, uri__startswith=prefix).values_list("uri")
    return uses.annotate(uses=Count("pk")).order_by("-uses")[0][0]


def workloads(rng, composer):
    from django.db.models import Count

    from catalog.discovery.pages.addresses import term_address
    from catalog.records.models import Agent, Resource
    from catalog.schema.description import Ref

    def some(level):
        numbers = list(Resource.objects.public().filter(level=level).values_list("pk", flat=True))
        return [f"/{one.path}" for one in Resource.objects.filter(pk__in=rng.sample(numbers, 40))]

    largest = Resource.objects.filter(level="work").annotate(editions=Count("children")).order_by("-editions")[:20]
    terms = [term_address(Ref("", commonest(key))) for key in ("performers", "music_format", "subject", "genre")]
    pages = range(1, 200, 10)
    return {
        "Works": some("work"),
        "Works with most editions": [f"/{one.path}" for one in largest],
        "Editions": some("instance"),
        "Copies": some("item"),
        "The commonest name": [f"/{composer}{query}" for page in pages for query in ("", f"?as=composer&page={page}")],
        "Other names": [f"/{one.path}" for one in Agent.objects.order_by("pk")[1:41]],
        "The commonest terms": [f"{term}{'&' if '?' in term else '?'}page={page}" for term in terms for page in pages],
        **{
            f"{name.capitalize()} from A to Z": [f"/catalogue/browse/{name}/?from={a}" for a in string.ascii_uppercase]
            for name in ("names", "titles", "subjects")
        },
    }


def list_by_sql(composer):
    """The peer: only the numbers of the records that have the name, in the order of their titles."""
    from catalog.records.models import Resource

    named = Resource.objects.public().filter(references__uri=composer, references__published=True)
    return list(named.order_by("title").values_list("pk", flat=True))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--editions", type=int, default=100_000)
    parser.add_argument("--data", type=Path, help="where the catalogue is built, and kept for the next run")
    options = parser.parse_args()
    open_catalogue(options.editions, options.data)
    from django.test import Client

    from catalog.search.headings import public_counts

    client, composer = Client(headers={"host": "localhost", "accept-encoding": "gzip"}), commonest("contribution", "ag")
    sizes = []

    def fetch(address):
        answer = client.get(address)
        assert answer.status_code == 200, address
        sizes.append(len(answer.content))
        return answer.content

    assets = re.findall(r'"/(static/[^"]+)"', gzip.decompress(fetch(f"/{composer}")).decode())
    print(f"The commonest name has {public_counts('contributor')[composer]:,} editions")
    print(f"\n{'ms':28}{'pages':>6}{'median':>8}{'95th':>8}{'95th, processor':>18}")
    worst = 0
    for name, addresses in workloads(random.Random(1), composer).items():
        fetch(addresses[0])
        wall, cpu = zip(*(clock_and_processor(fetch, address) for address in addresses), strict=True)
        figures = f"{statistics.median(wall):8.0f}{percentile_95(wall):8.0f}{percentile_95(cpu):18.0f}"
        print(f"{name:28}{len(wall):6}{figures}", flush=True)
        worst = max(worst, percentile_95(wall))
    kilobytes = (max(sizes) + sum((CHECKOUT / asset).stat().st_size for asset in assets)) / 1000
    peer = min(clock_and_processor(list_by_sql, composer)[1] for _ in range(3))
    print(f"\nThe list by SQL, without a page: {peer:.0f} ms of processor")
    print(f"The largest page with its styles and script: {kilobytes:.0f} KB; the target is {TARGET_KB} KB")
    print(f"Slowest 95th percentile: {worst:.0f} ms; the target is {TARGET_MS} ms")
    return int(worst > TARGET_MS or kilobytes > TARGET_KB)


if __name__ == "__main__":
    sys.exit(main())

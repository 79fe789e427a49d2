"""Type-ahead with all of LCSH in the cache, beside a LIKE scan of the same table.

python benchmarks/typeahead.py [--data FOLDER] [--seed N]
"""

import argparse
import csv
import gzip
import os
import random
import statistics
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import django
from timing import milliseconds, percentile_95

LCSH = Path(__file__).resolve().parents[2] / "shared/vocabularies/lc/lcsh-all.csv.gz"
TARGET_MS = 30
PEER_EVERY = 10
MUSIC_WORDS = ("music", "piano", "songs", "violin", "orchestra", "sonatas", "choruses", "guitar")


def read_headings():
    with gzip.open(LCSH, "rt", encoding="utf-8", newline="") as file:
        return {row["id"].replace("https:", "http:"): row["subject"] for row in csv.DictReader(file)}


def keystrokes(text):
    return [text[:end] for end in range(1, min(len(text), 25) + 1)]


def workloads(headings, rng):
    from catalog.music.text import fold

    words = [fold(heading).split() for heading in headings]
    music = [heading for heading, each in zip(headings, words, strict=True) if set(each) & set(MUSIC_WORDS)]
    common = [word for word, _count in Counter(word for each in words for word in each).most_common(60)]
    reordered = [" ".join(rng.sample(each, 2)) for each in rng.sample([each for each in words if len(each) > 2], 25)]
    misspelt = [f"{heading[:3]}qx{heading[3:20]}" for heading in rng.sample(music, 100)]
    return {
        "Music headings, key by key": [key for heading in rng.sample(music, 25) for key in keystrokes(heading)],
        "Any headings, key by key": [key for heading in rng.sample(headings, 25) for key in keystrokes(heading)],
        "Two words in any order, key by key": [key for text in reordered for key in keystrokes(text)],
        "Misspelt": misspelt,
        "Two of the 60 commonest words": [" ".join(rng.sample(common, 2)) for _pair in range(100)],
    }


def fill_cache(headings):
    from vocab_cache.concept import Concept
    from vocab_cache.models import Term
    from vocab_cache.store import store_concepts

    if Term.objects.filter(vocabulary="lcsh").count() < len(headings):
        started = time.perf_counter()
        store_concepts([Concept(uri, "lcsh", label) for uri, label in headings.items()], from_file=True)
        print(f"Cached in {time.perf_counter() - started:.0f} s", file=sys.stderr)


def contestants():
    from django.db.models import Q
    from django.test import Client
    from django.urls import reverse

    from catalog.accounts.models import User
    from vocab_cache.models import Term
    from vocab_cache.search import search_cached

    client, url = Client(headers={"Host": "localhost"}), reverse("editor:lookup", args=["subject"])
    client.force_login(User.objects.get_or_create(username="benchmark")[0])
    if "Piano music" not in client.get(url, {"q": "music piano"}).text:
        sys.exit("The lookup view does not find “Piano music”.")

    def view(query):
        if client.get(url, {"q": query}).status_code != 200:
            sys.exit(f"The lookup view failed on “{query}”.")

    def like_scan(query):
        having_all = Term.objects.filter(*(Q(label__icontains=word) for word in query.split()))
        return list(having_all.order_by("label").values_list("uri", "label")[:10])

    # The scan is slow and steady, so it gets only a share of the queries.
    return {
        "search_cached": (lambda query: search_cached("subject", query), 1),
        "Through the view": (view, 1),
        "LIKE scan": (like_scan, PEER_EVERY),
    }


def measure(seed):
    from django.conf import settings

    from catalog.site.catalogue import prepare_catalogue

    prepare_catalogue()
    headings = read_headings()
    fill_cache(headings)
    size = settings.DATABASES["default"]["NAME"].stat().st_size
    print(f"{len(headings):,} headings, {size / 1e6:.0f} MB. Milliseconds: p50 / p95 / slowest.\n")
    queries, searches = workloads(list(headings.values()), random.Random(seed)), contestants()
    queries["All"] = [query for each in queries.values() for query in each]
    del headings
    totals = {name: [] for name in searches}
    print("| Queries | n | " + " | ".join(searches) + " |\n" + "|---" * (len(searches) + 2) + "|")
    for kind, texts in queries.items():
        cells = []
        for name, (search, every) in searches.items():
            if kind == "All":
                times = totals[name]
            else:
                times = [milliseconds(search, text) for text in texts[::every]]
                totals[name] += times
            cells.append(f"{statistics.median(times):.1f} / {percentile_95(times):.1f} / {max(times):.0f}")
        print(f"| {kind} | {len(texts):,} | " + " | ".join(cells) + " |")
    if percentile_95(totals["Through the view"]) > TARGET_MS:
        sys.exit(f"The view misses the target of {TARGET_MS} ms at p95.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", help="a scratch folder in which to keep the filled cache between runs")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if not LCSH.exists():
        sys.exit(f"{LCSH} is missing.")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["PARTBOOK_DATA"] = arguments.data or scratch
        os.environ |= {"PARTBOOK_OFFLINE": "1", "DJANGO_SETTINGS_MODULE": "catalog.site.settings"}
        django.setup()
        measure(arguments.seed)


if __name__ == "__main__":
    main()

"""The whole results page, with all its facets, beside the same counts made by SQL's GROUP BY.

python benchmarks/search.py [--editions N] [--data FOLDER]

For a million editions, make the catalogue with cloning.py first.
"""

import argparse
import random
import re
import resource
import statistics
import sys
from pathlib import Path
from urllib.parse import urlencode

from catalogue import open_catalogue, real_texts
from timing import clock_and_processor, percentile_95

# Up to 100,000 editions, each kind of search must meet the first. Beyond that, all together must meet the second.
TARGET_MS, LARGE_TARGET_MS = 150, 250
TARGET_MB = 400
BROAD = ("piano", "score", "music", "the", "a", "major", "pages", "1 score", "bach", "sonata", "staff notation", "m*")
MUSICAL = (
    *(
        "KV 551",
        "cis-Moll",
        "C major",
        "κιθάρα",
        "Σκαλκώτας",
        "Чайковский",
        "op. 18",
        "string quartet",
        "piano 4 hands",
    ),
    *("easy Baroque pieces for two guitars", "beethoven piano sonata no. 14", "songs for voice and piano in D major"),
)
FILTERS = (
    *(("performer", "piano"), ("performer", "violin"), ("key", "c major"), ("key", "d major"), ("role", "composer")),
    *(("contributor", "agents/a1"), ("format", "score"), ("period", "romantic"), ("version", "original")),
    *(("availability", "available"), ("from", "1900"), ("location", "open shelves")),
)
GROUPS = (["piano"], ["violin", "piano"], ["soprano voice", "guitar"], ["bowed string instrument", "flute", "piano"])


def workloads(rng):
    from catalog.search.query import SORTS

    titles, names = real_texts()["245a"], [name.partition(",")[0] for name in real_texts()["100a"]]
    rows = [
        [("join", join), ("field", field), ("test", test), ("text", text)]
        for join in ("and", "or", "not")
        for field, text in (("title", "the"), ("anywhere", "piano"), ("date", "1900-1950"), ("contributor", "bach"))
        for test in ("contains", "starts", "is")
    ]
    return {
        "Empty, in each order": [{"sort": sort, "page": page} for sort in SORTS for page in (1, 2, 3, 50, 500)],
        "Broadest words": [{"q": words, "sort": sort} for words in BROAD for sort in list(SORTS)[::2]],
        "Keys, numbers, performers": [{"q": words, "page": page} for words in MUSICAL for page in (1, 2, 3)],
        "Titles and names": [{"q": text[:80]} for text in rng.sample(titles, 30) + rng.sample(names, 30)],
        "Misspelt": [{"q": name[:3] + "q" + name[3:]} for name in rng.sample(names, 30)],
        "One to three facets": [rng.sample(FILTERS, rng.randint(1, 3)) for _ in range(50)],
        "What can we play?": [
            [*(("with", term) for term in group), *[("count", count)] * len(group), ("match", match)]
            for group in GROUPS
            for match in ("exactly", "least", "any")
            for count in (1, 2)
        ],
        "Advanced, two rows": [rng.choice(rows) + rng.choice(rows) for _ in range(40)],
    }


def count_by_sql():
    """The peer: only the counts of the linked terms and names, for the empty query."""
    from django.db.models import Count

    from catalog.records.models import Reference

    return list(Reference.objects.filter(published=True).values("key", "uri").annotate(Count("source")))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--editions", type=int, default=100_000)
    parser.add_argument("--data", type=Path, help="where the catalogue is built, and kept for the next run")
    options = parser.parse_args()
    open_catalogue(options.editions, options.data)
    from django.test import Client

    client = Client(headers={"host": "localhost"})

    def fetch(parameters):
        answer = client.get(f"/catalogue/?{urlencode(parameters)}")
        assert answer.status_code == 200, parameters
        return answer.text

    loading = clock_and_processor(fetch, {"q": "piano"})[1] / 1000
    print(f"The first page after a start loads the index: {loading:.1f} s of processor")
    page = fetch({})
    found, facets = re.sub("<[^>]+>", "", re.search("<h1>(.*?)</h1>", page, re.S)[1]), page.count('id="facet-')
    print(*found.split(), f"with {facets} facets")
    print(f"\n{'ms':28}{'pages':>6}{'median':>8}{'95th':>8}{'most':>8}{'95th, processor':>18}")
    worst, every = 0, []
    for name, searches in workloads(random.Random(1)).items():
        wall, cpu = zip(*(clock_and_processor(fetch, search) for search in searches), strict=True)
        figures = f"{statistics.median(wall):8.0f}{percentile_95(wall):8.0f}{max(wall):8.0f}{percentile_95(cpu):18.0f}"
        print(f"{name:28}{len(wall):6}{figures}", flush=True)
        worst = max(worst, percentile_95(wall))
        every += wall
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"\nPeak memory: {megabytes} MB; the target is {TARGET_MB} MB")
    if options.editions > 100_000:
        print(f"95th percentile of all: {percentile_95(every):.0f} ms; the target is {LARGE_TARGET_MS} ms")
        return int(percentile_95(every) > LARGE_TARGET_MS or megabytes > TARGET_MB)
    print(f"GROUP BY, counts alone: {min(clock_and_processor(count_by_sql)[1] for _ in range(3)):.0f} ms of processor")
    print(f"Slowest 95th percentile: {worst:.0f} ms; the target is {TARGET_MS} ms")
    return int(worst > TARGET_MS or megabytes > TARGET_MB)


if __name__ == "__main__":
    sys.exit(main())

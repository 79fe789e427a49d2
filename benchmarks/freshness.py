"""How soon a search shows a change, and that it stops showing a withdrawn record at once."""

import math
import random
import re
import string
import time
from functools import partial

from bench import Row, Typist
from timing import milliseconds

TARGET_MS = 2000
GIVE_UP_SECONDS = 30


def freshness(bench):
    supervisor, saved, published, still_shown = bench.staff(), [], [], 0
    editions = bench.plan["editions"][30:40]
    for edition in editions:
        typist, word = Typist(bench, supervisor, edition), new_word()
        saved.append(save_and_find(typist, word))
        publish = partial(bench.post, supervisor, f"/review/{edition}/approve/", {"seen": typist.seen})
        published.append(milliseconds(_until_found, publish, bench, bench.reader(), word, edition))
        bench.post(supervisor, f"/review/{edition}/withdraw/")
        # A new connection each time, which goes to the next web process.
        is_listed = any(_is_found(bench, bench.reader(), word, edition) for _ in range(2))
        is_gone = bench.reader().get(f"{bench.installation.url}/instances/{edition}").status_code == 410
        still_shown += is_listed or not is_gone
    large = Typist(bench, supervisor, bench.plan["large_work"])
    saved.append(save_and_find(large, new_word()))
    yield slowest_row("From a save until staff find it", saved)
    yield slowest_row("From publishing until readers find it", published)
    figure = f"{still_shown} of {len(editions)}"
    yield Row("Withdrawn records that the next request still shows", "none", figure, not still_shown)


def slowest_row(name, times):
    slowest = max(times, default=math.inf)
    return Row(f"{name}, the slowest", "2 s", f"{slowest / 1000:.1f} s, of {len(times)}", slowest <= TARGET_MS)


def new_word():
    return "".join(random.choices(string.ascii_lowercase, k=12))


def save_and_find(typist, word):
    """The milliseconds from sending the save until a search has answered with the record."""
    save = partial(typist.save, word)
    return milliseconds(_until_found, save, typist.bench, typist.session, f"{word}&status=draft", typist.identifier)


def _until_found(change, bench, session, query, identifier):
    change()
    deadline = time.monotonic() + GIVE_UP_SECONDS
    while time.monotonic() < deadline:
        time.sleep(0.15)
        if _is_found(bench, session, query, identifier):
            return


def _is_found(bench, session, query, identifier):
    return bool(re.search(rf'href="/\w+/{identifier}\b', bench.get(session, f"/catalogue/?q={query}").text))

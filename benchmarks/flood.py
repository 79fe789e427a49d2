"""Saves beside anonymous clients who ask for a costly page without a pause, and ignore Retry-After."""

import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from bench import Row, Typist, slow_row
from timing import milliseconds

CLIENTS = 16
TARGET_MS = 500


def flood(bench):
    """Twice, since ordinary pages are cheaper than bulk ones but have more threads."""
    typist = Typist(bench, bench.staff(), bench.plan["editions"][40])
    for kind, addresses in bench.plan["costly"].items():
        cost, address = _costliest(bench, addresses)
        saves, statuses = _saves_beside(bench, typist, address)
        yield Row(f"The costliest {kind}", "", f"`{address}`, {cost:,.0f} ms")
        yield slow_row(f"Saves beside {CLIENTS} anonymous clients on that {kind}", saves, TARGET_MS)
        served, refused = statuses.pop(200, 0), statuses.pop(429, 0)
        figure = f"{served:,} served, {refused:,} told to wait, {statuses.total()} errors"
        yield Row(f"Their requests for that {kind}", "no errors", figure, served > 0 and not statuses)


def _costliest(bench, addresses):
    """The second asking counts, since the first may load what is then kept."""
    reader, costs = bench.reader(), []
    for address in addresses:
        bench.get(reader, address, patience=None)
        costs.append((milliseconds(bench.get, reader, address, None), address))
        print(f"{costs[-1][0]:8.0f} ms  {address}", file=sys.stderr)
    return max(costs)


def _saves_beside(bench, typist, address):
    over, saves = threading.Event(), []

    def ask():
        reader, statuses = bench.reader(), Counter()
        while not over.is_set():
            statuses[reader.get(bench.installation.url + address, timeout=120).status_code] += 1
        return statuses

    with ThreadPoolExecutor(CLIENTS) as pool:
        clients = [pool.submit(ask) for _ in range(CLIENTS)]
        end = time.monotonic() + bench.seconds / 4
        try:
            while time.monotonic() < end or len(saves) < 20:
                time.sleep(0.1)
                saves.append(milliseconds(typist.save))
        finally:
            over.set()
    return saves, sum((client.result() for client in clients), Counter())

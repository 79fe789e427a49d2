"""Cataloguers saving and readers searching at once, while imports run."""

import random
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count

import requests
from bench import Row, Typist, slow_row
from freshness import new_word, save_and_find, slowest_row
from importing import cambridge, renumbered
from quiet import SEARCH
from timing import milliseconds

READERS = 20
# The editor saves after a pause in the typing, and at the latest after 2.5 s.
BETWEEN_SAVES = (0.4, 2.5)
BETWEEN_SEARCHES = (1, 3)
_EDITIONS = "SELECT count(*) FROM records_resource WHERE level = 'instance'"


def crowd(bench):
    """Ten cataloguers type in editions, nine in the Works of random editions, and one in the large Work."""
    plan, installation = bench.plan, bench.installation
    subjects = [plan["large_work"], *plan["works"][-9:], *plan["editions"][50:60]]
    typists = [Typist(bench, bench.staff(number), one) for number, one in enumerate(subjects, 1)]
    # One more, who looks for each change that she has saved.
    seeker = Typist(bench, bench.staff(), plan["editions"][60])
    [(before,)] = installation.query(_EDITIONS)
    errors, end = [], time.monotonic() + bench.seconds

    def repeat(timed_action, pauses):
        times = []
        while time.monotonic() < end:
            time.sleep(random.uniform(*pauses))
            try:
                times.append(timed_action())
            except (requests.RequestException, KeyError) as error:
                errors.append(repr(error))
        return times

    def search(reader):
        return milliseconds(bench.get, reader, random.choice(plan["pages"][SEARCH]))

    with ThreadPoolExecutor(len(typists) + READERS + 1) as pool:
        saving = [pool.submit(repeat, partial(milliseconds, one.save), BETWEEN_SAVES) for one in typists]
        searching = [pool.submit(repeat, partial(search, bench.reader()), BETWEEN_SEARCHES) for _ in range(READERS)]
        seeking = pool.submit(repeat, lambda: save_and_find(seeker, new_word()), BETWEEN_SEARCHES)
        errors += _import_until(installation, end)
    errors += [line for line in installation.log.read_text().splitlines() if " ERROR " in line]
    lost = sum(one.has_lost_a_save() for one in typists)
    print(*sorted(set(errors))[:10], sep="\n", file=sys.stderr)
    name = f"20 saving, half of them in Works, and 20 searching for {bench.seconds} s, during an import"
    yield Row(name, "none", f"{len(errors)} errors, {lost} lost", not (errors or lost))
    yield slow_row("Their saves", _times_of(saving), 300)
    yield slow_row("Those in the Work with 3,000 editions", _times_of(saving[:1]))
    yield slow_row("Their searches", _times_of(searching), 500)
    yield slowest_row("From a save among them until it is found", seeking.result())
    yield Row("Editions imported meanwhile", "", f"{installation.query(_EDITIONS)[0][0] - before:,}")


def _times_of(people):
    return [one for person in people for one in person.result()]


def _import_until(installation, end):
    """Cambridge's records, under new numbers each time. It gives the complaints of any import that failed."""
    records, file = cambridge(), installation.folder.with_suffix(".mrc")
    for digit in count():
        file.write_bytes(b"".join(renumbered(raw, digit) for raw in records))
        command = [*installation.program, "import", "--publish", file]
        try:
            left = max(end - time.monotonic(), 0)
            done = subprocess.run(command, env=installation.environment, capture_output=True, text=True, timeout=left)
        except subprocess.TimeoutExpired:
            break
        if done.returncode:
            return [done.stderr]
    return []

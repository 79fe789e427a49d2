"""Cataloguers saving and readers searching at once, while imports run."""

import random
import re
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import count

import requests
from importing import cambridge, renumbered
from timing import milliseconds

READERS = 20
# The editor saves after a pause in the typing, and at the latest after 2.5 s.
BETWEEN_SAVES = (0.4, 2.5)
BETWEEN_SEARCHES = (1, 3)
# As long as the editor's page waits.
PATIENCE = 15


def session_of(installation, key):
    session = requests.Session()
    session.cookies.set("sessionid", key)
    session.get(f"{installation.url}/password/").raise_for_status()
    session.headers["X-CSRFToken"] = session.cookies["csrftoken"]
    return session


class Cataloguer:
    def __init__(self, installation, session, edition):
        self.session, self.edition, self.url = session, edition, f"{installation.url}/records/{edition}/"
        self.base, self.sequence = session.post(f"{self.url}save/").json()["stored"]["extent"], 0
        self.acknowledged = 0

    def save(self):
        self.sequence += 1
        text = f"{self.sequence} pages of {self.edition}"
        form = {"field": "extent", "extent.base": self.base, "extent.rows": 0, "extent.0.text": text}
        answer = self.session.post(
            f"{self.url}save/", form | {"page": id(self), "sequence": self.sequence}, timeout=PATIENCE
        )
        answer.raise_for_status()
        self.base, self.acknowledged = answer.json()["saved"]["extent"], self.sequence

    def has_lost_a_save(self):
        """A later save may have been stored after its answer was given up on."""
        stored = re.search(rf'value="(\d+) pages of {self.edition}"', self.session.get(self.url).text)
        return (int(stored[1]) if stored else 0) < self.acknowledged


@dataclass
class Outcome:
    saves: list = field(default_factory=list)
    searches: list = field(default_factory=list)
    errors: list = field(default_factory=list)
    lost: int = 0
    imported: int = 0


def run_crowd(installation, plan, seconds):
    outcome, searches = Outcome(), plan["pages"]["A search with all facets"]
    cataloguers = [
        Cataloguer(installation, session_of(installation, key), edition)
        for key, edition in zip(plan["sessions"][1:], plan["editions"][-20:], strict=True)
    ]
    editions = "SELECT count(*) FROM records_resource WHERE level = 'instance'"
    [(before,)], end = installation.query(editions), time.monotonic() + seconds

    def repeat(action, times, pauses):
        while time.monotonic() < end:
            time.sleep(random.uniform(*pauses))
            try:
                times.append(milliseconds(action))
            except (requests.RequestException, KeyError) as error:
                outcome.errors.append(repr(error))

    def search():
        requests.get(installation.url + random.choice(searches), timeout=PATIENCE).raise_for_status()

    with ThreadPoolExecutor(len(cataloguers) + READERS) as pool:
        people = [pool.submit(repeat, one.save, outcome.saves, BETWEEN_SAVES) for one in cataloguers]
        people += [pool.submit(repeat, search, outcome.searches, BETWEEN_SEARCHES) for _ in range(READERS)]
        outcome.errors += import_until(installation, end)
        for person in people:
            person.result()
    outcome.errors += [line for line in installation.log.read_text().splitlines() if " ERROR " in line]
    outcome.lost = sum(one.has_lost_a_save() for one in cataloguers)
    outcome.imported = installation.query(editions)[0][0] - before
    return outcome


def import_until(installation, end):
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

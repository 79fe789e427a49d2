"""What the parts of whole_library.py share: the library that is measured, its staff, and a row of the table."""

import math
import re
import secrets
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import requests
from importing import CHECKOUT
from timing import percentile_95

sys.path.insert(0, str(CHECKOUT))
from tests.running import Installation

# As long as the editor's page waits.
PATIENCE = 15
MILLION = 1_000_000


@dataclass
class Row:
    name: str
    target: str
    figure: str
    is_met: bool = True


def slow_row(name, times, target=None):
    """The 95th percentile of those milliseconds."""
    # A short run on a slow machine may have only one.
    slow = percentile_95(times) if len(times) > 1 else max(times, default=math.inf)
    figure = f"{slow:,.0f} ms, of {len(times):,}"
    return Row(f"{name}, 95th percentile", f"{target:,} ms" if target else "", figure, not target or slow <= target)


@dataclass
class Bench:
    installation: Installation
    # What staffing.py printed.
    plan: dict
    editions: int
    seconds: int
    scratch: Path

    def reader(self):
        session = requests.Session()
        # Looking for a proxy takes longer than the rest of a request.
        session.trust_env = False
        return session

    def staff(self, number=0):
        """The supervisor, or one of the cataloguers from 1 on."""
        session = self.reader()
        session.cookies.set("sessionid", self.plan["sessions"][number])
        self.get(session, "/password/")
        session.headers["X-CSRFToken"] = session.cookies["csrftoken"]
        return session

    def get(self, session, address, patience=PATIENCE):
        answer = session.get(self.installation.url + address, timeout=patience)
        answer.raise_for_status()
        return answer

    def post(self, session, address, form=None):
        answer = session.post(self.installation.url + address, form, timeout=PATIENCE, allow_redirects=False)
        answer.raise_for_status()
        return answer

    def wait_for_worker(self):
        deadline = time.monotonic() + 600
        while self.installation.query("SELECT 1 FROM records_pendingchange WHERE failure = '' LIMIT 1"):
            if time.monotonic() > deadline:
                sys.exit("The worker has not caught up in ten minutes.")
            time.sleep(0.2)


class Typist:
    """Opens the editor, and saves as its page does: an edition's extent, or a Work's variant title."""

    def __init__(self, bench, session, identifier):
        self.bench, self.session, self.identifier = bench, session, identifier
        self.key = "variant_title" if identifier.startswith("w") else "extent"
        editor = self._editor()
        self.address = re.search('data-save-url="([^"]+)', editor)[1]
        # Only the page of someone who may publish has this token.
        self.seen = "".join(re.findall('id="seen" name="seen" value="([^"]+)', editor))
        state = bench.post(session, self.address).json()
        self.base = state["stored"].get(self.key, state["empty"])
        self.page, self.sequence, self.acknowledged = secrets.token_hex(8), 0, 0

    def save(self, words=""):
        self.sequence += 1
        form = {"page": self.page, "sequence": self.sequence, "seen": self.seen, "field": self.key}
        text = f"{self.sequence} pages of {self.page} {words}".strip()
        form |= {f"{self.key}.base": self.base, f"{self.key}.rows": 0, f"{self.key}.0.text": text}
        answer = self.bench.post(self.session, self.address, form).json()
        self.base, self.seen, self.acknowledged = answer["saved"][self.key], answer["seen"], self.sequence

    def has_lost_a_save(self):
        """A later save may have been stored after its answer was given up on."""
        stored = re.search(rf"(\d+) pages of {self.page}", self._editor())
        return (int(stored[1]) if stored else 0) < self.acknowledged

    def _editor(self):
        return self.bench.get(self.session, f"/records/{self.identifier}/").text

"""A few threads, and the requests that wait for them. Addresses take turns."""

import logging
import math
import threading
import time
from collections import Counter, deque
from collections.abc import Callable
from dataclasses import dataclass, field

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Limits:
    threads: int
    # How many requests may wait, and for how many seconds.
    room: float = math.inf
    patience: float = math.inf


@dataclass
class Visit:
    """One request. Either `serve` or `turn_away` is called, once."""

    serve: Callable[[], None]
    turn_away: Callable[[], None] = lambda: None
    address: str = ""
    arrived: float = field(default_factory=time.monotonic)


class Lane:
    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        # The address that was last given a turn comes last.
        self._waiting: dict[str, deque[Visit]] = {}
        self._running: Counter[str] = Counter()
        self._changed = threading.Condition()
        for _ in range(limits.threads):
            threading.Thread(target=self._serve_in_turn, daemon=True).start()

    def join(self, visit: Visit) -> None:
        """If there is no room, the address with the most requests waiting loses its latest."""
        with self._changed:
            self._waiting.setdefault(visit.address, deque()).append(visit)
            if sum(map(len, self._waiting.values())) > self.limits.room:
                greediest = max(reversed(self._waiting), key=lambda address: len(self._waiting[address]))
                self._remove(greediest, -1).turn_away()
            self._changed.notify()

    def turn_away_overdue(self, now: float) -> None:
        with self._changed:
            for address, visits in list(self._waiting.items()):
                while visits and now - visits[0].arrived > self.limits.patience:
                    self._remove(address, 0).turn_away()

    def _serve_in_turn(self) -> None:
        while True:
            visit = self._next()
            try:
                visit.serve()
            except Exception:
                logger.exception("A request could not be answered.")
            with self._changed:
                self._running -= Counter([visit.address])

    def _next(self) -> Visit:
        """Of the address that has the fewest threads, so that slow requests from one do not fill the lane."""
        with self._changed:
            self._changed.wait_for(lambda: self._waiting)
            address = min(self._waiting, key=lambda address: self._running[address])
            self._waiting[address] = self._waiting.pop(address)
            self._running[address] += 1
            return self._remove(address, 0)

    def _remove(self, address: str, place: int) -> Visit:
        visits = self._waiting[address]
        visit = visits[place]
        del visits[place]
        if not visits:
            del self._waiting[address]
        return visit

"""What the latest searches for words found. Each further page, order and facet asks for the same words again."""

import threading
from typing import NamedTuple

from pyroaring import BitMap

from catalog.database.word_index.phrase import Groups, Phrase

# The broadest take a bit for each entry: 32 MB in all for a million.
_MOST = 250


class Match(NamedTuple):
    # How far the index went. An entry's text never changes, so only later ones remain to be searched.
    change: int
    last_entry: int
    entries: BitMap


class RememberedWords:
    """All threads share it, whichever view of the index each has."""

    def __init__(self) -> None:
        self._matches: dict[Groups, Match] = {}
        self._lock = threading.Lock()

    def recall(self, groups: Groups, change: int) -> Match | None:
        """Not one from after that change, which lacks the entries removed in between."""
        match = self._matches.get(groups)
        return match if match and match.change <= change else None

    def of_single_groups(self) -> dict[tuple[Phrase, ...], BitMap]:
        return {tuple(groups[0]): match.entries for groups, match in self._matches.items() if len(groups) == 1}

    def remember(self, groups: Groups, match: Match) -> None:
        with self._lock:
            self._matches.pop(groups, None)
            self._matches[groups] = match
            if len(self._matches) > _MOST:
                del self._matches[next(iter(self._matches))]

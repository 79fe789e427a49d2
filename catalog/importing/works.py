"""The Works that a file itself gives several editions. For those that matching finds, see `planning`."""

from catalog.importing.spool import Spool
from catalog.importing.staged_record import StagedRecord


class Works:
    """Editions share a Work where their file says so, as BIBFRAME can."""

    def __init__(self, spool: Spool) -> None:
        self._editions = spool.work_paths
        self._stored: dict[str, int] = {}

    def is_shared(self, record: StagedRecord) -> bool:
        """If not, the record depends on no other, and is stored in bulk."""
        return self._editions[record.above[0].path] > 1

    def stored_for(self, record: StagedRecord) -> int | None:
        """The number of the Work that it joins, or None if its own is to be made."""
        return self._stored.get(record.above[0].path)

    def note_stored(self, record: StagedRecord, number: int) -> None:
        if self.is_shared(record):
            self._stored[record.above[0].path] = number

"""The Works that a file itself gives several editions. For those that matching finds, see `planning`."""

from catalog.importing.spool import Spool
from catalog.importing.staged_record import StagedRecord
from catalog.records.locks import locked
from catalog.records.models import Resource

# By a Work's number: itself, or the one that it was merged into, or None if it is in the bin.
WorksToday = dict[int, Resource | None]


def works_today(numbers: set[int]) -> WorksToday:
    """People go on working while an import runs. Hold the locks of these."""
    today: WorksToday = {}
    for number, work in Resource.objects.in_bulk(numbers).items():
        while work.merged_into:
            work = locked(work.merged_into)
        today[number] = None if work.deleted_at else work
    return today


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

    def follow(self, today: WorksToday) -> None:
        if all(work and work.pk == number for number, work in today.items()):
            return
        for path, number in list(self._stored.items()):
            if work := today.get(number):
                self._stored[path] = work.pk
            elif number in today:
                del self._stored[path]

    def note_stored(self, record: StagedRecord, number: int) -> None:
        if self.is_shared(record):
            self._stored[record.above[0].path] = number

"""Which of a file's records the catalogue already has."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from django.db.models import Q

from catalog import __version__
from catalog.formats.spreadsheet.sources import SourceRows
from catalog.importing.models import Import, ImportChange, SourceRecord
from catalog.importing.sameness import Kinship, has_another_title, is_later_version, is_repeat
from catalog.importing.spool import MOST_COMPARED, Spool
from catalog.importing.staged_record import StagedRecord
from catalog.records.models import Resource, Revision
from catalog.records.record import Record
from catalog.schema.description import Description
from catalog.schema.models import Library

_ROWS_AT_HAND, _TITLES_AT_HAND = 10_000, 200
_COLUMNS = ("pk", "key", "clue", "digest", "read_by", "run", "run__undone_at", "resource", "agent")


@dataclass(eq=False)
class Known:
    resource: int | None
    agent: int | None = None
    # A merged record counts as one in the bin.
    in_bin: bool = False
    merged_into: int | None = None
    # Of its source records: their numbers, their digests, and the imports that brought them.
    sources: list[int] = field(default_factory=list)
    digests: set[str] = field(default_factory=set)
    runs: set[int] = field(default_factory=set)
    latest: str = ""
    # The digests of those that only an earlier release has read.
    outdated: set[str] = field(default_factory=set)
    # It came from this catalogue's own export, so what is stored is the original.
    is_ours: bool = False

    def has_all_of(self, record: StagedRecord) -> bool:
        is_read_anew = self.latest in self.outdated and self.latest in record.digests
        return self.is_ours or (self.came_before(record) and not is_read_anew)

    def came_before(self, record: StagedRecord) -> bool:
        return record.digests <= self.digests


class Recogniser:
    """Give it the records in the file's order, since a stored record goes to the first that fits it."""

    def __init__(self, spool: Spool, run: Import | None) -> None:
        self._spool, self._run, self._base_url = spool, run, Library.current().base_url
        self._taken: Counter[int | None] = Counter()
        self._shared: dict[int, int] = {}
        self._revised: set[int] = set()
        # A title such as Sonata comes again and again, so the rows that have it are kept at hand.
        self._stored_rows = lru_cache(_ROWS_AT_HAND)(_stored_rows)
        self._file_rows = lru_cache(_TITLES_AT_HAND)(spool.rows_titled)
        # The positions of the records that have a stored one's number or barcode, and are not taken for it.
        self.doubted: set[int] = set()

    def recognise(self, records: Sequence[StagedRecord]) -> list[Known | None]:
        found = _known_by_key_and_clue(records)
        return [self._among(found[one.key], found[one.clue], one) or self._exported_here(one) for one in records]

    def _among(self, by_key: list[Known], by_clue: list[Known], record: StagedRecord) -> Known | None:
        for known in by_key:
            if known.digests & record.digests and not _was_overwritten(known, record):
                return known
        by_key, by_clue = self._free(by_key), self._free(by_clue)
        if not record.above:
            return next(iter(by_key), None) if record.has_unique_number else None
        if not (by_key or by_clue):
            return None
        if rows := record.rows:
            found = self._same_row(by_clue, rows) or self._corrected_row(by_key, by_clue, record, rows)
        elif record.is_deleted and len(by_clue) == 1:
            found = by_clue[0]
        else:
            found = self._earlier_version(by_key, record)
        if found:
            self._taken[found.resource] += 1
        return found

    def _free(self, candidates: list[Known]) -> list[Known]:
        """One whose own source stands elsewhere in this file belongs to that."""
        return [known for known in candidates if self._spool.digests.keys().isdisjoint(known.digests)]

    def _earlier_version(self, candidates: list[Known], record: StagedRecord) -> Known | None:
        fitting = []
        for known in candidates[-MOST_COMPARED:]:
            if known.resource and not self._taken[known.resource]:
                ours, files = _as_imported(known.resource), self._kinship(known)
                if is_later_version(ours, record.descriptions, unique=record.has_unique_number, files=files):
                    fitting.append((not is_repeat(ours, record.above), known))
        if fitting:
            return min(fitting, key=lambda pair: pair[0])[1]
        if candidates:
            self.doubted.add(record.position)
        return None

    def _corrected_row(
        self, by_key: list[Known], by_clue: list[Known], record: StagedRecord, rows: SourceRows
    ) -> Known | None:
        """It must have kept its number or a barcode, and the row that it replaces must be gone."""
        candidates = list(by_key)
        for known in by_clue if rows.barcodes else ():
            if any(earlier.barcodes & rows.barcodes for earlier in self._rows_of(known)):
                candidates.append(known)
        replaced = [one for one in candidates if not (self._is_same_file(one) and self._has_nearer_row(one))]
        return self._earlier_version(replaced, record)

    def _same_row(self, candidates: list[Known], rows: SourceRows) -> Known | None:
        """A row of a sheet that came before, and that says nothing against what it said then."""
        fitting = []
        for known in candidates:
            for earlier in self._rows_of(known) if self._records_shared_with(known) else ():
                # Without the columns of its copies, each row of one edition looks like an edition.
                if self._taken[known.resource] >= earlier.count:
                    continue
                difference = earlier.difference_from(rows)
                if difference and (self._is_same_file(known) or not difference.is_renumbered):
                    fitting.append((difference.cells, known))
        for cells, known in sorted(fitting, key=lambda pair: pair[0]):
            if not self._has_nearer_row(known, cells):
                return known
        return None

    def _has_nearer_row(self, known: Known, cells: int | None = None) -> bool:
        """Whether a row of this file is what the record came from, but for fewer cells than these."""
        for earlier in self._rows_of(known):
            for difference in map(earlier.difference_from, self._file_rows(earlier.title)):
                if difference and (cells is None or difference.cells < cells):
                    return True
        return False

    def _is_same_file(self, known: Known) -> bool:
        """Whether other records too show that this is a later state of the file that brought it."""
        return self._records_shared_with(known) > 1

    def _kinship(self, known: Known) -> Kinship:
        if not self._is_same_file(known):
            return Kinship.NONE
        return Kinship.SAME_RECORDS if known.runs & self._revised else Kinship.SAME_TITLES

    def _rows_of(self, known: Known) -> list[SourceRows]:
        return self._stored_rows(tuple(known.sources))

    def _records_shared_with(self, known: Known) -> int:
        """How many records this file shares with one that brought that record, if they share most. Otherwise 0."""
        for run in known.runs - self._shared.keys():
            marks = SourceRecord.objects.filter(run=run).values_list("clue", "digest")
            earlier = {clue or digest for clue, digest in marks}
            shared = sum(mark in self._spool.clues or mark in self._spool.digests for mark in earlier)
            size = min(len(earlier), len(self._spool.clues) or len(self._spool))
            self._shared[run] = shared if shared > size / 2 else 0
            if sum(digest in self._spool.digests for _clue, digest in marks) >= shared / 2:
                self._revised.add(run)
        return max((self._shared[run] for run in known.runs), default=0)

    def _exported_here(self, record: StagedRecord) -> Known | None:
        if record.agency != self._base_url or not record.above:
            return None
        level = record.above[-1].level
        resource = Resource.objects.live().named(record.control_number).filter(level=level).first()
        # New catalogues share one base, so the number alone proves nothing.
        if resource is None or (self._run and ImportChange.objects.filter(run=self._run, resource=resource).exists()):
            return None
        ours = Record.of(resource).resources[:2]
        versions = ([one.draft for one in ours], [one.describe(one.published or one.working) for one in ours])
        return Known(resource.pk, is_ours=True) if any(is_repeat(one, record.above) for one in versions) else None


def _known_by_key_and_clue(records: Sequence[StagedRecord]) -> dict[str, list[Known]]:
    clues = {record.clue for record in records} - {""}
    wanted = Q(key__in={record.key for record in records}) | Q(clue__in=clues)
    sources = SourceRecord.objects.in_force().filter(wanted).order_by("pk")
    known: dict[tuple[int | None, int | None], Known] = {}
    found: dict[str, list[Known]] = defaultdict(list)
    listed: set[tuple[str, Known]] = set()
    for source in sources.values_list(*_COLUMNS, "resource__deleted_at", "resource__merged_into"):
        number, key, clue, digest, read_by, run, undone_at, resource, agent, deleted_at, kept = source
        if undone_at and not resource:
            continue
        one = known.setdefault((resource, agent), Known(resource, agent, bool(deleted_at), kept))
        one.sources.append(number)
        one.digests.add(digest)
        one.runs.add(run)
        one.latest = digest
        if read_by == __version__:
            one.outdated.discard(digest)
        else:
            one.outdated.add(digest)
        for name in filter(None, (key, clue)):
            if (name, one) not in listed:
                listed.add((name, one))
                found[name].append(one)
    return found


def _stored_rows(sources: tuple[int, ...]) -> list[SourceRows]:
    return SourceRecord.objects.filter(pk__in=sources).sheet_rows()


def _was_overwritten(known: Known, record: StagedRecord) -> bool:
    """Earlier releases let another file's record take the place of one with the same bare number."""
    if not known.resource or known.latest in record.digests or not known.outdated & record.digests:
        return False
    return not record.has_unique_number and has_another_title(_as_imported(known.resource), record.descriptions)


def _as_imported(number: int) -> list[Description]:
    """Its Work, edition and copies as an import last left them, whatever people have done since."""
    return [one.describe(last_imported(one)) for one in Record.of(Resource.objects.get(pk=number)).resources]


def last_imported(resource: Resource) -> Revision | None:
    return resource.revisions.filter(author=None).order_by("pk").last() or resource.working

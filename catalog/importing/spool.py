"""The first pass over a file: it reads every record, joins the repeats, and sets the result aside on disk."""

import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from types import TracebackType

from django.utils.translation import gettext as _

from catalog.formats.incoming import Damaged, Incoming, IncomingAuthority, ReadResult
from catalog.formats.spreadsheet.sources import SourceRows
from catalog.importing.report import Report
from catalog.importing.sameness import is_repeat
from catalog.importing.staged_record import Origin, StagedRecord, digest_of
from catalog.schema.description import Description, Level, Row
from catalog.schema.profile import Profile

# A number that more different things share than this is a placeholder, and not worth comparing by.
MOST_COMPARED = 20
_MOST_OF_ONE_TITLE = 200


class Spool:
    def __init__(self, profile: Profile, report: Report) -> None:
        self.profile, self.report = profile, report
        self.digests: Counter[str] = Counter()
        # For each clue, the places of the records that have it.
        self.clues: dict[str, list[int]] = {}
        self.work_paths: Counter[str] = Counter()
        # A repeat's paths, with those of the record that it joined.
        self.aliases: dict[str, str] = {}
        self.linked_paths: set[str] = set()
        self.has_names = False
        # The positions of the records that their source has deleted or hidden.
        self.not_shown: list[int] = []
        self._link_keys = {
            key for key, spec in profile.fields.items() if any(part.widget == "link" for part in spec.parts)
        }
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        self._places: list[tuple[int, int]] = []
        self._by_key: dict[str, list[int]] = defaultdict(list)

    def __enter__(self) -> "Spool":
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._file.close()

    def __len__(self) -> int:
        return len(self._places)

    def __iter__(self) -> Iterator[StagedRecord]:
        return map(self._load, range(len(self)))

    def __getitem__(self, place: int) -> StagedRecord:
        return self._load(place)

    def rows_titled(self, title: str) -> list[SourceRows]:
        places = self.clues.get(digest_of(title), [])[:_MOST_OF_ONE_TITLE]
        return [rows for place in places if (rows := self._load(place).rows)]

    def add(self, entry: ReadResult) -> None:
        self.report.note_read(entry)
        if isinstance(entry, Damaged):
            return
        record = self._staged(entry)
        if not record.is_shown:
            self.not_shown.append(record.position)
        self.linked_paths.update(self._links_in(record))
        # The notice of a deletion may have nothing but the address of a record earlier in the file.
        deleted = self.clues.get(record.clue, []) if record.is_deleted else []
        for number in deleted or self._by_key[record.key][-MOST_COMPARED:]:
            earlier = self._load(number)
            if (deleted and len(earlier.above) == len(record.above)) or _repeats(earlier, record):
                paths = zip(record.above, earlier.above, strict=True)
                self.aliases |= {ours.path: theirs.path for ours, theirs in paths if ours.path}
                for key in earlier.absorb(record, self.profile):
                    text = _("It repeats an earlier record's number, and its own “%(field)s” was not taken.")
                    self.report.remark(text % {"field": self.profile[key].name}, record.position)
                self._places[number] = self._write(earlier)
                self.report.counts["repeats"] += 1
                return
        self._by_key[record.key].append(len(self))
        if record.clue:
            self.clues.setdefault(record.clue, []).append(len(self))
        self._places.append(self._write(record))
        if record.above and record.above[0].path:
            self.work_paths[record.above[0].path] += 1

    def _staged(self, entry: Incoming | IncomingAuthority) -> StagedRecord:
        digest = digest_of(entry.source.data)
        self.digests[digest] += 1
        origins = [Origin(entry.position, digest, entry.source)]
        record = StagedRecord("", origins, [], [], entry.control_number, entry.agency)
        if isinstance(entry, Incoming):
            edition = entry.instance or (Description(Level.INSTANCE) if entry.items else None)
            record.above, record.items = [entry.work, *filter(None, [edition])], list(entry.items)
            record.visibility, record.hidden_items = entry.visibility, entry.hidden_items
            rows = record.rows
            if clue := rows.title if rows else entry.address:
                record.clue = digest_of(clue)
        elif entry.work:
            record.above = [_with_variants(entry.work, entry.variants)]
        else:
            record.heading, record.variants = entry.heading, tuple(entry.variants)
            self.has_names = True
        if entry.control_number:
            name = f"{entry.agency.casefold()}\n{entry.control_number}"
        else:
            # Two alike without any number may well be two things, such as two rows that say only "Sonata".
            barcode = record.items[0].first("barcode") if record.items else ""
            name = barcode or f"{digest} {self.digests[digest]}"
        # Names, works and editions are numbered apart.
        record.key = digest_of(f"{len(record.above)} {name}")
        return record

    def _links_in(self, record: StagedRecord) -> Iterator[str]:
        for one in record.descriptions:
            for key in self._link_keys & one.values.keys():
                yield from (ref.uri for row in one.values[key] for ref in row.refs() if ref.is_record)

    def _write(self, record: StagedRecord) -> tuple[int, int]:
        return self._file.seek(0, 2), self._file.write(record.to_bytes())

    def _load(self, number: int) -> StagedRecord:
        start, length = self._places[number]
        self._file.seek(start)
        return StagedRecord.from_bytes(self._file.read(length))


def _repeats(earlier: StagedRecord, record: StagedRecord) -> bool:
    if any(origin.digest == record.origins[0].digest for origin in earlier.origins):
        return True
    if not record.above:
        return earlier.heading == record.heading
    return is_repeat(earlier.above, record.above, unique=record.has_unique_number)


def _with_variants(work: Description, variants: list[str]) -> Description:
    if "variant_title" in work.values or not variants:
        return work
    return replace(work, values=work.values | {"variant_title": [Row(text=text) for text in variants]})

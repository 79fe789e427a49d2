"""One record of the catalogue-to-be, made of all the source records that describe it."""

import hashlib
import marshal
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import starmap
from typing import Any, NamedTuple

from catalog.formats.incoming import Incoming, IncomingAuthority, Source, Visibility
from catalog.formats.spreadsheet import sources
from catalog.importing.sameness import is_unique
from catalog.schema.description import Description, Level, Ref, Row, Values
from catalog.schema.profile import Profile
from catalog.schema.wording import title_of

_LEVELS = {level.value: level for level in Level}
# Fields that can have many values, so that a repeat adds to them. In any other, a second value would be a rival.
_ADDED_TO = {"people", "numbers", "about", "notes", "links", "holding"}


class Origin(NamedTuple):
    position: int
    digest: str
    source: Source


@dataclass(slots=True)
class StagedRecord:
    key: str
    origins: list[Origin]
    # The Work, then the edition if there is one. An authority record for a name has neither.
    above: list[Description]
    items: list[Description]
    control_number: str = ""
    agency: str = ""
    heading: Ref | None = None
    variants: tuple[str, ...] = ()
    clue: str = ""
    visibility: Visibility = Visibility.SHOWN
    hidden_items: list[Description] = field(default_factory=list)

    @property
    def digests(self) -> set[str]:
        return {origin.digest for origin in self.origins}

    @property
    def is_shown(self) -> bool:
        return self.visibility == Visibility.SHOWN

    @property
    def is_deleted(self) -> bool:
        return self.visibility == Visibility.DELETED

    @property
    def has_unique_number(self) -> bool:
        return is_unique(self.control_number, self.agency)

    @property
    def rows(self) -> sources.SourceRows | None:
        """Its cells, if it is from a sheet."""
        source = self.origins[0].source
        return sources.SourceRows(source) if source.format == sources.FORMAT else None

    @property
    def descriptions(self) -> list[Description]:
        return self.above + self.items

    @property
    def position(self) -> int:
        return self.origins[0].position

    @property
    def title(self) -> str:
        titles = filter(None, map(title_of, reversed(self.above)))
        return next(titles, self.heading.label if self.heading else "")

    def absorb(self, repeat: StagedRecord, profile: Profile) -> list[str]:
        """Takes the repeat's source, its other copies, and what it says beyond this. Gives the fields left out."""
        self.origins += repeat.origins
        if not repeat.is_shown:
            self.visibility = repeat.visibility
        elif self.is_deleted:
            self.visibility = Visibility.HIDDEN
        self.hidden_items += repeat.hidden_items
        self.variants = tuple(dict.fromkeys(self.variants + repeat.variants))
        pairs = zip(self.above, repeat.above, strict=True)
        self.above = [replace(own, values=_joined(own.values, other.values, profile)) for own, other in pairs]
        known = {item.first("barcode") or repr(item.values) for item in self.items}
        self.items += [item for item in repeat.items if (item.first("barcode") or repr(item.values)) not in known]
        left_out = []
        for own, other in zip(self.above, repeat.above, strict=True):
            for key, rows in other.values.items():
                if any(row.is_stated and row not in own.rows(key) for row in rows):
                    left_out.append(key)
        return left_out

    def to_bytes(self) -> bytes:
        """Only for a spool's own temporary file. It is quicker than pickle."""
        origins = [(one.position, one.digest, one.source.format, one.source.data) for one in self.origins]
        heading = _plain_ref(self.heading) if self.heading else None
        described = [[to_plain(one) for one in group] for group in (self.above, self.items, self.hidden_items)]
        marks = self.key, self.control_number, self.agency, self.clue, self.visibility.value
        return marshal.dumps((marks, origins, described, heading, self.variants))

    @classmethod
    def from_bytes(cls, data: bytes) -> StagedRecord:
        (key, number, agency, clue, visibility), origins, described, heading, variants = marshal.loads(data)
        origins = [Origin(position, digest, Source(*source)) for position, digest, *source in origins]
        above, items, hidden = [list(starmap(from_plain, group)) for group in described]
        heading = heading and _ref(heading)
        return cls(key, origins, above, items, number, agency, heading, variants, clue, Visibility(visibility), hidden)


def staged_record(entry: Incoming | IncomingAuthority) -> StagedRecord:
    origin = Origin(entry.position, digest_of(entry.source.data), entry.source)
    record = StagedRecord("", [origin], [], [], entry.control_number, entry.agency)
    if isinstance(entry, Incoming):
        record.above = [entry.work]
        if entry.instance or entry.items:
            record.above.append(entry.instance or Description(Level.INSTANCE))
        record.items, record.hidden_items = list(entry.items), entry.hidden_items
        record.visibility = entry.visibility
        rows = record.rows
        clue = rows.title if rows else entry.address
        if clue:
            record.clue = digest_of(clue)
    elif entry.work:
        record.above = [_with_variants(entry.work, entry.variants)]
    else:
        record.heading, record.variants = entry.heading, tuple(entry.variants)
    record.key = key_of(record)
    return record


def key_of(record: StagedRecord, occurrence: int = 1) -> str:
    """`occurrence` is 2 for the second record of a file that has the very same bytes."""
    if record.control_number:
        name = f"{record.agency.casefold()}\n{record.control_number}"
    else:
        # Two alike without any number may well be two things, such as two rows that say only "Sonata".
        barcode = record.items[0].first("barcode") if record.items else ""
        name = barcode or f"{record.origins[0].digest} {occurrence}"
    # Names, works and editions are numbered apart.
    return digest_of(f"{len(record.above)} {name}")


def _with_variants(work: Description, variants: list[str]) -> Description:
    if "variant_title" in work.values or not variants:
        return work
    return replace(work, values=work.values | {"variant_title": [Row(text=text) for text in variants]})


def digest_of(data: bytes | str) -> str:
    if isinstance(data, str):
        data = data.encode(errors="replace")
    return hashlib.sha256(data).hexdigest()[:32]


def with_refs(description: Description, change: Callable[[Ref], Ref]) -> Description:
    def changed(row: Row) -> Row:
        return Row({part: change(value) if isinstance(value, Ref) else value for part, value in row.items()})

    return replace(description, values={key: list(map(changed, rows)) for key, rows in description.values.items()})


def _joined(own: Values, other: Values, profile: Profile) -> Values:
    joined = dict(own)
    for key, rows in other.items():
        if key not in own or (profile[key].section in _ADDED_TO and not profile[key].single):
            joined[key] = own.get(key, []) + [row for row in rows if row not in own.get(key, [])]
    return joined


def to_plain(one: Description) -> tuple[Any, ...]:
    values: dict[str, list[dict[str, Any]]] = {}
    for key, rows in one.values.items():
        if not rows:
            continue
        values[key] = []
        for row in rows:
            plain: dict[str, Any] = row.copy()
            for part, value in row.items():
                if type(value) is Ref:
                    plain[part] = _plain_ref(value)
            values[key].append(plain)
    return str(one.level), values, one.path


def _plain_ref(ref: Ref) -> tuple[str, str, str]:
    return ref.label, ref.uri, ref.type


def from_plain(level: str, values: dict[str, Any], path: str) -> Description:
    for rows in values.values():
        for number, plain in enumerate(rows):
            row = rows[number] = Row(plain)
            for part, value in plain.items():
                if type(value) is tuple:
                    row[part] = _ref(value)
    return Description(_LEVELS[level], values, path)


@lru_cache(maxsize=4096)
def _ref(plain: tuple[str, str, str]) -> Ref:
    return Ref(*plain)

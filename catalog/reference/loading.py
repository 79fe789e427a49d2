"""Stores a dump or a file of authority records. All of it is read first, so that a bad file changes nothing."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.batching import batches
from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.formats.detecting import RecordFile, open_records
from catalog.formats.incoming import Damaged, IncomingAuthority
from catalog.formats.marc.streams import blocks
from catalog.formats.terms import shipped_term
from catalog.music.names import read_heading
from catalog.music.repertoire.known_work import KnownWork
from catalog.reference.authorities import identifier_of, work_in
from catalog.reference.facts import to_facts
from catalog.reference.models import Composer, Source, Work
from catalog.reference.open_opus import LARGEST_DUMP, read_dump
from catalog.schema.profile import shipped_profile

_LOCK = "reference works"
_LONGEST_HEADING = 250


@dataclass(frozen=True)
class Loaded:
    source: Source
    works: int
    composers: int
    # Arrangements, excerpts and whatever else is not one work in its original form.
    left_out: int
    damaged: tuple[Damaged, ...] = ()


def load_file(path: Path) -> Loaded:
    with open_records(path) as file:
        head = next(blocks(file.file), b"").lstrip()
        if head.startswith(b"{") and (b'"composers"' in head or b'"Open Opus' in head):
            if file.size > LARGEST_DUMP:
                raise PartbookError(_("This does not have the shape of Open Opus's dump."))
            return load_dump(b"".join(blocks(file.file)))
        if file.reader != "marc":
            raise PartbookError(_("This is neither Open Opus's dump nor a file of MARC authority records."))
        return _load_authorities(file)


def load_dump(data: bytes, tell: Callable[[float], None] = lambda share: None) -> Loaded:
    """It takes the place of the last. `tell` is given the share that is read, and may stop the work by raising."""
    listed = read_dump(data)
    works: dict[str, list[KnownWork]] = {}
    for done, composer in enumerate(listed):
        tell(done / len(listed))
        works[composer.heading] = composer.works()
    for heading, known in works.items():
        with transaction.atomic():
            lock_until_commit(_LOCK)
            stored = _composer(Source.OPEN_OPUS, heading)
            stored.works.all().delete()
            Work.objects.bulk_create(Work(composer=stored, facts=to_facts(one)) for one in known)
    for former in Composer.objects.filter(source=Source.OPEN_OPUS):
        if former.heading not in works:
            former.delete()
    count = sum(map(len, works.values()))
    return Loaded(Source.OPEN_OPUS, count, len(works), sum(len(one.entries) for one in listed) - count)


def _load_authorities(file: RecordFile) -> Loaded:
    """Each record takes the place of its earlier self, so that several files add up."""
    found: dict[str, KnownWork | None] = {}
    damaged, others = [], 0
    for entry in file.entries(shipped_profile(), shipped_term):
        if isinstance(entry, Damaged):
            damaged.append(entry)
        elif isinstance(entry, IncomingAuthority) and entry.work:
            known = work_in(entry)
            is_usable = known and len(known.composer) <= _LONGEST_HEADING
            found[_short_identifier(entry)] = known if is_usable else None
        else:
            others += 1
    if not found:
        cause = f" {damaged[0].cause}" if damaged and not others else ""
        raise PartbookError(_("The file holds no authority record for a name with a title.") + cause)
    for some in batches(found):
        _store_authorities({identifier: found[identifier] for identifier in some})
    works = list(filter(None, found.values()))
    composers = {one.composer for one in works}
    return Loaded(Source.AUTHORITIES, len(works), len(composers), len(found) - len(works) + others, tuple(damaged))


def _short_identifier(entry: IncomingAuthority) -> str:
    """A record without a number goes by its heading."""
    composer = entry.work.first("contribution", "agent") if entry.work else ""
    return sha256((identifier_of(entry) or f"{composer} {entry.heading.label}").encode()).hexdigest()[:32]


@transaction.atomic
def _store_authorities(found: dict[str, KnownWork | None]) -> None:
    lock_until_commit(_LOCK)
    Work.objects.filter(identifier__in=list(found)).delete()
    by_composer: dict[str, dict[str, KnownWork]] = defaultdict(dict)
    for identifier, known in found.items():
        if known:
            by_composer[known.composer][identifier] = known
    rows = []
    for heading, works in by_composer.items():
        composer = _composer(Source.AUTHORITIES, heading)
        rows += [Work(composer=composer, identifier=name, facts=to_facts(one)) for name, one in works.items()]
    Work.objects.bulk_create(rows)
    Composer.objects.filter(source=Source.AUTHORITIES, works=None).delete()


def _composer(source: Source, heading: str) -> Composer:
    keys = sorted(read_heading(heading).keys) or [""]
    values = {"key": keys[0], "other_key": keys[-1], "loaded_at": timezone.now()}
    return Composer.objects.update_or_create(values, source=source, heading=heading)[0]

"""Fills a spool from a large MARC file on several cores. It uses the shipped profile and terms, and no catalogue."""

from catalog.formats.incoming import Damaged
from catalog.formats.marc.pieces import Pieces
from catalog.formats.marc.reading import Reader
from catalog.formats.marc.ties import Ties
from catalog.formats.terms import shipped_term
from catalog.importing.packed_record import PackedRecord, packed
from catalog.importing.report import Notes, notes_on
from catalog.importing.spool import Spool
from catalog.importing.staged_record import staged_record
from catalog.processes import Pool
from catalog.schema.profile import shipped_profile


def fill_in_portions(spool: Spool, file: Pieces, pool: Pool) -> None:
    ties = Ties(spool.profile)
    for portion in pool.map(_read, file.portions()):
        for found in portion:
            if isinstance(found, Damaged):
                spool.add(found)
                continue
            notes, record = found
            spool.report.note(notes)
            spool.add_packed(_tied(record, ties))


def _read(portion: Pieces) -> list[tuple[Notes, PackedRecord] | Damaged]:
    profile = shipped_profile()
    found: list[tuple[Notes, PackedRecord] | Damaged] = []
    for entry in Reader(profile, shipped_term).entries(portion):
        if isinstance(entry, Damaged):
            found.append(entry)
        else:
            found.append((notes_on(entry), packed(staged_record(entry), profile)))
    return found


def _tied(record: PackedRecord, ties: Ties) -> PackedRecord:
    is_edition = len(record.paths) > 1
    if not is_edition or (not record.targets and ties.claim(record.paths[1])):
        return record
    whole = record.unpacked()
    whole.above = list(ties.tied(record.position, *whole.above))
    return packed(whole, shipped_profile())

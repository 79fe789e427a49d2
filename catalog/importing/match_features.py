"""The evidence of many records, worked out by other processes while the first goes on reading."""

import marshal
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from catalog.batching import batches
from catalog.importing.staged_record import from_plain, to_plain
from catalog.matching.evidence import Evidence, evidence_of
from catalog.processes import process_pool, usable_cores
from catalog.schema.description import Description

# A file of fewer records is done before another process would have started.
ALONE_UP_TO = 3000
_BATCH = 250


def evidence_of_each(records: Iterable[list[Description]]) -> Iterator[Evidence]:
    """Each record is a Work and any edition. The order is kept."""
    left = iter(records)
    alone = ALONE_UP_TO if usable_cores() > 1 else None
    yield from map(_evidence, islice(left, alone))
    first = next(left, None)
    if first is None:
        return
    with process_pool() as pool:
        for found in pool.map(_weigh, map(_as_bytes, batches(chain([first], left), _BATCH))):
            yield from found


def _as_bytes(batch: list[list[Description]]) -> bytes:
    return marshal.dumps([list(map(to_plain, record)) for record in batch])


def _weigh(batch: bytes) -> list[Evidence]:
    found = []
    for record in marshal.loads(batch):
        found.append(_evidence([from_plain(*one) for one in record]))
    return found


def _evidence(record: list[Description]) -> Evidence:
    return evidence_of(record[0], record[1:])

"""The evidence of many records, worked out by a second process while the first goes on reading."""

import marshal
import os
import signal
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from itertools import chain, islice

import django

from catalog.batching import batches
from catalog.importing.staged_record import from_plain, to_plain
from catalog.matching.evidence import Evidence, evidence_of
from catalog.schema.description import Description

# A file of fewer records is done before another process would have started.
ALONE_UP_TO = 3000
_BATCH, _MOST_WAITING = 250, 3


def evidence_of_each(records: Iterable[list[Description]]) -> Iterator[Evidence]:
    """Each record is a Work and any edition. The order is kept."""
    left = iter(records)
    yield from map(_evidence, islice(left, ALONE_UP_TO if (os.cpu_count() or 1) > 1 else None))
    if (first := next(left, None)) is None:
        return
    left = chain([first], left)
    waiting: deque[Future[list[Evidence]]] = deque()
    with ProcessPoolExecutor(1, initializer=django.setup) as helper:
        for batch in batches(left, _BATCH):
            if sum(not future.done() for future in waiting) < _MOST_WAITING:
                waiting.append(helper.submit(_weigh, marshal.dumps([list(map(to_plain, one)) for one in batch])))
            else:
                waiting.append(Future())
                waiting[-1].set_result(list(map(_evidence, batch)))
            while waiting and waiting[0].done():
                yield from waiting.popleft().result()
        for future in waiting:
            yield from future.result()


def _weigh(batch: bytes) -> list[Evidence]:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The first process answers Ctrl-C.
    return [_evidence([from_plain(*one) for one in record]) for record in marshal.loads(batch)]


def _evidence(record: list[Description]) -> Evidence:
    return evidence_of(record[0], record[1:])

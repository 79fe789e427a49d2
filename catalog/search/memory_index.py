"""This process's index in memory. It holds nothing that the database does not, and catches up before each search."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from catalog.database.read_snapshot import read_snapshot
from catalog.search.index_log import latest_change, stored_change
from catalog.search.index_updates import caught_up
from catalog.search.index_view import IndexView
from catalog.search.stored_index import load_index
from catalog.search.withheld import withheld_entries

_newest: IndexView | None = None
# Held only while catching up, so that it is done once for all threads.
_catching_up = threading.Lock()


@contextmanager
def current_index() -> Iterator[IndexView]:
    """Inside it, the database stands as the view does. It keeps nobody waiting. Do not nest it."""
    with ExitStack() as snapshot:
        snapshot.enter_context(read_snapshot())
        index = _if_current()
        if index is None:
            snapshot.close()
            with _catching_up:
                # Begun only now, since a view that another thread has just made may be newer than the first snapshot.
                snapshot.enter_context(read_snapshot())
                index = _catch_up()
        if withheld := withheld_entries():
            index = replace(index, public=index.public - index.rows_of(withheld))
        yield index


def _if_current() -> IndexView | None:
    index = _newest
    return index if index and index.change == latest_change() else None


def _catch_up() -> IndexView:
    global _newest
    if _newest and _newest.stored != stored_change():
        # Let go first, so that the old one and the new are in memory together only while a search still has the old.
        _newest = None
    if _newest:
        _newest = caught_up(_newest)
    if _newest is None:
        _newest = load_index()
    return _newest

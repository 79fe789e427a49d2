"""Arrays of numbers for the index in memory, and the ways between them and bitmaps."""

import mmap
from array import array
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyroaring import BitMap

Numbers = NDArray[np.integer[Any]]
# For each row of the index, whether it is in some set.
Mask = NDArray[np.bool_]


class Column:
    """An array that never changes. A longer one is made by writing past its end, so that little is copied."""

    def __init__(self, values: Numbers | None = None, room: Numbers | None = None) -> None:
        self.values: Numbers = np.empty(0, np.uint32) if values is None else values
        # A larger array that begins with the values.
        self._room = room

    @classmethod
    def with_room(cls, values: Numbers) -> Column:
        """So that the first change after a load does not copy the whole index."""
        return cls(np.empty(0, values.dtype)).extended(values)

    def __len__(self) -> int:
        return len(self.values)

    def extended(self, more: Numbers) -> Column:
        # The room is handed on, since only one longer column can use it.
        room, self._room = self._room, None
        start, end = len(self), len(self) + len(more)
        if room is None or len(room) < end:
            room = _own_memory(end + end // 8 + 1, self.values.dtype)
            room[:start] = self.values
        room[start:end] = more
        return Column(room[:end], room)


def _own_memory(length: int, dtype: np.dtype[Any]) -> Numbers:
    """It goes back to the system when it is dropped, where the heap would keep a whole old index after a reload."""
    return np.frombuffer(mmap.mmap(-1, length * dtype.itemsize), dtype)


def as_array(bitmap: BitMap) -> Numbers:
    return np.frombuffer(bitmap.to_array(), np.uint32)


def as_bitmap(numbers: Numbers) -> BitMap:
    # It takes an `array` whole, and anything else a number at a time.
    return BitMap(array("I", numbers.astype(np.uint32, copy=False).tobytes()))


def places_of(wanted: Numbers, ascending: Numbers) -> tuple[Numbers, Mask]:
    """Where each number stands among the ascending ones, and whether it is there at all."""
    if not len(ascending):
        return np.zeros(len(wanted), np.intp), np.zeros(len(wanted), bool)
    places = ascending.searchsorted(wanted.astype(ascending.dtype, copy=False))
    return places, ascending.take(places, mode="clip") == wanted

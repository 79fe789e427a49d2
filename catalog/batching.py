from collections.abc import Iterable, Iterator
from itertools import islice


def batches[T](things: Iterable[T], size: int = 500) -> Iterator[list[T]]:
    """The usual size is about as many as one query should list."""
    left = iter(things)
    while batch := list(islice(left, size)):
        yield batch

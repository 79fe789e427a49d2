"""Tells the apps above this one that records have changed, so that what they derive can follow."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.dispatch import Signal

# Sent inside the transaction, after the change, with `numbers`: those of the resources that now read differently.
records_changed = Signal()
# Sent in its stead for an autosave, which changes nothing public: with the `number`, and the `keys` of the fields.
draft_typed = Signal()
_held: ContextVar[set[int] | None] = ContextVar("held", default=None)


def announce(numbers: Iterable[int]) -> None:
    """Writing a revision, noting an event and renaming a name or term already call this."""
    if (held := _held.get()) is not None:
        held.update(numbers)
    elif changed := set(numbers):
        records_changed.send(None, numbers=changed)


def announce_typing(number: int, keys: Iterable[str]) -> None:
    if _held.get() is None:
        draft_typed.send(None, number=number, keys=set(keys))
    else:
        announce([number])


@contextmanager
def announcing_once() -> Iterator[None]:
    """For a change in many steps, of which listeners should see only the end."""
    numbers: set[int] = set()
    token = _held.set(numbers)
    try:
        yield
    finally:
        _held.reset(token)
    announce(numbers)

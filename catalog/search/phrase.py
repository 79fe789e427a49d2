"""What the full-text index is asked for."""

from collections.abc import Sequence
from typing import NamedTuple


class Phrase(NamedTuple):
    """Words from `tokens`, next to each other in one of the columns, or in any column if none is named."""

    words: str
    columns: tuple[str, ...] = ()
    # The last word may go on.
    prefix: bool = False


# An entry must have a phrase from every group.
Groups = Sequence[Sequence[Phrase]]

"""What a word index holds, and what it is asked for.

A column holds folded words with spaces between them. The only ASCII in a word is letters and figures.
"""

from collections.abc import Sequence
from typing import NamedTuple

# Stands before and after each of a column's values, so that no phrase runs from one into the next.
EDGE = "¦"
# Begins a token: a word that nobody can type, and that is no part of a phrase.
TOKEN_SIGN = "§"


class Phrase(NamedTuple):
    """Words next to each other in one of the columns, or in any column if none is named."""

    words: str
    columns: tuple[str, ...] = ()
    # The last word may go on.
    prefix: bool = False


# A row must have a phrase from every group.
Groups = Sequence[Sequence[Phrase]]

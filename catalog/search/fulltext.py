"""The word index of the entries' texts."""

from pyroaring import BitMap

from catalog.database.word_index import WordIndex
from catalog.database.word_index.phrase import Groups, Phrase
from catalog.search.texts import COLUMNS
from catalog.search.tokens import is_token

_INDEX = WordIndex("discovery", "discovery_entrytext", "entry_id", COLUMNS)


def entries_matching(groups: Groups, after: int = 0, found_so_far: int = 0) -> BitMap:
    """Those that have a phrase from every group, of both audiences. `after` leaves out the entries up to that one."""
    return _INDEX.matching([list(map(_placed, group)) for group in groups], after, found_so_far)


def _placed(phrase: Phrase) -> Phrase:
    """A token need not be sought in every column."""
    if is_token(phrase.words):
        return phrase._replace(columns=("tokens",))
    return phrase

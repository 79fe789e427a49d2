"""The database's own full-text search over EntryText. Nothing else in the search is particular to one database."""

from django.db import connection
from pyroaring import BitMap

from catalog.search import fulltext_postgresql, fulltext_sqlite
from catalog.search.phrase import Groups


def entries_matching(groups: Groups, after: int = 0) -> BitMap:
    """Those that have a phrase from every group. `after` leaves out all but a few of the latest."""
    with_words = []
    for group in groups:
        phrases = [phrase for phrase in group if phrase.words.strip()]
        if not phrases:
            return BitMap()
        with_words.append(phrases)
    if connection.vendor == "sqlite":
        return fulltext_sqlite.entries_matching(with_words, after)
    return fulltext_postgresql.entries_matching(with_words, after)

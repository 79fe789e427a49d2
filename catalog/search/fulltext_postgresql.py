"""Full-text search on PostgreSQL.

A tsvector tells only four columns apart, and its index knows no positions. So ours has two kinds of key, each after
its column's letter: a word with the next one, and a whole value between its edges. A phrase is sought as the beginning
of such keys, and only a longer one is then checked in the text itself.
"""

import sys
from array import array
from itertools import pairwise
from string import ascii_lowercase
from typing import Any, NamedTuple

from django.db import connection
from pyroaring import BitMap

from catalog.search.phrase import Groups, Phrase
from catalog.search.texts import COLUMNS
from catalog.search.tokens import EDGE, is_token

# As the migration has them: where the index cuts a key, and its only key for a text too long for it.
_LONGEST_KEY = 100
_UNINDEXED = "§unindexed"
# Each key of a phrase costs a lookup in each column, and a few leave little to check.
_MOST_KEYS = 4
_LETTERS = dict(zip(COLUMNS, ascii_lowercase, strict=False))
# In words of four bytes, an array of bigints is a heading of five, and then each one's length and two halves.
_FIRST_LOW_HALF, _WORDS_EACH = 7, 3


class _Query(NamedTuple):
    """Each of its rows is an array of entries' numbers, in binary."""

    sql: str
    parameters: list[Any]


def entries_matching(groups: Groups, after: int) -> BitMap:
    """For a common word, writing and reading the numbers as text would take longer than finding them."""
    if after:
        query = _checked_in_text(f"entry_id > {after:d}", [], groups)
    else:
        indexed, unindexed = _by_index(groups), _checked_after_index(_UNINDEXED, groups)
        query = _Query(f"{indexed.sql} UNION ALL {unindexed.sql}", indexed.parameters + unindexed.parameters)
    with connection.binary_cursor() as cursor:  # type: ignore[attr-defined]
        cursor.execute(query.sql, query.parameters)
        bitmaps = [_unpacked(sent) for (sent,) in cursor.fetchall()]
    return BitMap.union(*bitmaps)


def _unpacked(sent: bytes) -> BitMap:
    words = array("I", sent)
    if sys.byteorder == "little":
        words.byteswap()
    return BitMap(words[_FIRST_LOW_HALF::_WORDS_EACH])


def _by_index(groups: Groups) -> _Query:
    ways_of_groups = []
    for group in groups:
        ways_of_groups.append([way for phrase in group for way in _tsqueries(phrase)])
    doubtful = [group for group in groups if not all(map(_index_suffices, group))]
    if len(groups) == 1 and not doubtful:
        # Joined by "or", every way would be tried on every row that any of them finds.
        return _Query("SELECT array_send(discovery_matching(way)) FROM unnest(%s::tsquery[]) AS way", ways_of_groups)
    tsquery = " & ".join("(" + " | ".join(ways) + ")" for ways in ways_of_groups)
    if doubtful:
        return _checked_after_index(tsquery, doubtful)
    return _Query("SELECT array_send(discovery_matching(%s))", [tsquery])


def _checked_after_index(tsquery: str, groups: Groups) -> _Query:
    return _checked_in_text("entry_id = ANY((SELECT discovery_matching(%s))::bigint[])", [tsquery], groups)


def _checked_in_text(candidates: str, parameters: list[Any], groups: Groups) -> _Query:
    """`candidates` is a condition in SQL, with its `parameters`."""
    conditions, needles = [candidates], []
    for group in groups:
        conditions.append("(" + " OR ".join(map(_is_in_text, group)) + ")")
        needles += [_needle(phrase) for phrase in group]
    found = f"SELECT entry_id FROM discovery_entrytext WHERE {' AND '.join(conditions)}"
    return _Query(f"SELECT array_send(ARRAY({found}))", parameters + needles)


def _is_in_text(phrase: Phrase) -> str:
    columns = ", ".join(phrase.columns or COLUMNS)
    # Two spaces between columns, so that no phrase runs from one into the next.
    return f"strpos(concat_ws('  ', '', {columns}, ''), %s) > 0"


def _needle(phrase: Phrase) -> str:
    return " " + "".join(_spaced_words(phrase))


def _spaced_words(phrase: Phrase) -> list[str]:
    """The space after a word says that it ends there."""
    words = [f"{word} " for word in phrase.words.split()]
    if phrase.prefix:
        words[-1] = words[-1].rstrip()
    return words


def _keys(phrase: Phrase) -> list[str]:
    words = _spaced_words(phrase)
    if len(words) == 1 or words[0] == f"{EDGE} ":
        return ["".join(words)]
    return [first + second for first, second in pairwise(words)]


def _index_suffices(phrase: Phrase) -> bool:
    keys = _keys(phrase)
    return len(keys) == 1 and len(keys[0]) < _LONGEST_KEY


def _tsqueries(phrase: Phrase) -> list[str]:
    """One for each column that it may stand in."""
    keys = _keys(phrase)[:_MOST_KEYS]
    tsqueries = []
    for column in _columns_of(phrase):
        beginnings = [_beginning_with(_LETTERS[column] + key) for key in keys]
        tsqueries.append(" & ".join(beginnings))
    return tsqueries


def _columns_of(phrase: Phrase) -> tuple[str, ...]:
    if phrase.columns:
        return phrase.columns
    return ("tokens",) if is_token(phrase.words) else COLUMNS


def _beginning_with(key: str) -> str:
    escaped = key[:_LONGEST_KEY].replace("\\", "\\\\").replace("'", "''")
    return f"'{escaped}':*"

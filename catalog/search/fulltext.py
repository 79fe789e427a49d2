"""The database's own full-text search over EntryText. Nothing else in the search is particular to one database.

SQLite's is FTS5. A tsvector tells only four columns apart, and its index knows no positions. So PostgreSQL's has two
kinds of key, each after its column's letter: a word with the next one, and a whole value between its edges. A phrase
is sought as the beginning of such keys, and only a longer one is then checked in the text itself.
"""

import json
import sys
from array import array
from collections.abc import Sequence
from itertools import pairwise
from string import ascii_lowercase
from typing import Any, NamedTuple

from django.db import connection
from pyroaring import BitMap

from catalog.search.texts import COLUMNS
from catalog.search.tokens import EDGE, is_token

# As the migration has them: where PostgreSQL's index cuts a key, and its only key for a text too long for it.
_LONGEST_KEY = 100
_UNINDEXED = "§unindexed"
# Each key of a phrase costs a lookup in each column, and a few leave little to check.
_MOST_KEYS = 4
_LETTERS = dict(zip(COLUMNS, ascii_lowercase, strict=False))


class Phrase(NamedTuple):
    """Words from `tokens`, next to each other in one of the columns, or in any column if none is named."""

    words: str
    columns: tuple[str, ...] = ()
    # The last word may go on.
    prefix: bool = False


Groups = Sequence[Sequence[Phrase]]


def entries_matching(groups: Groups, after: int = 0) -> BitMap:
    """Those that have a phrase from every group. `after` leaves out all but a few of the latest."""
    groups = [[phrase for phrase in group if phrase.words.strip()] for group in groups]
    if not all(groups):
        return BitMap()
    return (_from_sqlite if connection.vendor == "sqlite" else _from_postgresql)(groups, after)


def _from_sqlite(groups: Groups, after: int) -> BitMap:
    query = " AND ".join(f"({' OR '.join(map(_in_fts5, group))})" for group in groups)
    found = f"discovery_fulltext MATCH %s AND rowid > {after:d}"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT json_group_array(rowid) FROM discovery_fulltext WHERE {found}", [query])
        return BitMap(json.loads(cursor.fetchone()[0]))


def _in_fts5(phrase: Phrase) -> str:
    columns = f"{{{' '.join(phrase.columns)}}}: " if phrase.columns else ""
    return columns + '"' + phrase.words.replace('"', '""') + '"' + "*" * phrase.prefix


def _from_postgresql(groups: Groups, after: int) -> BitMap:
    """For a common word, writing and reading the numbers as text would take longer than finding them."""
    with connection.binary_cursor() as cursor:  # type: ignore[attr-defined]
        cursor.execute(*_statement(groups, after))
        return BitMap.union(*(_unpacked(sent) for (sent,) in cursor.fetchall()))


def _unpacked(sent: bytes) -> BitMap:
    """In words of four bytes, an array of bigints is a heading of five, and then each one's length and two halves."""
    words = array("I", sent)
    if sys.byteorder == "little":
        words.byteswap()
    return BitMap(words[7::3])


def _statement(groups: Groups, after: int) -> tuple[str, list[Any]]:
    if after:
        return _packed(_checked(f"entry_id > {after:d}", groups)), _needles(groups)
    ways = [[way for phrase in group for way in _tsqueries(phrase)] for group in groups]
    doubtful = [group for group in groups if not all(map(_index_suffices, group))]
    if len(groups) == 1 and not doubtful:
        # Joined by "or", every way would be tried on every row that any of them finds.
        sql = _packed("discovery_matching(way)") + " FROM unnest(%s::tsquery[]) AS way"
        parameters: list[Any] = [ways[0]]
    else:
        sql = _packed(_found(doubtful))
        parameters = [" & ".join(f"({' | '.join(group)})" for group in ways), *_needles(doubtful)]
    return f"{sql} UNION ALL {_packed(_found(groups))}", [*parameters, _UNINDEXED, *_needles(groups)]


def _packed(numbers: str) -> str:
    return f"SELECT array_send({numbers})"


def _keys(phrase: Phrase) -> list[str]:
    *first, last = (f"{word} " for word in phrase.words.split())
    words = [*first, last.rstrip() if phrase.prefix else last]
    return ["".join(words)] if len(words) == 1 or words[0] == f"{EDGE} " else list(map("".join, pairwise(words)))


def _tsqueries(phrase: Phrase) -> list[str]:
    """One for each column that it may stand in."""

    def beginning(key: str) -> str:
        return "'" + key[:_LONGEST_KEY].replace("\\", "\\\\").replace("'", "''") + "':*"

    keys = _keys(phrase)[:_MOST_KEYS]
    columns = phrase.columns or (["tokens"] if is_token(phrase.words) else COLUMNS)
    return [" & ".join(beginning(_LETTERS[one] + key) for key in keys) for one in columns]


def _index_suffices(phrase: Phrase) -> bool:
    first, *others = _keys(phrase)
    return not others and len(first) < _LONGEST_KEY


def _found(doubtful: Groups) -> str:
    if not doubtful:
        return "discovery_matching(%s)"
    return _checked("entry_id = ANY((SELECT discovery_matching(%s))::bigint[])", doubtful)


def _checked(candidates: str, groups: Groups) -> str:
    checks = " AND ".join(f"({' OR '.join(map(_check, group))})" for group in groups)
    return f"ARRAY(SELECT entry_id FROM discovery_entrytext WHERE {candidates} AND {checks})"


def _check(phrase: Phrase) -> str:
    # Two spaces between columns, so that no phrase runs from one into the next.
    return f"strpos(concat_ws('  ', '', {', '.join(phrase.columns or COLUMNS)}, ''), %s) > 0"


def _needles(groups: Groups) -> list[str]:
    return [f" {' '.join(one.words.split())}{'' if one.prefix else ' '}" for group in groups for one in group]

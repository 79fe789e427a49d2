"""A word index on SQLite, by FTS5."""

from array import array

from django.db import connection
from pyroaring import BitMap
lazy import numpy

from catalog.database.word_index.phrase import Groups, Phrase
from catalog.database.word_index.table import IndexedTable


class SqliteWordIndex(IndexedTable):
    def matching(self, groups: Groups, after: int, _found_so_far: int) -> BitMap:
        alternatives = [" OR ".join(map(_in_fts5, group)) for group in groups]
        query = " AND ".join(f"({one})" for one in alternatives)
        index = self.index_table
        with connection.cursor() as cursor:
            cursor.execute(
                f"SELECT group_concat(rowid) FROM {index} WHERE {index} MATCH %s AND rowid > %s", [query, after]
            )
            [keys] = cursor.fetchone()
        return _unpacked(keys) if keys else BitMap()

    def routines(self) -> list[str]:
        return []

    def tables(self) -> list[str]:
        # The words are already folded. This tokenizer takes all that is not ASCII for letters, so ♯ and ♭ survive.
        options = f"content='{self.table}', content_rowid='{self.key}', tokenize='ascii', columnsize=0"
        return [
            f"CREATE VIRTUAL TABLE {self.index_table} USING fts5({', '.join(self.columns)}, {options})",
            f"INSERT INTO {self.index_table} ({self.index_table}) VALUES ('rebuild')",
        ]

    def triggers(self) -> list[str]:
        names = ", ".join(["rowid", *self.columns])
        new = ", ".join(f"new.{column}" for column in (self.key, *self.columns))
        old = ", ".join(f"old.{column}" for column in (self.key, *self.columns))
        add = f"INSERT INTO {self.index_table} ({names}) VALUES ({new})"
        remove = f"INSERT INTO {self.index_table} ({self.index_table}, {names}) VALUES ('delete', {old})"
        return [
            f"CREATE TRIGGER IF NOT EXISTS {self.name}_text_added AFTER INSERT ON {self.table} BEGIN {add}; END",
            f"CREATE TRIGGER IF NOT EXISTS {self.name}_text_removed AFTER DELETE ON {self.table} BEGIN {remove}; END",
        ]


def _unpacked(keys: str) -> BitMap:
    """A common word may be in a million rows, and a Python number for each would double the time."""
    return BitMap(array("I", numpy.fromstring(keys, dtype=numpy.uint32, sep=",").tobytes()))


def _in_fts5(phrase: Phrase) -> str:
    """Such as {title notes}: "moonlight son"*"""
    query = '"' + phrase.words.replace('"', '""') + '"'
    if phrase.prefix:
        query += "*"
    if phrase.columns:
        query = "{" + " ".join(phrase.columns) + "}: " + query
    return query

"""A word index on PostgreSQL.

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

from catalog.database.word_index.phrase import EDGE, TOKEN_SIGN, Groups, Phrase
from catalog.database.word_index.table import IndexedTable

# A tsvector holds a megabyte, in keys of two kilobytes. A text that is too long gets the one key `_UNINDEXED`.
_LONGEST_TEXT, _LONGEST_KEY = 200_000, 100
_UNINDEXED = "§unindexed"
# Each key of a phrase costs a lookup in each column, and a few leave little to check.
_MOST_KEYS = 4
# So many of the latest rows are read sooner than the index is asked for a common word.
_FEW_ROWS = 500
# Reading a row's text takes about as long as finding this many by the index, which cannot skip the earlier ones.
_COST_OF_READING = 10
# In words of four bytes, an array of bigints is a heading of five, and then each one's length and two halves.
_FIRST_LOW_HALF, _WORDS_EACH = 7, 3

_KEYS_OF_A_ROW = f"""
DECLARE keys text[] := '{{}}'; words text[]; letter text; value text; follower text;
BEGIN
    IF octet_length(array_to_string(texts, ' ')) > {_LONGEST_TEXT} THEN
        RETURN array_to_tsvector(ARRAY['{_UNINDEXED}']);
    END IF;
    FOR place IN 1..cardinality(texts) LOOP
        letter := chr(ascii('a') + place - 1);
        FOREACH value IN ARRAY string_to_array(texts[place], '{EDGE}') LOOP
            words := array_remove(string_to_array(value, ' '), '');
            CONTINUE WHEN cardinality(words) = 0;
            IF value <> texts[place] THEN
                keys := keys || left(letter || '{EDGE}' || value || '{EDGE} ', {_LONGEST_KEY});
            END IF;
            FOR here IN 1..cardinality(words) LOOP
                follower := CASE
                    WHEN words[here] NOT LIKE '{TOKEN_SIGN}%' AND words[here + 1] NOT LIKE '{TOKEN_SIGN}%'
                    THEN words[here + 1] || ' ' ELSE ''
                END;
                keys := keys || left(letter || words[here] || ' ' || follower, {_LONGEST_KEY});
            END LOOP;
        END LOOP;
    END LOOP;
    RETURN array_to_tsvector(keys);
END
"""


class _Query(NamedTuple):
    """Each of its rows is an array of the table's keys, in binary."""

    sql: str
    parameters: list[Any]


class PostgresqlWordIndex(IndexedTable):
    def matching(self, groups: Groups, after: int, found_so_far: int) -> BitMap:
        """For a common word, writing and reading the numbers as text would take longer than finding them."""
        if after and self._last_row() - after <= max(_FEW_ROWS, found_so_far // _COST_OF_READING):
            query = self._checked_in_text(f"{self.key} > {after:d}", [], groups)
        else:
            indexed, unindexed = self._by_index(groups, after), self._checked_after_index(_UNINDEXED, groups, after)
            query = _Query(f"{indexed.sql} UNION ALL {unindexed.sql}", indexed.parameters + unindexed.parameters)
        with connection.binary_cursor() as cursor:  # type: ignore[attr-defined]
            cursor.execute(query.sql, query.parameters)
            bitmaps = [_unpacked(sent) for (sent,) in cursor.fetchall()]
        return BitMap.union(*bitmaps)

    def routines(self) -> list[str]:
        follow = f"""BEGIN
            CASE TG_OP
                WHEN 'INSERT' THEN {self._indexing("added")};
                WHEN 'DELETE' THEN DELETE FROM {self.index_table} WHERE {self.key} = OLD.{self.key};
                ELSE TRUNCATE {self.index_table};
            END CASE;
            RETURN NULL;
        END"""
        # The "+ 0" keeps the planner from going by the primary key, and then reading every row's keys.
        find = f"SELECT {self.key} FROM {self.index_table} WHERE keys @@ $1 AND {self.key} + 0 > $2"
        create = f"CREATE OR REPLACE FUNCTION {self.name}"
        return [
            f"{create}_keys(texts text[]) RETURNS tsvector LANGUAGE plpgsql IMMUTABLE AS $${_KEYS_OF_A_ROW}$$",
            f"{create}_follow_texts() RETURNS trigger LANGUAGE plpgsql AS $${follow}$$",
            # For a common word the planner would read every row's keys, and so would a scan that ran out of memory.
            f"{create}_matching(tsquery, bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE "
            f"SET enable_seqscan = off SET work_mem = '64MB' AS $$BEGIN RETURN ARRAY({find}); END$$",
        ]

    def tables(self) -> list[str]:
        """The keys have a table of their own, with rows a few bytes wide, since a search visits each that it finds."""
        columns = f"{self.key} bigint PRIMARY KEY, keys tsvector NOT NULL"
        return [
            f"CREATE TABLE {self.index_table} ({columns}) WITH (toast_tuple_target = 128)",
            f"ALTER TABLE {self.index_table} ALTER keys SET STORAGE EXTERNAL, ALTER keys SET STATISTICS 0",
            self._indexing(self.table),
            # Every search reads all of the list of pending additions, so it is kept short.
            f"CREATE INDEX {self.index_table}_keys ON {self.index_table} USING gin (keys) "
            "WITH (gin_pending_list_limit = 512)",
        ]

    def triggers(self) -> list[str]:
        create, follow = f"CREATE OR REPLACE TRIGGER {self.name}_text", f"EXECUTE FUNCTION {self.name}_follow_texts()"
        return [
            f"{create}_added AFTER INSERT ON {self.table} REFERENCING NEW TABLE AS added {follow}",
            f"{create}_removed AFTER DELETE ON {self.table} FOR EACH ROW {follow}",
            f"{create}_emptied AFTER TRUNCATE ON {self.table} {follow}",
        ]

    def _indexing(self, rows: str) -> str:
        keys = f"{self.name}_keys(ARRAY[{', '.join(self.columns)}])"
        return f"INSERT INTO {self.index_table} SELECT {self.key}, {keys} FROM {rows}"

    def _last_row(self) -> int:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT max({self.key}) FROM {self.table}")
            return cursor.fetchone()[0] or 0

    def _by_index(self, groups: Groups, after: int) -> _Query:
        ways_of_groups = []
        for group in groups:
            ways_of_groups.append([way for phrase in group for way in self._tsqueries(phrase)])
        doubtful = [group for group in groups if not all(map(_index_suffices, group))]
        if len(groups) == 1 and not doubtful:
            # Joined by "or", every way would be tried on every row that any of them finds.
            each = f"SELECT array_send({self.name}_matching(way, {after:d})) FROM unnest(%s::tsquery[]) AS way"
            return _Query(each, ways_of_groups)
        tsquery = " & ".join("(" + " | ".join(ways) + ")" for ways in ways_of_groups)
        if doubtful:
            return self._checked_after_index(tsquery, doubtful, after)
        return _Query(f"SELECT array_send({self.name}_matching(%s, {after:d}))", [tsquery])

    def _checked_after_index(self, tsquery: str, groups: Groups, after: int) -> _Query:
        candidates = f"{self.key} = ANY((SELECT {self.name}_matching(%s, {after:d}))::bigint[])"
        return self._checked_in_text(candidates, [tsquery], groups)

    def _checked_in_text(self, candidates: str, parameters: list[Any], groups: Groups) -> _Query:
        """`candidates` is a condition in SQL, with its `parameters`."""
        conditions, needles = [candidates], []
        for group in groups:
            conditions.append("(" + " OR ".join(map(self._is_in_text, group)) + ")")
            needles += [_needle(phrase) for phrase in group]
        found = f"SELECT {self.key} FROM {self.table} WHERE {' AND '.join(conditions)}"
        return _Query(f"SELECT array_send(ARRAY({found}))", parameters + needles)

    def _is_in_text(self, phrase: Phrase) -> str:
        columns = ", ".join(phrase.columns or self.columns)
        # Two spaces between columns, so that no phrase runs from one into the next.
        return f"strpos(concat_ws('  ', '', {columns}, ''), %s) > 0"

    def _tsqueries(self, phrase: Phrase) -> list[str]:
        """One for each column that it may stand in."""
        keys = _keys(phrase)[:_MOST_KEYS]
        tsqueries = []
        for column in phrase.columns or self.columns:
            letter = ascii_lowercase[self.columns.index(column)]
            tsqueries.append(" & ".join(_beginning_with(letter + key) for key in keys))
        return tsqueries


def _unpacked(sent: bytes) -> BitMap:
    words = array("I", sent)
    if sys.byteorder == "little":
        words.byteswap()
    return BitMap(words[_FIRST_LOW_HALF::_WORDS_EACH])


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


def _beginning_with(key: str) -> str:
    escaped = key[:_LONGEST_KEY].replace("\\", "\\\\").replace("'", "''")
    return f"'{escaped}':*"

"""Finds rows by their words, through the database's own full-text index."""

from django.db import connection
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from pyroaring import BitMap

from catalog.database.word_index.phrase import Groups
from catalog.database.word_index.postgresql import PostgresqlWordIndex
from catalog.database.word_index.sqlite import SqliteWordIndex
from catalog.database.word_index.table import IndexedTable


class WordIndex(IndexedTable):
    """Triggers keep it in step with its table, through a restore too. Rows may come and go, but must not change."""

    def matching(self, groups: Groups, after: int = 0, found_so_far: int = 0) -> BitMap:
        """The keys above `after` of the rows that have a phrase from every group. There is at least one group.

        `found_so_far` says how many of the other rows have them, and only helps to choose the quicker way.
        """
        with_words = []
        for group in groups:
            phrases = [phrase for phrase in group if phrase.words.strip()]
            if not phrases:
                return BitMap()
            with_words.append(phrases)
        return self._on(connection).matching(with_words, after, found_so_far)

    def create(self, schema_editor: BaseDatabaseSchemaEditor) -> None:
        """For a migration. It indexes the rows that the table already has."""
        index = self._on(schema_editor.connection)
        for statement in index.routines() + index.tables() + index.triggers():
            schema_editor.execute(statement, None)

    def renew(self, schema_editor: BaseDatabaseSchemaEditor) -> None:
        """For a migration. It keeps what is indexed. SQLite needs it whenever the table is altered."""
        index = self._on(schema_editor.connection)
        for statement in index.routines() + index.triggers():
            schema_editor.execute(statement, None)

    def _on(self, database: BaseDatabaseWrapper) -> SqliteWordIndex | PostgresqlWordIndex:
        if database.vendor == "sqlite":
            return SqliteWordIndex(self.name, self.table, self.key, self.columns)
        return PostgresqlWordIndex(self.name, self.table, self.key, self.columns)

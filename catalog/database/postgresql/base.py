"""Django's PostgreSQL backend, made to keep text and to order it as SQLite does.

Whatever a catalogue holds on one database must fit on the other, and read the same there.
"""

import json
import re
from typing import Any

import psycopg
from django.db.backends.postgresql import base, operations, schema
from django.db.backends.utils import CursorWrapper
from psycopg.types.string import StrDumperUnknown

# A column declared this long is for names, URIs or the like, whose length a file decides.
_OPEN_ENDED = 200
# Compiling a short query just in time, or starting workers for it, takes far longer than running it.
_PLANNING = "SET jit = off; SET max_parallel_workers_per_gather = 0; SET random_page_cost = 1.1"


class SchemaEditor(schema.DatabaseSchemaEditor):
    """Sort keys and prefix ranges rely on the order of code points, whatever locale the database was made with."""

    def column_sql(self, model: Any, field: Any, include_default: bool = False) -> Any:
        sql, parameters = super().column_sql(model, field, include_default)
        return sql and re.sub("^text", 'text COLLATE "C"', sql), parameters

    def _alter_column_type_sql(self, model: Any, old: Any, new: Any, new_type: str, *collations: Any) -> Any:
        if new_type == "text":
            collations = ("C", "C")
        return super()._alter_column_type_sql(model, old, new, new_type, *collations)  # type: ignore[misc]

    def _field_indexes_sql(self, model: Any, field: Any) -> Any:
        """A B-tree refuses a value of more than 2,700 bytes. This kind of index takes any."""
        if field.db_index and not field.unique and (field.max_length or 0) >= _OPEN_ENDED:
            # It cannot tell equal values apart, so each search would go through all the empty ones.
            filled = f"{self.quote_name(field.column)} <> ''" if field.blank else None
            create = self._create_index_sql  # type: ignore[attr-defined]
            return [create(model, fields=[field], using=" USING spgist", condition=filled)]
        return super()._field_indexes_sql(model, field)  # type: ignore[misc]

    def _create_like_index_sql(self, model: Any, field: Any) -> None:
        """In this collation, a column's ordinary index serves LIKE too."""


class Operations(operations.DatabaseOperations):
    def adapt_json_value(self, value: Any, encoder: Any) -> str:
        return json.dumps(value, cls=encoder)


class TextDumper(StrDumperUnknown):
    """PostgreSQL's text cannot hold a NUL, which any address or file may bring."""

    def dump(self, text: str) -> bytes:
        return text.replace("\0", "\ufffd").encode()


class DatabaseWrapper(base.DatabaseWrapper):
    SchemaEditorClass = SchemaEditor
    ops_class = Operations
    # Forms check lengths. JSON is text because jsonb would reorder its keys, so no query can look inside it.
    data_types = base.DatabaseWrapper.data_types | dict.fromkeys(["CharField", "JSONField"], "text")

    def get_new_connection(self, conn_params: Any) -> Any:
        opened = super().get_new_connection(conn_params | {"client_encoding": "UTF8"})
        opened.adapters.register_dumper(str, TextDumper)
        return opened

    def init_connection_state(self) -> None:
        """PgBouncer refuses settings among the start-up parameters. Those in DATABASE_URL take the place of ours."""
        super().init_connection_state()
        if "options" not in self.settings_dict["OPTIONS"]:
            with self.wrap_database_errors:
                self.connection.execute(_PLANNING)

    def chunked_cursor(self) -> Any:
        """Outside a transaction, a pooler may send the next fetch to a session that lacks the server's cursor."""
        if self.connection and self.connection.info.transaction_status == psycopg.pq.TransactionStatus.INTRANS:
            return super().chunked_cursor()
        return self.cursor()

    def binary_cursor(self) -> CursorWrapper:
        """Django's own cursors get every value as text."""
        self.close_if_health_check_failed()
        self.ensure_connection()
        with self.wrap_database_errors:
            cursor: Any = psycopg.Cursor(self.connection)
        cursor.format = psycopg.pq.Format.BINARY
        return self.make_debug_cursor(cursor) if self.queries_logged else self.make_cursor(cursor)

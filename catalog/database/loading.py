"""Storing many rows."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from django.db import connection
from django.db.models import Model

from catalog.batching import batches

# Fewer records than this change no plan that matters.
_MANY = 1000


def insert_rows(
    model: type[Model],
    columns: Sequence[str],
    rows: Iterable[Sequence[object]],
    *,
    skip_repeats: bool = False,
    return_keys: bool = False,
) -> list[int]:
    """For plain values in great numbers, where a model instance for each would take most of the time.

    With `skip_repeats`, a row that a unique constraint refuses is left out. With `return_keys`, the result is the keys
    that the database gave to the stored rows, in the order of the rows. Without it, the result is empty.
    """
    # They may come from a query, which cannot run during the insert.
    ready: list[Sequence[Any]] = list(rows)
    if not ready:
        return []
    quote = connection.ops.quote_name
    target = f"{model._meta.db_table} ({', '.join(map(quote, columns))})"
    clauses = []
    if skip_repeats:
        clauses.append("ON CONFLICT DO NOTHING")
    if return_keys:
        clauses.append(f"RETURNING {quote(str(model._meta.pk.column))}")
    if connection.vendor == "postgresql" and not clauses:
        _copy(target, ready)
        return []
    keys: list[int] = []
    placeholders = f"({', '.join(['%s'] * len(columns))})"
    with connection.cursor() as cursor:
        # Many rows to a statement, because SQLite writes out a word index at the end of each.
        for some in batches(ready):
            values = ", ".join([placeholders] * len(some))
            cursor.execute(f"INSERT INTO {target} VALUES {values} {' '.join(clauses)}", list(chain.from_iterable(some)))
            if return_keys:
                keys.extend(key for (key,) in cursor.fetchall())
    # Keys rise from row to row, but SQLite does not promise to report them in that order.
    return sorted(keys)


def _copy(target: str, rows: list[Sequence[object]]) -> None:
    """PostgreSQL's quickest way, which can neither skip a row nor report its key."""
    with (
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        cursor.copy(f"COPY {target} FROM STDIN") as copy,
    ):
        for row in rows:
            copy.write_row(row)


def refresh_statistics(records_stored: int) -> None:
    """Until it gets round to this by itself, PostgreSQL plans its queries for the tables as they were."""
    if connection.vendor == "postgresql" and records_stored >= _MANY:
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")

"""Plain SQL for the steps in which the ORM would take longer than the database."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db import connection
from django.db.models import Model, QuerySet, Value
from django.db.models.expressions import RawSQL

from catalog.batching import batches

# For a bare True, Django writes no comparison, and SQLite then uses no index.
INDEXED_TRUE, INDEXED_FALSE = Value(True), Value(False)


def listed(numbers: Iterable[int]) -> RawSQL | list[int]:
    """For an `in` lookup. With no numbers, Django spares the query."""
    return RawSQL(text, ()) if (text := _joined(numbers)) else []


def in_chunks(rows: QuerySet[Any, Any]) -> Iterator[list[tuple[Any, ...]]]:
    """The rows of a `values_list` as the database gives them, unconverted."""
    with connection.cursor() as cursor:
        cursor.execute(*rows.query.sql_with_params())
        while some := cursor.fetchmany(2000):
            yield some


def delete(rows: QuerySet[Any]) -> None:
    """Without asking each table whether it refers to them, which the database checks in any case."""
    numbers, parameters = rows.values("pk").query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {rows.model._meta.db_table} WHERE id IN ({numbers})", parameters)


def update(model: type[Model], rows: Sequence[Mapping[str, Any]]) -> None:
    """Each row has its `id` and the same other columns. It puts many in a statement."""
    table, types = model._meta.db_table, {one.column: one.cast_db_type(connection) for one in model._meta.fields}
    with connection.cursor() as cursor:
        for some in batches(rows, 100):
            names, others = ", ".join(some[0]), ", ".join(name for name in some[0] if name != "id")
            places = f"({', '.join(f'CAST(%s AS {types[name]})' for name in some[0])})"
            cursor.execute(
                f"WITH given ({names}) AS (VALUES {', '.join([places] * len(some))}) "
                f"UPDATE {table} SET ({others}) = (SELECT {others} FROM given WHERE given.id = {table}.id) "
                f"WHERE id IN ({_joined(row['id'] for row in some)})",
                [value for row in some for value in row.values()],
            )


def _joined(numbers: Iterable[int]) -> str:
    return ",".join(map("{:d}".format, numbers))

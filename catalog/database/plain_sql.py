"""Plain SQL for the steps in which the ORM would take longer than the database."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection
from django.db.models import Model
from django.db.models.expressions import RawSQL

from catalog.batching import batches


def listed(numbers: Iterable[int]) -> RawSQL:
    """For an `in` lookup."""
    return RawSQL(",".join(map("{:d}".format, numbers)) or "NULL", ())


def insert(model: type[Model], columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Many rows to a statement, because the full-text index is written out at the end of each. Repeats are skipped."""
    start = f"INSERT INTO {model._meta.db_table} ({', '.join(map(connection.ops.quote_name, columns))}) VALUES "
    places = f"({', '.join(['%s'] * len(columns))})"
    with connection.cursor() as cursor:
        for some in batches(rows):
            statement = f"{start}{', '.join([places] * len(some))} ON CONFLICT DO NOTHING"
            cursor.execute(statement, [value for row in some for value in row])


def append(model: type[Model], columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[int]:
    """Inserts new rows and gives their numbers. Nobody else may be writing the table."""
    insert(model, columns, rows)
    return list(model._base_manager.order_by("-pk").values_list("pk", flat=True)[: len(rows)])[::-1]

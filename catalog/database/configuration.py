"""Which database to use."""

import secrets
from functools import cache
from pathlib import Path
from typing import Any

import dj_database_url
from django.db import connection, transaction
lazy from psycopg import IsolationLevel

from catalog.errors import PartbookError

WAIT_SECONDS = 30


def sqlite(path: Path) -> dict[str, Any]:
    return {
        "ENGINE": "catalog.database.sqlite",
        "NAME": path,
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            # Writers queue for the lock at BEGIN; taken later, it would fail at once with "database is locked".
            "transaction_mode": "IMMEDIATE",
            "timeout": WAIT_SECONDS,
            # FULL puts each acknowledged save on the disk, even if the power fails.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
        },
    }


def postgresql(url: str) -> dict[str, Any]:
    try:
        given = dj_database_url.parse(url, conn_max_age=None, conn_health_checks=True)
    except ValueError:
        given = {}
    if "postgresql" not in given.get("ENGINE", "") or not given["NAME"]:
        raise SystemExit("DATABASE_URL must look like postgresql://user:password@host:5432/name, or be unset.")
    # What is read after waiting for a lock must be what its holder left, whatever the server's own default is.
    isolation = IsolationLevel.READ_COMMITTED
    options = {"connect_timeout": 5, "application_name": "partbook", "isolation_level": isolation}
    return {**given, "ENGINE": "catalog.database.postgresql", "OPTIONS": options | given.get("OPTIONS", {})}


@cache
def shared_secret_key() -> str:
    """Kept in PostgreSQL, so that each machine knows the others' sign-ins. No model has it, so no backup does."""
    with transaction.atomic(), connection.cursor() as cursor:
        # Two that make the table at once would clash, in spite of IF NOT EXISTS. The settings load this module,
        # so it does without `locks`, which needs them.
        cursor.execute("SELECT pg_advisory_xact_lock(2, 0)")
        cursor.execute("CREATE TABLE IF NOT EXISTS partbook_secret (one int PRIMARY KEY, key text NOT NULL)")
        cursor.execute("INSERT INTO partbook_secret VALUES (1, %s) ON CONFLICT DO NOTHING", [secrets.token_urlsafe(50)])
        cursor.execute("SELECT key FROM partbook_secret")
        return str(cursor.fetchone()[0])


def location() -> str:
    """Where the catalogue is, in words for a message, without a password."""
    given = connection.settings_dict
    if connection.vendor == "sqlite":
        return str(Path(given["NAME"]).parent)
    return f"the database {given['NAME']} on {given['HOST'] or 'this machine'}"


def require_utf8() -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SHOW server_encoding")
            if (encoding := cursor.fetchone()[0]) != "UTF8":
                raise PartbookError(
                    f"The database's encoding is {encoding}, and Partbook needs UTF8. "
                    "Make one with: createdb --encoding UTF8 --locale C --template template0 NAME"
                )

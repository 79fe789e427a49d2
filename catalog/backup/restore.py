"""A backup is loaded into a scratch database and upgraded there. Only a whole, sound result becomes the catalogue."""

import json
import sqlite3
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, IntegrityError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from catalog.accounts.models import User
from catalog.backup.archive import FORMAT, MANIFEST, models_at, own_migrations, unknown_migrations
from catalog.batching import batches
from catalog.database.configuration import location, require_utf8, sqlite
from catalog.database.loading import refresh_statistics
from catalog.database.presence import has_rows
from catalog.errors import PartbookError
from catalog.jobs.control import settle_restored
from catalog.records.models import Agent, Resource

_SCRATCH = "restoring"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, NotImplementedError, RuntimeError)


def restore_backup(path: Path) -> None:
    if not path.is_file():
        raise PartbookError(f"There is no file {path}.")
    _refuse_unless_empty()
    with _scratch_database() as scratch:
        try:
            with zipfile.ZipFile(path) as archive:
                _load(archive)
        except (*_DAMAGE, IntegrityError, ValidationError) as error:
            raise PartbookError(
                f"{path} is damaged, or is not a Partbook backup: {error}. Nothing was changed."
            ) from error
        executor = MigrationExecutor(connections[_SCRATCH])
        executor.migrate(executor.loader.graph.leaf_nodes())
        settle_restored(_SCRATCH)
        _refuse_unless_empty()
        if connection.vendor == "sqlite":
            _copy_file(scratch)
        else:
            _copy_tables()


def _copy_file(scratch: Path) -> None:
    settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
    connection.ensure_connection()
    with closing(sqlite3.connect(scratch)) as source:
        source.backup(connection.connection)


def _copy_tables() -> None:
    require_utf8()
    call_command("migrate", verbosity=0)
    models = models_at(own_migrations(MigrationLoader(connection).applied_migrations))
    with transaction.atomic(), connection.cursor() as cursor:
        # A catalogue that was only started already has its profile and its shipped terms.
        for statement in connection.ops.sql_flush(no_style(), [model._meta.db_table for model in models]):
            cursor.execute(statement)
        for model in models:
            _insert(model, model._base_manager.using(_SCRATCH).order_by("pk").iterator(), DEFAULT_DB_ALIAS)
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
    refresh_statistics(Resource.objects.count())


def _refuse_unless_empty() -> None:
    if has_rows(Resource, Agent, User):
        raise PartbookError(
            f"The catalogue in {location()} is not empty: it has records or accounts. Nothing was changed. "
            "Restore into a new folder (PARTBOOK_DATA) or database (DATABASE_URL)."
        )


@contextmanager
def _scratch_database() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="partbook-restore-") as folder:
        path = Path(folder, "catalogue.sqlite3")
        unhurried = {"OPTIONS": {"init_command": "PRAGMA synchronous=OFF"}}
        connections.settings[_SCRATCH] = connection.settings_dict | sqlite(path) | unhurried
        try:
            yield path
        finally:
            connections[_SCRATCH].close()
            del connections[_SCRATCH], connections.settings[_SCRATCH]


def _load(archive: zipfile.ZipFile) -> None:
    manifest = json.loads(archive.read(MANIFEST))
    migrations = [(app, name) for app, name in manifest["migrations"]]
    if manifest["format"] > FORMAT or unknown_migrations(migrations):
        raise PartbookError(f"This backup was made by a newer Partbook ({manifest['partbook']}). Upgrade this one.")
    if not migrations:
        raise ValueError("it holds no catalogue")
    # They are sorted, so this keeps each app's last.
    MigrationExecutor(connections[_SCRATCH]).migrate(list(dict(migrations).items()))
    with transaction.atomic(_SCRATCH):
        for model in models_at(migrations):
            _load_table(archive, model, manifest["tables"][model._meta.label_lower])


def _load_table(archive: zipfile.ZipFile, model: type[Model], table: dict[str, Any]) -> None:
    with archive.open(f"{model._meta.label_lower}.jsonl") as lines:
        rows = (model(**dict(zip(table["columns"], json.loads(line), strict=True))) for line in lines)
        _insert(model, rows, _SCRATCH)
    if model._base_manager.using(_SCRATCH).count() != table["rows"]:
        raise ValueError(f"{model._meta.label_lower} should have {table['rows']} rows")


def _insert(model: type[Model], rows: Iterator[Model], database: str) -> None:
    for batch in batches(rows):
        model._base_manager.using(database).bulk_create(batch)

"""A backup is a zip file: each table as lines of JSON, and a manifest that names the migrations that shaped them."""

import json
import zipfile
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Any

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from catalog import __version__
from catalog.database.read_snapshot import read_snapshot
from catalog.output_file import replacing

FORMAT = 1
MANIFEST = "partbook-backup.json"
# Sign-ins and failed attempts are left out; Django makes its other tables again by itself.
_OUTSIDE_APPS = {"auth", "axes", "contenttypes", "sessions"}
# They are soon made again, so they are backed up without their rows.
_CACHES = {"discovery.storedindex", "discovery.indexpart", "jobs.worker"}

Migration = tuple[str, str]


def write_backup(path: Path) -> None:
    # Only its owner may read it, since it holds drafts and password hashes.
    with (
        replacing(path, 0o600) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive,
        read_snapshot(),
    ):
        migrations = own_migrations(MigrationLoader(connection).applied_migrations)
        tables = {model._meta.label_lower: _write_table(archive, model) for model in models_at(migrations)}
        manifest = {"format": FORMAT, "partbook": __version__, "migrations": migrations, "tables": tables}
        archive.writestr(MANIFEST, json.dumps(manifest, indent=1))


def holds_records(path: Path) -> bool:
    """Whether the file is a backup with at least one record."""
    if not path.is_file():
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.getinfo("records.resource.jsonl").file_size > 0
    except zipfile.BadZipFile, KeyError:
        return False


def own_migrations(migrations: Iterable[Migration]) -> list[Migration]:
    return sorted(migration for migration in migrations if migration[0] not in _OUTSIDE_APPS)


def unknown_migrations(migrations: Iterable[Migration]) -> set[Migration]:
    return set(own_migrations(migrations)) - set(MigrationLoader(None).disk_migrations)


def models_at(migrations: list[Migration]) -> list[type[Model]]:
    """The models as those migrations left them, which before an upgrade are not the ones in the code."""
    if not migrations:
        return []
    apps = MigrationLoader(None).graph.make_state(nodes=migrations).apps
    return [model for model in apps.get_models(include_auto_created=True) if model._meta.app_label not in _OUTSIDE_APPS]


def _write_table(archive: zipfile.ZipFile, model: type[Model]) -> dict[str, Any]:
    columns = [field.attname for field in model._meta.concrete_fields]
    encode, rows = json.JSONEncoder(default=str, ensure_ascii=False).encode, 0
    kept = model._base_manager.none() if model._meta.label_lower in _CACHES else model._base_manager.all()
    stored: Any = kept.order_by("pk").values_list(*columns).iterator()
    # If writing fails, PostgreSQL's cursor must be closed before the snapshot ends.
    with closing(stored), archive.open(f"{model._meta.label_lower}.jsonl", "w", force_zip64=True) as entry:
        for row in stored:
            entry.write(encode(row).encode() + b"\n")
            rows += 1
    return {"columns": columns, "rows": rows}

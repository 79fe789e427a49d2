"""Making the catalogue ready for use, which every command does first."""

import sys

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from catalog.backup.archive import unknown_migrations, write_backup
from catalog.database.configuration import location, require_utf8
from catalog.database.locks import exclusively
from catalog.errors import PartbookError
from catalog.schema.install import install_profile
from catalog.search.indexing import index_is_current
from vocab_cache.shipped import install_shipped_terms
lazy from catalog.site.rebuild import rebuild_derived


def prepare_catalogue() -> None:
    settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
    # Two commands may start at once on a new or outdated catalogue.
    with exclusively("prepare"):
        _migrate()
        install_profile()
        install_shipped_terms()
        if not index_is_current():
            rebuild_derived()


def _migrate() -> None:
    executor = MigrationExecutor(connection)
    applied = executor.loader.applied_migrations
    if unknown_migrations(applied):
        raise PartbookError(f"The catalogue in {location()} was made by a newer Partbook. Upgrade this one.")
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    if applied:
        folder = settings.DATA_DIR / "backups"
        folder.mkdir(exist_ok=True)
        path = folder / f"before-upgrade-{timezone.now():%Y%m%d-%H%M%S}.zip"
        write_backup(path)
        print(f"Upgrading the catalogue. It was first backed up to {path}", file=sys.stderr)
    require_utf8()
    call_command("migrate", verbosity=0)

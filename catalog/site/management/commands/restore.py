from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from catalog.backup.restore import restore_backup
from catalog.records.followers import catch_up
from catalog.search.stored_index import store_index_if_due
from catalog.site.catalogue import prepare_catalogue
from catalog.site.command import PartbookCommand


class Command(PartbookCommand):
    help = "Fills an empty catalogue from a backup."
    # It must refuse before anything is created or upgraded.
    needs_catalogue = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        restore_backup(file)
        prepare_catalogue()
        catch_up()
        store_index_if_due()
        self.say(f"Restored from {file}")

import signal
from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from catalog.accounts.models import User
from catalog.backup.archive import holds_records, write_backup
from catalog.database.configuration import location
from catalog.errors import PartbookError
from catalog.records.models import Resource
from catalog.schema.description import Level
from catalog.site.absence import absence, lack_of_records
from catalog.site.catalogue import prepare_catalogue
from catalog.site.command import PartbookCommand


class Command(PartbookCommand):
    help = "Writes the whole catalogue to one file. The server may keep running."
    # It must refuse before anything is created.
    needs_catalogue = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        if reason := absence():
            raise PartbookError(f"{reason} Nothing was backed up.")
        # A record's row is never deleted, so this cannot be the catalogue that the file came from.
        if (reason := lack_of_records()) and holds_records(file):
            raise PartbookError(f"{reason} {file} is a backup that has some, and was left as it is.")
        prepare_catalogue()
        self.warn(reason)
        # Like Ctrl+C, being asked to stop then leaves no partial file.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        counts = _counts()
        write_backup(file)
        self.say(f"Backed up the catalogue in {location()} to {file}\n{counts}")


def _counts() -> str:
    works, editions, copies = (Resource.objects.live().filter(level=level).count() for level in Level)
    return f"Works: {works:,}. Editions: {editions:,}. Copies: {copies:,}. Accounts: {User.objects.count():,}."

from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser
from django.utils import timezone

from catalog.database.locks import Busy, exclusively
from catalog.jobs.attempts import in_the_foreground
from catalog.reference.jobs import DownloadWorks
from catalog.reference.models import Source
from catalog.reference.status import status_of
from catalog.site.absence import absence
from catalog.site.command import PartbookCommand
from vocab_cache.sync import refuse_offline
lazy from catalog.reference.loading import Loaded, load_file

_MOST_DAMAGED_SHOWN = 10


class Command(PartbookCommand):
    help = "Fills the lists of works that title pages are compared with, and reports on them."

    def add_arguments(self, parser: CommandParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        actions.add_parser("sync", help="download Open Opus's list of works")
        load = actions.add_parser("load", help="load Open Opus's dump, or MARC authority records")
        load.add_argument("file", type=Path, help="the dump as JSON, or MARC in any container; gzipped or not")
        actions.add_parser("status", help="show what is loaded")

    def handle(self, *args: Any, action: str, **options: Any) -> None:
        if action == "sync":
            self.report(self.sync())
        elif action == "load":
            self.report(load_file(options["file"]))
        else:
            self.status()

    def sync(self) -> Loaded:
        refuse_offline()
        try:
            with exclusively(DownloadWorks.lane, wait=False):
                download = DownloadWorks(DownloadWorks.enqueue_once(None))
                with in_the_foreground(download.job):
                    return download.download()
        except Busy:
            raise CommandError("A download of the list of works is already running.") from None

    def report(self, loaded: Loaded) -> None:
        self.say(f"{loaded.source}: {_counts(loaded.works, loaded.composers)}.")
        if loaded.left_out:
            self.say(f"Left out: {loaded.left_out:,}, such as arrangements, excerpts and collections.")
        for damaged in loaded.damaged[:_MOST_DAMAGED_SHOWN]:
            self.warn(f"Record {damaged.position}: {damaged.cause}")
        if len(loaded.damaged) > _MOST_DAMAGED_SHOWN:
            self.warn(f"{len(loaded.damaged):,} records in all could not be read.")

    def status(self) -> None:
        self.warn(absence())
        for status in map(status_of, Source):
            state = "not loaded"
            if status.loaded_at:
                state = f"{_counts(status.works, status.composers)}, loaded {timezone.localdate(status.loaded_at)}"
            self.stdout.write(f"{status.source}: {state}")
        if (job := DownloadWorks.latest()) and job.error:
            self.stdout.write(f"The last sync failed. {job.error}")


def _counts(works: int, composers: int) -> str:
    return f"{works:,} work{'s' * (works != 1)} by {composers:,} composer{'s' * (composers != 1)}"

from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from catalog.database.locks import exclusively, is_free
from catalog.errors import PartbookError
from catalog.formats.detecting import check_encoding, open_records
from catalog.importing.columns import remembered
from catalog.importing.jobs import import_in_foreground
from catalog.importing.models import IMPORT_LOCK, Import
from catalog.importing.report import Report
from catalog.importing.running import file_digest, try_file
from catalog.importing.uploads import survey_file
from catalog.jobs.process import lower_priority
from catalog.schema.models import current_profile
from catalog.search.stored_index import store_index_if_due
from catalog.site.command import PartbookCommand
from catalog.site.reporting import progress_bar, report_lines


class Command(PartbookCommand):
    help = "Imports files of MARC 21, UNIMARC, BIBFRAME, CSV or xlsx records, as drafts."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--publish", action="store_true", help="publish the records at once")
        parser.add_argument("--dry-run", action="store_true", help="report what would happen, and store nothing")
        parser.add_argument("--encoding", default="", metavar="E", help="such as iso-8859-7 or windows-1251")

    def handle(self, *args: Any, files: list[Path], publish: bool, dry_run: bool, **options: Any) -> None:
        check_encoding(options["encoding"])
        lower_priority()
        failures = []
        for path in files:
            name = path.name.encode(errors="replace").decode()[:255]
            run = Import(name=name, encoding=options["encoding"], publish=publish, state=Import.State.RUNNING)
            try:
                self._recall_columns(run, path)
                report = self._try(run, path) if dry_run else self._import(run, path)
            except PartbookError as error:
                failures.append(f"{path}: {error}")
            else:
                self.say("\n".join(report_lines(name, report)))
        if dry_run:
            self.say("This was a dry run. Nothing was stored.")
        else:
            store_index_if_due()
        if failures:
            raise PartbookError("\n".join(failures))

    def _recall_columns(self, run: Import, path: Path) -> None:
        # A pipe can be read only once.
        if not path.is_file() or not Import.objects.filter(headers__isnull=False).exists():
            return
        with open_records(path) as file:
            if not file.is_spreadsheet:
                return
        survey = survey_file(path, run)
        earlier = remembered(survey, run, current_profile(), imported_only=True)
        if earlier and earlier.columns != survey.guesses:
            run.columns = earlier.columns
            self.say(f"The columns of {run.name} are matched as they were on the import page, for {earlier.run.name}.")

    def _try(self, run: Import, path: Path) -> Report:
        with progress_bar(run.name) as tell:
            return try_file(run, path, tell)

    def _import(self, run: Import, path: Path) -> Report:
        if not is_free(IMPORT_LOCK):
            self.say("Waiting for another import to finish.")
        with exclusively(IMPORT_LOCK), progress_bar(run.name) as tell:
            run.digest = file_digest(path)
            alike = {name: getattr(run, name) for name in ("digest", "encoding", "publish", "upload", "undone_at")}
            unfinished = Import.objects.filter(state__in=[Import.State.RUNNING, Import.State.FAILED], **alike)
            if interrupted := unfinished.exclude(digest="").last():
                self.say(f"Finishing the import of {run.name} that was interrupted.")
                interrupted.advance(state=Import.State.RUNNING)
            return import_in_foreground(interrupted or run, path, tell)

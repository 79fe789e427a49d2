from pathlib import Path
from typing import Any

from django.core.management import CommandError, CommandParser
from django.utils import timezone
from rich import progress as bars
from rich.console import Console

from catalog.database.locks import Busy, exclusively, is_free
from catalog.jobs.attempts import in_the_foreground
from catalog.site.absence import absence
from catalog.site.command import PartbookCommand
from vocab_cache.jobs import DownloadVocabularies
from vocab_cache.loading import Loaded, load_file
from vocab_cache.shipped import install_shipped_terms
from vocab_cache.status import vocabulary_status
from vocab_cache.sync import Progress, refuse_offline


class Command(PartbookCommand):
    help = "Fills the cache of terms from the Library of Congress or from a file, and reports on it."

    def add_arguments(self, parser: CommandParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        actions.add_parser("sync", help="download LCMPT, LCGFT, the MARC organisation codes and LC's small lists")
        load = actions.add_parser("load", help="load a SKOS or MADS file")
        load.add_argument("file", type=Path, help="Turtle, RDF/XML, N-Triples or JSON-LD, gzipped or not")
        load.add_argument("--list", default="", metavar="KEY", help="the list that should offer its terms")
        actions.add_parser("status", help="show what is cached, and the headings that changed or were withdrawn")

    def handle(self, *args: Any, action: str, **options: Any) -> None:
        install_shipped_terms()
        if action == "sync":
            refuse_offline()
            try:
                with exclusively(DownloadVocabularies.lane, wait=False):
                    self.sync()
            except Busy:
                raise CommandError("A download of the vocabularies is already running.") from None
        elif action == "load":
            for loaded in load_file(options["file"], options["list"]):
                self.say(_summary(loaded))
        else:
            self.status()

    def sync(self) -> None:
        console = Console(stderr=True)
        columns = bars.BarColumn(), bars.MofNCompleteColumn(), bars.TextColumn("{task.description}")
        with bars.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task("")

            def report(progress: Progress, loaded: Loaded | None) -> None:
                bar.update(task, completed=progress.done, total=progress.total, description=progress.current)
                if loaded:
                    line = f"[{progress.done + 1}/{progress.total}] {_summary(loaded)}"
                    if console.is_terminal:
                        console.out(line, highlight=False)
                    else:
                        self.say(line)

            download = DownloadVocabularies(DownloadVocabularies.enqueue_once(None))
            try:
                with in_the_foreground(download.job):
                    download.run(report)
            finally:
                for title, reason in download.progress.failures.items():
                    self.say(f"{title}: {reason}")

    def status(self) -> None:
        self.warn(absence())
        status, write = vocabulary_status(), self.stdout.write
        width = max(len(each.title) for each in status.vocabularies)
        for each in status.vocabularies:
            state = "not downloaded" if each.can_sync else ""
            if each.loaded_at:
                state = f"{'downloaded' if each.is_complete else 'loaded'} {timezone.localdate(each.loaded_at)}"
            write(f"{each.title:{width}}  {each.count:>7,}  {state}".rstrip())
        write(f"\nChanged headings: {len(status.changed)}")
        for term in status.changed:
            write(f"  {term.former_label} → {term.label}  <{term.uri}>")
        write(f"Withdrawn headings: {len(status.withdrawn)}")
        for withdrawal in status.withdrawn:
            advice = f"; use {' or '.join(withdrawal.replacements)}" if withdrawal.replacements else ""
            write(f"  {withdrawal.term.label}{advice}  <{withdrawal.term.uri}>")
        if job := DownloadVocabularies.latest():
            self.last_sync(DownloadVocabularies(job))

    def last_sync(self, download: DownloadVocabularies) -> None:
        progress, write = download.progress, self.stdout.write
        if progress.done < progress.total:
            state = "was interrupted" if is_free(download.lane) else "is running"
            write(f"A sync {state}: {progress.done} of {progress.total} vocabularies done.")
        for title, reason in progress.failures.items():
            write(f"Not downloaded by the last sync: {title}. {reason}")


def _summary(loaded: Loaded) -> str:
    changes = loaded.changes
    counts = {
        "new": changes.added,
        "changed": changes.renamed,
        "withdrawn": changes.withdrawn,
        "linked to local terms": loaded.linked,
    }
    details = [f"{count:,} {what}" for what, count in counts.items() if count]
    return f"{loaded.title}: " + ", ".join([f"{loaded.count:,} term{'s' * (loaded.count != 1)}", *details])

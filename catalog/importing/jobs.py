"""The steps of an import that take long: reading the file, storing it, and undoing that."""

from pathlib import Path
from typing import ClassVar

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.errors import PartbookError
from catalog.importing import pieces
from catalog.importing.models import IMPORT_LOCK, Import
from catalog.importing.report import Report
from catalog.importing.running import Progress, import_file, try_file
from catalog.importing.undoing import undo
from catalog.jobs.attempts import in_the_foreground
from catalog.jobs.kinds import JobKind
from catalog.jobs.models import Job
from catalog.jobs.models import State as JobState

State = Import.State


class Step(JobKind):
    lane = IMPORT_LOCK
    # The import's state for as long as the step is unfinished.
    state: ClassVar[State]

    @classmethod
    def enqueue_for(cls, run: Import, author: User | None, **arguments: object) -> Job:
        return cls.enqueue(author, run.job_subject, name=run.name, **arguments)

    @property
    def address(self) -> str:
        number = self._imports().values_list("pk", flat=True).first()
        return reverse("importing:import", args=[number]) if number else ""

    def is_managed_by(self, user: User) -> bool:
        run = self._imports().defer("report").first()
        return run.is_managed_by(user) if run else user.is_supervisor

    def is_still_wanted(self) -> bool:
        run = self._imports().defer("report").filter(state=State.FAILED).first()
        return run is not None and run.job == self.job

    def on_stop(self) -> None:
        if not Job.objects.filter(subject=self.job.subject, pk__gt=self.job.pk).exists():
            self._imports().filter(state=self.state).update(state=State.FAILED)

    def on_retry(self) -> None:
        if not self._imports().filter(state=State.FAILED).update(state=self.state):
            raise PartbookError(_("This job cannot be tried again, since things have moved on."))

    def _imports(self) -> QuerySet[Import]:
        """Its own, or none: a file may have been discarded."""
        return Import.objects.filter(pk=self.job.subject.removeprefix("import ") or 0)


class ReadFile(Step):
    name = "read file"
    state = State.CHECKING

    @property
    def title(self) -> str:
        return _("Preview of %(name)s") % self.arguments

    def run(self) -> None:
        if run := self._imports().filter(state=self.state).first():
            with pieces.as_file(pieces.content(run.upload)) as path:
                report = try_file(run, path, self.tell)
            run.advance(state=State.READY, report=report.to_json())


class ImportUpload(Step):
    name = "import"
    state = State.RUNNING

    @property
    def title(self) -> str:
        return _("Import of %(name)s") % self.arguments

    def run(self) -> None:
        run = self._imports().get()
        if run.state == self.state:
            with pieces.as_file(pieces.content(run.upload)) as path:
                import_file(run, path, self.tell)
        if run.state == State.DONE:
            run.drop_upload()


class ImportByCommand(ImportUpload):
    """The command does the work, since only it has the file. A worker gets the job only if the command died."""

    name = "import command"

    def run(self) -> None:
        if not self._imports().filter(state=State.DONE).exists():
            raise PartbookError(_("The command was interrupted. Give the same command again to finish the import."))

    def is_still_wanted(self) -> bool:
        return False


class UndoImport(Step):
    name = "undo import"
    state = State.UNDOING

    @property
    def title(self) -> str:
        return _("Undoing the import of %(name)s") % self.arguments

    def run(self) -> None:
        run = self._imports().get()
        if run.state == self.state:
            undo(run, self.tell)
        run.drop_upload()

    def on_stop(self) -> None:
        """A finished import stays so if its undoing never began."""
        if self.arguments.get("was_finished") and not self.job.attempts:
            self._imports().filter(state=self.state).update(state=State.DONE, undone_at=None, undone_by=None)
        else:
            super().on_stop()


def import_in_foreground(run: Import, path: Path, show: Progress) -> Report:
    """For the command, which holds the import lock. Staff see its progress as a job's, and can cancel it."""
    step = ImportByCommand(run.job or ImportByCommand.enqueue_for(run, None))

    def tell(share: float) -> None:
        if step.job.subject != run.job_subject:
            step.job.advance(subject=run.job_subject)
        show(share)
        step.tell(share)

    try:
        with in_the_foreground(step.job):
            return import_file(run, path, tell)
    except PartbookError:
        # A file that could not be read is a matter for the terminal alone.
        Job.objects.filter(pk=step.job.pk, subject="", state=JobState.FAILED).delete()
        raise

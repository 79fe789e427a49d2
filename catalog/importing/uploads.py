"""An uploaded file's steps, each asked for by a person and done in the background."""

import logging
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django import db
from django.core.files.uploadedfile import UploadedFile
from django.utils import translation
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.database.faults import explain, is_outage
from catalog.database.locks import exclusively
from catalog.errors import PartbookError
from catalog.formats.detecting import MEGABYTE, open_records
from catalog.formats.spreadsheet.reading import Survey, survey
from catalog.importing import pieces
from catalog.importing.models import IMPORT_LOCK, Import
from catalog.importing.running import Progress, import_file, try_file
from catalog.importing.storing import Stopped
from catalog.importing.undoing import undo
from catalog.schema.models import current_profile

LARGEST_UPLOAD = 200 * MEGABYTE
State = Import.State


def too_large() -> str:
    message = _("A file to upload has at most %(limit)d MB. Compress it with gzip, or use the import command.")
    return message % {"limit": LARGEST_UPLOAD // MEGABYTE}


def receive(file: "UploadedFile[bytes]", encoding: str, author: User) -> Import:
    if (file.size or 0) > LARGEST_UPLOAD:
        raise PartbookError(too_large())
    run = Import(name=file.name or "", upload=secrets.token_hex(16), author=author, encoding=encoding)
    run.language = translation.get_language() or ""
    try:
        with pieces.as_file(file.chunks()) as path:
            with open_records(path) as records:
                run.state = State.MATCHING if records.is_spreadsheet else State.CHECKING
            if run.state == State.MATCHING:
                survey_file(path, run)
            pieces.keep(run.upload, path)
        run.save()
    except db.Error:
        # On a full disk, the room that they took is wanted at once.
        run.drop_upload()
        raise
    return run


def survey_of(run: Import) -> Survey:
    with pieces.as_file(pieces.content(run.upload)) as path:
        return survey_file(path, run)


def survey_file(path: Path, run: Import) -> Survey:
    with open_records(path) as records:
        return survey(records.file, current_profile(), run.encoding or None, run.has_headers)


def check_again(run: Import, **choices: object) -> None:
    """With another encoding or other columns. Once something is stored, they are settled."""
    if run.is_open_to_choices:
        is_matching = run.state == State.MATCHING and "columns" not in choices
        run.advance(state=run.state if is_matching else State.CHECKING, percent=0, failure="", report={}, **choices)


def say_whether_headed(run: Import, has_headers: bool) -> None:
    """The columns are then to be matched afresh."""
    if run.is_open_to_choices and run.is_spreadsheet:
        run.advance(state=State.MATCHING, has_headers=has_headers, columns=None, headers=None, failure="", report={})


def begin(run: Import, *, publish: bool) -> bool:
    """Says whether this started it. One that was stopped halfway carries on as it began."""
    if run.state == State.READY:
        return run.advance(state=State.RUNNING, percent=0, publish=publish)
    return run.can_carry_on and run.advance(state=State.RUNNING, percent=0, failure="")


def discard(run: Import) -> bool:
    if not (run.is_open_to_choices or run.state == State.CHECKING):
        return False
    if is_gone := bool(Import.objects.filter(pk=run.pk, state=run.state, started_at=None).delete()[0]):
        run.drop_upload()
    return is_gone


def do_step(number: int) -> None:
    """Reads, imports or undoes, whichever is due."""
    with exclusively(IMPORT_LOCK):
        if run := Import.objects.due().filter(pk=number).first():
            with translation.override(run.language or None), _noting_failure(run):
                _do(run, _progress_of(run))


def note_crash(run: Import) -> None:
    with translation.override(run.language or None):
        run.advance(state=State.FAILED, failure=_("It stopped unexpectedly. The server's log says why."))


def _do(run: Import, tell: Progress) -> None:
    if run.state == State.UNDOING:
        undo(run, tell)
    else:
        with pieces.as_file(pieces.content(run.upload)) as path:
            if run.state == State.CHECKING:
                report = try_file(run, path, tell)
                run.advance(state=State.READY, report=report.to_json())
                return
            import_file(run, path, tell)
    run.drop_upload()


def _progress_of(run: Import) -> Progress:
    def tell(share: float) -> None:
        if (percent := int(100 * share)) > run.percent and not run.advance(percent=percent):
            raise Stopped

    return tell


@contextmanager
def _noting_failure(run: Import) -> Iterator[None]:
    try:
        yield
    except PartbookError as error:
        run.advance(state=State.FAILED, failure=str(error))
    except (OSError, db.OperationalError) as error:
        if is_outage(error):
            raise
        logging.getLogger(__name__).warning("Import %d failed: %s", run.pk, error)
        run.advance(state=State.FAILED, failure=explain(error) or str(error))

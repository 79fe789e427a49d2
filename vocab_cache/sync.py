"""Downloads the vocabularies that are small enough to keep whole."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from io import BytesIO

from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from catalog.errors import PartbookError
from vocab_cache.downloads import DOWNLOAD_SECONDS, Downloader
from vocab_cache.errors import UnavailableError
from vocab_cache.loading import Loaded, load_download
from vocab_cache.models import SyncRun
from vocab_cache.status import vocabulary_status
from vocab_cache.vocabularies import Vocabulary, vocabularies

__all__ = ["Progress", "start_background_sync", "sync_progress", "sync_vocabularies", "vocabulary_status"]

logger = logging.getLogger(__name__)

# Longer than any one step, so a run that has been silent this long was killed.
SILENT_FOR = timedelta(seconds=DOWNLOAD_SECONDS + 60)


@dataclass(frozen=True)
class Progress:
    running: bool = False
    done: int = 0
    total: int = 0
    current: str = ""
    # Each vocabulary's title, and why it could not be downloaded.
    failures: dict[str, str] = field(default_factory=dict)
    interrupted: bool = False
    finished_at: datetime | None = None


def sync_progress() -> Progress:
    run = SyncRun.objects.last()
    if run is None:
        return Progress()
    running = run.finished_at is None and timezone.now() - run.alive_at < SILENT_FOR
    interrupted = not running and run.done < run.total
    current = run.current if running else ""
    return Progress(running, run.done, run.total, current, run.failures, interrupted, run.finished_at)


def start_background_sync() -> None:
    """Does nothing while a sync is running, here or in another process."""
    if run := _claim():
        thread = threading.Thread(target=_in_background, args=(run, translation.get_language()), daemon=True)
        transaction.on_commit(thread.start)


def sync_vocabularies(report: Callable[[Progress, Loaded | None], None] = lambda progress, loaded: None) -> Progress:
    """Syncs on this thread. `report` is called before each vocabulary, and after each that came in."""
    if settings.OFFLINE:
        raise UnavailableError(_("Partbook is set to work offline (PARTBOOK_OFFLINE)."))
    run = _claim()
    if run is None:
        raise PartbookError(_("A download of the vocabularies is already running."))
    _sync(run, report)
    return sync_progress()


def _downloadable() -> list[Vocabulary]:
    return [vocabulary for vocabulary in vocabularies().values() if vocabulary.downloads]


def _claim() -> SyncRun | None:
    with transaction.atomic():
        if sync_progress().running:
            return None
        SyncRun.objects.all().delete()
        return SyncRun.objects.create(started_at=timezone.now(), alive_at=timezone.now(), total=len(_downloadable()))


def _in_background(run: SyncRun, language: str) -> None:
    try:
        with translation.override(language):
            _sync(run, lambda progress, loaded: None)
    except Exception:
        logger.exception("The download of the vocabularies stopped")
    finally:
        connection.close()


def _sync(run: SyncRun, report: Callable[[Progress, Loaded | None], None]) -> None:
    def show_life() -> None:
        state = {name: getattr(run, name) for name in ("done", "current", "failures", "finished_at")}
        SyncRun.objects.filter(pk=run.pk).update(alive_at=timezone.now(), **state)

    downloader = Downloader(on_wait=show_life)
    try:
        for vocabulary in _downloadable():
            run.current = vocabulary.title
            show_life()
            report(sync_progress(), None)
            try:
                loaded = load_download(vocabulary, BytesIO(downloader.download(vocabulary)), show_life)
                report(sync_progress(), loaded)
            except PartbookError as error:
                run.failures[vocabulary.title] = str(error)
            run.done += 1
    finally:
        run.finished_at = timezone.now()
        show_life()

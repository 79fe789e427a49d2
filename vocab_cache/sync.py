"""Downloads the vocabularies that are small enough to keep whole."""

from collections.abc import Callable
from dataclasses import dataclass, field
from io import BytesIO

from django.conf import settings
from django.utils.translation import gettext as _

from catalog.errors import PartbookError
from catalog.jobs.kinds import Cancelled
from vocab_cache.downloads import Downloader
from vocab_cache.errors import UnavailableError
from vocab_cache.loading import Loaded, load_download
from vocab_cache.vocabularies import Vocabulary, vocabularies


@dataclass
class Progress:
    done: int = 0
    total: int = 0
    current: str = ""
    # Each vocabulary's title, and why it could not be downloaded.
    failures: dict[str, str] = field(default_factory=dict)


# Is called before each vocabulary, after each that came in, and at the end.
Report = Callable[[Progress, Loaded | None], None]


def refuse_offline() -> None:
    if settings.OFFLINE:
        raise UnavailableError(_("Partbook is set to work offline (PARTBOOK_OFFLINE)."))


def sync_vocabularies(
    report: Report = lambda progress, loaded: None, on_wait: Callable[[], None] = lambda: None
) -> Progress:
    """`on_wait` is called often, between transactions, and may stop the work by raising Cancelled."""
    refuse_offline()
    wanted = _downloadable()
    progress, downloader = Progress(total=len(wanted)), Downloader(on_wait)
    for vocabulary in wanted:
        progress.current = vocabulary.title
        report(progress, None)
        try:
            loaded = load_download(vocabulary, BytesIO(downloader.download(vocabulary)), on_wait)
            report(progress, loaded)
        except Cancelled:
            raise
        except PartbookError as error:
            progress.failures[vocabulary.title] = str(error)
        progress.done += 1
    progress.current = ""
    report(progress, None)
    return progress


def _downloadable() -> list[Vocabulary]:
    return [vocabulary for vocabulary in vocabularies().values() if vocabulary.downloads]

from dataclasses import asdict

from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.errors import PartbookError
from catalog.jobs.kinds import JobKind
from vocab_cache.loading import Loaded
from vocab_cache.sync import Progress, Report, sync_vocabularies


class DownloadVocabularies(JobKind):
    name = "vocabularies"
    lane = "vocabularies"

    @property
    def title(self) -> str:
        return _("Download of the vocabularies")

    @property
    def address(self) -> str:
        return reverse("administration:vocabularies")

    def is_open_to(self, user: User) -> bool:
        return user.is_administrator

    @property
    def progress(self) -> Progress:
        return Progress(**self.job.result)

    def run(self, report: Report = lambda progress, loaded: None) -> None:
        def note(progress: Progress, loaded: Loaded | None) -> None:
            self.job.advance(result=asdict(progress))
            report(progress, loaded)
            self._tell_progress()

        outcome = sync_vocabularies(note, self._tell_progress)
        if outcome.failures:
            message = _("%(failed)d of %(total)d vocabularies could not be downloaded, and stay as they were.")
            raise PartbookError(message % {"failed": len(outcome.failures), "total": outcome.total})

    def _tell_progress(self) -> None:
        self.tell(self.progress.done / self.progress.total)

import time

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.jobs.kinds import JobKind
from catalog.reference.open_opus import LARGEST_DUMP
from vocab_cache.downloads import DOWNLOAD_SECONDS
from vocab_cache.errors import UnavailableError
from vocab_cache.transport import Request, fetch
lazy from catalog.reference.loading import Loaded, load_dump


class DownloadWorks(JobKind):
    name = "reference"
    lane = "reference"

    @property
    def title(self) -> str:
        return _("Download of the list of works")

    @property
    def address(self) -> str:
        return reverse("administration:vocabularies")

    def is_open_to(self, user: User) -> bool:
        return user.is_administrator

    def run(self) -> None:
        self.download()

    def download(self) -> Loaded:
        if not settings.OPENOPUS_URL:
            raise UnavailableError(_("The service has no address."))
        request = Request("work/dump.json", max_bytes=LARGEST_DUMP)
        return load_dump(fetch(settings.OPENOPUS_URL, request, time.monotonic() + DOWNLOAD_SECONDS), self.tell)

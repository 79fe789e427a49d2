from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.jobs.kinds import JobKind
from catalog.jobs.models import Job, State
from catalog.title_pages.models import Pile, TitlePage
from catalog.title_pages.reading import finish, read_file


class _Reading(JobKind):
    @classmethod
    def subject_for(cls, number: int) -> str:
        return f"{cls.name} {number}"

    @classmethod
    def job_for(cls, number: int) -> Job | None:
        jobs = Job.objects.filter(subject=cls.subject_for(number)).order_by("pk")
        return jobs.unfinished().first() or jobs.last()

    def is_managed_by(self, user: User) -> bool:
        return user.is_supervisor or user.pk == self.job.author_id

    def _read(self, pages: QuerySet[TitlePage]) -> None:
        """More may come meanwhile."""
        done = 0
        while page := pages.filter(is_waiting=True).order_by("pk").first():
            for sent in page.files.filter(is_read=False).order_by("pk"):
                self.tell(done / max(1, done + pages.filter(files__is_read=False).count()))
                read_file(sent)
                done += 1
                self.job.advance(crashes=0)
            finish(page)


class ReadPictures(_Reading):
    name = "read_pictures"
    lane = "pictures"
    # Someone is standing there with the score.
    gives_way = False

    @property
    def title(self) -> str:
        return _("Reading a title page")

    @property
    def address(self) -> str:
        return reverse("title_pages:check", args=[self.arguments["number"]])

    def run(self) -> None:
        self._read(TitlePage.objects.filter(pk=self.arguments["number"]))


class SortPile(_Reading):
    name = "sort_pile"
    lane = "piles"

    @classmethod
    def make_sure_of(cls, pile: Pile, author: User) -> None:
        """A running job may have looked for the last time, so only one that has yet to start will do."""
        subject = cls.subject_for(pile.pk)
        if not Job.objects.filter(subject=subject, state=State.WAITING).exists():
            cls.enqueue(author, subject, number=pile.pk)

    @property
    def title(self) -> str:
        return _("Sorting pile %(number)d") % self.arguments

    @property
    def address(self) -> str:
        return reverse("title_pages:pile", args=[self.arguments["number"]])

    def run(self) -> None:
        self._read(TitlePage.objects.filter(pile=self.arguments["number"]))

"""A merge that changes many records is a job, and so is its undoing. Each is one transaction, done whole or not."""

from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.errors import PartbookError
from catalog.jobs.kinds import JobKind
from catalog.jobs.models import Job
from catalog.matching import deciding
from catalog.matching.apart import Thing, decision_between, refuse_against
from catalog.records.merges.merging import check_live
from catalog.records.models import Agent, MergeOrSplit, Reference, Resource
from catalog.records.people import Person

# A merge that changes more resources than this could keep its request waiting for seconds.
MOST_IN_A_REQUEST = 200
# The merge of a name rewrites no record, but only adds to the history of each.
MOST_USES_IN_A_REQUEST = 1000


def is_large_merge(other: Thing) -> bool:
    """`other` is the one that goes, whose editions or copies move and whose uses lead to the one that is kept."""
    if isinstance(other, Agent):
        return Person.of(other).named_in(public=False)[MOST_USES_IN_A_REQUEST:].exists()
    children = Resource.objects.filter(parent=other).count()
    linking = Reference.objects.filter(uri=other.path).values("source").distinct().count()
    return children + linking > MOST_IN_A_REQUEST


def is_large_to_undo(done: MergeOrSplit) -> bool:
    if len(done.steps.get("changes", ())) > MOST_IN_A_REQUEST:
        return True
    # Undoing a split merges its half back, and a merged name keeps its uses.
    [(_done, _kept, other)] = MergeOrSplit.with_both([done])
    return is_large_merge(other)


class Decision(JobKind):
    lane = "merge"
    can_stop_halfway = False
    gives_way = False

    def is_managed_by(self, user: User) -> bool:
        return user.is_supervisor

    @property
    def _author(self) -> User:
        assert self.job.author is not None
        return self.job.author


class Merge(Decision):
    name = "merge"

    @classmethod
    def enqueue_for(cls, kept: Thing, other: Thing, author: User) -> Job:
        """What can be refused at once is."""
        check_live(kept, other)
        refuse_against(decision_between(kept, other))
        subject = f"merge {kept.identifier} {other.identifier}"
        return cls.enqueue_once(author, subject, kept=str(kept), other=str(other))

    @property
    def title(self) -> str:
        return _("Merge of “%(other)s” into “%(kept)s”") % self.arguments

    @property
    def address(self) -> str:
        if number := self.job.result.get("merge"):
            return reverse("matching:merge_or_split", args=[number])
        return reverse("matching:pair", args=self._identifiers)

    def run(self) -> None:
        kept, other = map(deciding.thing_named, self._identifiers)
        if kept is None or other is None:
            raise PartbookError(_("One of the two is no longer in the catalogue."))
        done = deciding.merge(kept, other, self._author)
        self.job.advance(result={"merge": done.pk})

    @property
    def _identifiers(self) -> list[str]:
        return self.job.subject.split()[1:]


class UndoMerge(Decision):
    name = "undo merge"

    @classmethod
    def enqueue_for(cls, done: MergeOrSplit, author: User) -> Job:
        [(_done, kept, other)] = MergeOrSplit.with_both([done])
        arguments = {"number": done.pk, "is_split": done.is_split, "kept": str(kept), "other": str(other)}
        return cls.enqueue_once(author, f"undo merge {done.pk}", **arguments)

    @property
    def title(self) -> str:
        if self.arguments["is_split"]:
            return _("Undoing the split of “%(other)s” from “%(kept)s”") % self.arguments
        return _("Undoing the merge of “%(other)s” into “%(kept)s”") % self.arguments

    @property
    def address(self) -> str:
        return reverse("matching:merge_or_split", args=[self.arguments["number"]])

    def run(self) -> None:
        deciding.undo(MergeOrSplit.objects.get(pk=self.arguments["number"]), self._author)

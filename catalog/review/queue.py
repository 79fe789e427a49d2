"""The supervisor's queue and its filters."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta

from django import forms
from django.core.paginator import Page, Paginator
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from catalog.accounts.models import User
from catalog.records import states
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.records.warnings import problems_of_each
from catalog.review.models import Comment, Submission
from catalog.schema.checks import Severity
from catalog.schema.models import Library, current_profile
from catalog.schema.profile import FieldSpec

PAGE_SIZE = 25


@dataclass(frozen=True)
class QueuedRecord:
    submission: Submission
    record: Record
    # Each with its field, if it is about one.
    warnings: list[tuple[FieldSpec | None, str]]
    comments: list[Comment]

    @property
    def is_withdrawn(self) -> bool:
        return states.is_withdrawn(self.record)

    @property
    def is_changed_since(self) -> bool:
        return any(resource.modified_at > self.submission.submitted_at for resource in self.record.changed)


class QueueFilter(forms.Form):
    cataloguer = forms.ModelChoiceField(
        User.objects.all(), label=_("Cataloguer"), empty_label=_("Anyone"), required=False
    )
    days = forms.TypedChoiceField(
        label=_("Waiting for"),
        coerce=int,
        choices=[("", _("Any time")), (1, _("Over a day")), (7, _("Over a week")), (30, _("Over a month"))],
        required=False,
    )
    warnings = forms.ChoiceField(
        label=_("Warnings"),
        choices=[("", _("With or without")), ("with", _("With warnings")), ("without", _("Without warnings"))],
        required=False,
    )

    def page(self, number: str | None) -> tuple[Page[Submission], list[QueuedRecord]]:
        """Oldest first. A filter with a bad value is left out."""
        self.is_valid()
        waiting = Submission.objects.waiting().select_related("main_resource", "cataloguer")
        if cataloguer := self.cleaned_data.get("cataloguer"):
            waiting = waiting.filter(cataloguer=cataloguer)
        if days := self.cleaned_data.get("days"):
            waiting = waiting.filter(submitted_at__lt=timezone.now() - timedelta(days))
        if wanted := self.cleaned_data.get("warnings"):
            fitting = [one.submission.pk for one in _entries(list(waiting)) if bool(one.warnings) == (wanted == "with")]
            waiting = waiting.filter(pk__in=fitting)
        page = Paginator(waiting, PAGE_SIZE).get_page(number)
        return page, _entries(list(page))


def next_to_review(supervisor: User) -> Resource | None:
    """The one that has waited longest, among those that this supervisor may approve."""
    waiting = Submission.objects.waiting().select_related("main_resource")
    if not Library.current().self_approval:
        waiting = waiting.exclude(cataloguer=supervisor)
    oldest = waiting.order_by("submitted_at").first()
    return oldest.main_resource if oldest else None


def _entries(submissions: list[Submission]) -> list[QueuedRecord]:
    records = Record.of_each([submission.main_resource for submission in submissions])
    profile = current_profile()
    # Few are ever open.
    comments = defaultdict(list)
    for comment in Comment.objects.filter(resolved_at=None).select_related("author"):
        comments[comment.resource_id].append(comment)
    entries = []
    for submission, record, problems in zip(submissions, records, problems_of_each(records, profile), strict=True):
        warnings = [(profile.fields.get(one.key), one.message) for one in problems if one.severity != Severity.HINT]
        still_open = [comment for resource in record.resources for comment in comments[resource.pk]]
        entries.append(QueuedRecord(submission, record, warnings, still_open))
    return entries

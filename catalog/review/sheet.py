"""What a supervisor needs to judge a record, field by field."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from catalog.records.comparing import Comparison, compare
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.records.warnings import problems_of
from catalog.review.models import Comment
from catalog.schema.checks import Problem, Severity
from catalog.schema.profile import FieldSpec, Profile


@dataclass(frozen=True)
class ReviewedField:
    comparison: Comparison
    warnings: list[Problem]
    comments: list[Comment]
    # Who last changed it, if it has changed.
    author: str


@dataclass(frozen=True)
class Sheet:
    resource: Resource
    lines: list[ReviewedField]
    empty_fields: list[FieldSpec]
    # Those that are about no one field.
    warnings: list[Problem]

    @property
    def needs_a_look(self) -> bool:
        has_remarks = self.warnings or any(line.warnings or line.comments for line in self.lines)
        return self.resource.has_draft or bool(has_remarks)

    @cached_property
    def authors(self) -> list[str]:
        return list(dict.fromkeys(line.author for line in self.lines if line.author))


def review_sheets(record: Record, profile: Profile) -> list[Sheet]:
    warnings: dict[str, list[Problem]] = defaultdict(list)
    for problem in problems_of(record, profile):
        if problem.severity != Severity.HINT:
            warnings[problem.path].append(problem)
    comments: dict[int, list[Comment]] = defaultdict(list)
    for comment in Comment.objects.filter(resource__in=record.resources).select_related("author", "resolved_by"):
        comments[comment.resource_id].append(comment)
    return [_sheet(one, profile, warnings[one.path], comments[one.pk]) for one in record.resources]


def _sheet(resource: Resource, profile: Profile, warnings: list[Problem], comments: list[Comment]) -> Sheet:
    compared = {one.spec.key: one for one in compare(resource.describe(resource.published), resource.draft, profile)}
    lines, empty_fields = [], []
    for key, spec in profile.fields.items():
        own_warnings = [one for one in warnings if one.key == key]
        own_comments = [one for one in comments if one.key == key]
        if key in compared or own_warnings or own_comments:
            comparison = compared.get(key) or Comparison(spec, [], [], changed=False)
            author = _last_author(resource, key) if comparison.changed else ""
            lines.append(ReviewedField(comparison, own_warnings, own_comments, author))
        elif spec.parts and resource.level in spec.levels:
            empty_fields.append(spec)
    return Sheet(resource, lines, empty_fields, [one for one in warnings if not one.key])


def _last_author(resource: Resource, key: str) -> str:
    """Only an import writes a revision that has no author."""
    if key == "instance_of":
        moved = resource.revisions.filter(parent=resource.parent_id, pk__gt=resource.published_id or 0)
        revision = moved.order_by("pk").first() or resource.working
        author = str(revision.author or "") if revision else ""
    else:
        author = resource.last_writes.get(key, {}).get("author", "")
    return author or _("an import")

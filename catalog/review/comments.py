from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.music.text import clean
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.review.models import Comment
from catalog.schema.models import current_profile


def open_comments(record: Record) -> QuerySet[Comment]:
    return Comment.objects.filter(resource__in=record.resources, resolved_at=None).prefetch_related("author")


@transaction.atomic
def add_comment(resource: Resource, key: str, text: str, author: User) -> Comment:
    if key not in {spec.key for spec in current_profile().at(resource.level)}:
        raise PartbookError(_("Choose the field that the comment is about."))
    text = clean(text, multiline=True)
    if not 0 < len(text) <= Comment.LONGEST:
        raise PartbookError(_("A comment has from 1 to %(limit)s characters.") % {"limit": Comment.LONGEST})
    # A double click must not say it twice.
    lock_until_commit(f"comments of {author.pk}")
    return Comment.objects.get_or_create(resource=resource, key=key, text=text, author=author, resolved_at=None)[0]


def resolve_comment(comment: Comment, user: User) -> None:
    if comment.resolved_at is None:
        comment.resolved_by, comment.resolved_at = user, timezone.now()
        comment.save()

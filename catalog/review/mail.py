"""Tells people of a submission or a decision, if a mail server is configured."""

import logging
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from catalog.accounts.models import Role, User
from catalog.records.record import Record
from catalog.review.comments import open_comments
from catalog.review.models import Submission
from catalog.schema.models import Library

logger = logging.getLogger(__name__)
# A slow mail server must not hold up a review.
_sender = ThreadPoolExecutor(1, thread_name_prefix="mail")


def tell_supervisors(submission: Submission, record: Record) -> None:
    supervisors = User.objects.with_role(Role.SUPERVISOR)
    _tell(supervisors, gettext_noop("%(name)s submitted “%(title)s”"), submission.cataloguer, record, "review:record")


def tell_cataloguer(submission: Submission, record: Record) -> None:
    assert submission.supervisor is not None
    paragraphs = [submission.reply]
    if submission.state == Submission.State.RETURNED:
        news = gettext_noop("%(name)s returned “%(title)s”")
        paragraphs += [comment.text for comment in open_comments(record)]
    elif record.main_resource.withdrawn:
        news = gettext_noop("%(name)s approved “%(title)s”, which stays withdrawn")
    else:
        news = gettext_noop("%(name)s published “%(title)s”")
    reply = "\n\n".join(filter(None, paragraphs))
    _tell([submission.cataloguer], news, submission.supervisor, record, "editor:edit", reply)


def _tell(people: Iterable[User], news: str, actor: User, record: Record, view: str, reply: str = "") -> None:
    if not settings.EMAIL_HOST:
        return
    link = (settings.PUBLIC_URL or Library.current().base_url.rstrip("/")) + reverse(
        view, args=[record.main_resource.identifier]
    )
    for person in people:
        if person.email and person.is_active and person != actor:
            with translation.override(person.language or settings.LANGUAGE_CODE):
                subject = " ".join((_(news) % {"name": actor, "title": str(record)[:150]}).split())
            message = EmailMessage(subject, "\n\n".join(filter(None, (subject, reply, link))), to=[person.email])
            transaction.on_commit(partial(_sender.submit, _send, message))


def _send(message: EmailMessage) -> None:
    try:
        message.send()
    except (OSError, ValueError) as error:
        logger.warning("Mail to %s was not sent: %s", message.to[0], error)

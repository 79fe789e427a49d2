import smtplib
from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage, mailers
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.errors import PartbookError
from catalog.jobs.kinds import JobKind, Postponed


class SendMail(JobKind):
    name = "mail"
    lane = "mail"
    is_heavy = False
    can_stop_halfway = False
    survives_restoring = False
    # About two days in all, after which the news is stale.
    longest_pause = timedelta(minutes=10)
    most_postponements = 300

    @property
    def title(self) -> str:
        return _("Mail to %(name)s about “%(title)s”") % self.arguments

    @property
    def address(self) -> str:
        return str(self.arguments["page"])

    def is_managed_by(self, user: User) -> bool:
        return user.is_supervisor or user.pk == self.job.author_id

    def is_still_wanted(self) -> bool:
        return True

    def run(self) -> None:
        if not settings.MAIL_HOST:
            raise Postponed(_("No mail server is configured. An administrator names one in PARTBOOK_MAIL_HOST."))
        connection = mailers.default
        message = EmailMessage(**self.arguments["letter"])
        try:
            connection.open()
        except OSError as error:
            raise _unusable(error) from error
        try:
            connection.send_messages([message])
        except (OSError, ValueError) as error:
            if _is_final(error):
                raise PartbookError(_("The letter was refused: %(cause)s") % {"cause": error}) from error
            raise _unusable(error) from error
        finally:
            # A server that has taken the letter and then fails to say goodbye must not be given it again.
            with suppress(OSError):
                connection.close()


def _unusable(error: Exception) -> Postponed:
    cause = getattr(error, "strerror", None) or error
    return Postponed(_("The mail server cannot be used: %(cause)s") % {"cause": cause})


def _is_final(error: Exception) -> bool:
    """In SMTP, a code from 500 up means that asking again is of no use."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return all(code >= 500 for code, _words in error.recipients.values())
    if isinstance(error, smtplib.SMTPResponseException):
        return error.smtp_code >= 500
    return isinstance(error, ValueError)

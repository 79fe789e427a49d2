"""The first start: a one-time link makes the first administrator."""

import secrets

from django import forms
from django.conf import settings
from django.db import transaction
from django.http import Http404, HttpRequest
from django.utils.crypto import constant_time_compare
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from catalog.accounts.forms import ACCOUNTS, AccountForm
from catalog.accounts.models import Role, User
from catalog.administration.forms import BaseUrlField
from catalog.administration.library_forms import ContactField, LineField
from catalog.database.locks import lock_until_commit
from catalog.records.examples import add_examples
from catalog.reference.jobs import DownloadWorks
from catalog.schema.base_url import DEFAULT_BASE_URL
from catalog.schema.description import Row, rows_to_json
from catalog.schema.headings import shipped_ref
from catalog.schema.models import Field, Library
from vocab_cache.contact import save_contact
from vocab_cache.jobs import DownloadVocabularies
from vocab_cache.shipped import shipped_terms


def setup_token() -> str:
    """Empty once there is an administrator."""
    if User.objects.with_role(Role.ADMINISTRATOR).exists():
        return ""
    Library.objects.filter(setup_token="").update(setup_token=secrets.token_urlsafe(24))
    return Library.current().setup_token


def require_token(token: str) -> None:
    expected = Library.current().setup_token
    if not expected or not constant_time_compare(token, expected) or User.objects.with_role(Role.ADMINISTRATOR):
        raise Http404


def proposed_base_url(request: HttpRequest) -> str:
    """Unless one was chosen already, the address at which the catalogue is being reached, so that its links work."""
    stored = Library.current().base_url
    return stored if settings.BASE_URL or stored != DEFAULT_BASE_URL else request.build_absolute_uri("/")


class SetupForm(AccountForm):
    library_name = LineField(label=_("Library's name"), max_length=200)
    base_url = BaseUrlField()
    contact = ContactField()
    self_approval = forms.BooleanField(
        label=_("Let me publish my own records"),
        help_text=_("Untick it if every record must be approved by a second person."),
        initial=True,
        required=False,
    )
    examples = forms.BooleanField(label=_("Add five example records"), initial=True, required=False)
    download = forms.BooleanField(
        label=_("Download the Library of Congress's vocabularies"),
        help_text=_("It runs in the background. The common terms are here already, and work without a network."),
        required=False,
    )
    download_works = forms.BooleanField(
        label=_("Download Open Opus's list of works"),
        help_text=_("With it, Partbook can add the numbers and key that a title page leaves out."),
        required=False,
    )

    field_order = ["library_name", "base_url", "username", "full_name", "password", "contact"]

    class Meta(AccountForm.Meta):
        fields = ["username", "full_name"]

    def complete(self, token: str) -> User:
        chosen = self.cleaned_data
        with transaction.atomic():
            lock_until_commit(ACCOUNTS)
            require_token(token)
            Library.objects.update(
                name=chosen["library_name"],
                base_url=chosen["base_url"],
                self_approval=chosen["self_approval"],
                setup_token="",
            )
            save_contact(chosen["contact"])
            self.instance.role = Role.ADMINISTRATOR
            administrator = self.save()
            _describe_in_current_language()
            if chosen["examples"]:
                add_examples()
            if chosen["download"]:
                DownloadVocabularies.enqueue_once(administrator)
            if chosen["download_works"]:
                DownloadWorks.enqueue_once(administrator)
        return administrator


def _describe_in_current_language() -> None:
    field = Field.objects.get(key="description_language")
    headings = [term.label for term in shipped_terms("language") if term.tag == get_language()]
    field.default = rows_to_json([Row(term=shipped_ref("language", heading)) for heading in headings[:1]])
    field.save()

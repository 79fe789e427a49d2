"""What the set-up page and Settings → Library both ask."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import URLValidator, validate_email
from django.utils.translation import gettext_lazy as _

from catalog.administration.forms import LibraryForm
from catalog.music.text import clean


class LineField(forms.CharField):
    """Without the control characters that may come along with a paste."""

    def to_python(self, value: Any) -> str:
        return clean(super().to_python(value) or "")


class ContactField(LineField):
    def __init__(self) -> None:
        super().__init__(
            label=_("The library's email address"),
            max_length=200,
            required=False,
            help_text=_(
                "It is public: it goes to the services in which names are looked up, and to harvesters. "
                "Without one, Wikidata may allow fewer lookups. The address of a web page will do too."
            ),
        )

    def validate(self, value: str) -> None:
        check = URLValidator(["http", "https"]) if "://" in value else validate_email
        try:
            if value:
                check(value)
        except ValidationError as error:
            raise ValidationError(_("Give an email address, or a web address that begins with https://.")) from error


class LibrarySettingsForm(LibraryForm):
    name = LineField(label=_("Library's name"), max_length=200, required=False)
    contact = ContactField()

    field_order = ["name", "contact"]

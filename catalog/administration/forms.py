import unicodedata
from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from catalog.languages import other_languages
from catalog.music.text import clean, fold
from catalog.records.field_changes import save_field
from catalog.schema.base_url import read_base_url
from catalog.schema.description import Level
from catalog.schema.models import Field, Library
from catalog.schema.profile import translated
from catalog.settings_form import SettingsForm
from vocab_cache.lists import term_lists


class BaseUrlField(forms.CharField):
    def __init__(self) -> None:
        super().__init__(
            label=_("Base of the URIs"),
            max_length=190,
            help_text=_(
                "Every record's permanent address starts with this. Use a web address that the library owns, "
                "such as https://music.library.example/. A local one will do for trying Partbook out."
            ),
        )

    def clean(self, value: Any) -> str:
        return read_base_url(super().clean(value))


class LibraryForm(SettingsForm, forms.ModelForm):
    class Meta:
        model = Library
        fields = ["name", "self_approval"]


class BaseChangeForm(forms.Form):
    base_url = BaseUrlField()
    confirmed = forms.BooleanField(
        label=_("I understand that every URI changes, and that exports made before will not match later ones.")
    )


def language_name(code: str) -> str:
    """As it stands in “Name in …”."""
    return translated(settings.DECLARED_LANGUAGES[code]["name"])


class FieldWordingForm(forms.Form):
    """A field's name and help, with a box for each language."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        names, helps = {}, {}
        for code, _own_name in settings.LANGUAGES:
            language = {"language": language_name(code)}
            label = _("Name in %(language)s") % language
            names[f"name_{code}"] = forms.CharField(label=label, max_length=100, required=code == "en")
            label = _("Help in %(language)s") % language
            helps[f"what_{code}"] = forms.CharField(label=label, max_length=500, required=False)
        self.fields = {**names, **helps, **self.fields}

    def typed(self, kind: str) -> dict[str, str]:
        return {code: clean(self.cleaned_data.get(f"{kind}_{code}", "")) for code, _own_name in settings.LANGUAGES}


class LocalFieldForm(SettingsForm, FieldWordingForm):
    """What a field holds and where it stands cannot change, since records may already use it."""

    level = forms.ChoiceField(label=_("It describes"), choices=Level.choices, initial=Level.INSTANCE)
    kind = forms.ChoiceField(
        label=_("It holds"),
        choices=[
            ("text", _("A line of text")),
            ("long_text", _("A longer text")),
            ("date", _("A date")),
            ("url", _("A web address")),
            ("term", _("A term from a list")),
        ],
    )
    list_key = forms.ChoiceField(
        label=_("The list, if it holds a term"), initial="local", choices=lambda: list_choices()
    )
    staff_only = forms.BooleanField(
        label=_("For staff only"), help_text=_("Readers neither see it nor find records by it."), required=False
    )

    def __init__(self, data: Any, field: Field) -> None:
        initial = {f"name_{code}": text for code, text in (field.names or {}).items()}
        initial |= {f"what_{code}": text for code, text in field.help.get("what", {}).items()}
        super().__init__(data, initial=initial | {"staff_only": field.staff_only})
        self.stored = field
        if field.pk:
            for name in ("level", "kind", "list_key"):
                del self.fields[name]

    def clean(self) -> None:
        """Nobody could tell two fields of one name apart: in the editor, on a page or as a spreadsheet's columns."""
        others = Field.objects.exclude(pk=self.stored.pk)
        taken = {_comparable(name): other for other in others for name in other.names.values()}
        for code, name in self.typed("name").items():
            box = f"name_{code}"
            if box == "name_en" and not name and box not in self.errors:
                self.add_error(box, self.fields[box].error_messages["required"])
            # Twins from before stay editable.
            elif name and name != self.initial.get(box) and (twin := taken.get(_comparable(name))):
                self.add_error(box, _("There is already a field called “%(name)s”.") % {"name": twin})

    def save(self) -> Field:
        chosen, field = self.cleaned_data, self.stored
        # A language that is no longer offered has no box, and keeps its words.
        names = (field.names or {}) | self.typed("name")
        field.names = {code: name for code, name in names.items() if name}
        field.help = {"what": field.help.get("what", {}) | self.typed("what")}
        if not field.pk:
            field.levels, field.kind = [chosen["level"]], chosen["kind"]
            field.list_key = chosen["list_key"] if field.kind == "term" else ""
        field.staff_only = chosen["staff_only"]
        save_field(field)
        return field


def _comparable(name: str) -> tuple[str, str]:
    """Case, accents and punctuation do not count, but a sign does: “Price (€)” is not “Price ($)”."""
    return fold(name), "".join(sign for sign in name if unicodedata.category(sign).startswith("S"))


def list_choices(*, for_local_terms: bool = False) -> list[tuple[str, str]]:
    lists = term_lists().values()
    usable = [one for one in lists if not (for_local_terms and (one.closed or one.rdf_class == "bf:Agent"))]
    return sorted(((one.key, translated(one.names)) for one in usable), key=lambda choice: choice[1])


def label_headings() -> dict[str, str]:
    return {code: _("In %(language)s") % {"language": language_name(code)} for code in other_languages()}


class TermForm(forms.Form):
    label = forms.CharField(label=_("Heading"), max_length=500)
    note = forms.CharField(label=_("What tells it from similar terms"), max_length=2000, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        boxes = {}
        for code, heading in label_headings().items():
            boxes[f"label_{code}"] = forms.CharField(label=heading, max_length=500, required=False)
            self.initial[f"label_{code}"] = self.initial.get("labels", {}).get(code, "")
        self.fields |= boxes
        self.order_fields(["list_key", "label", *boxes])

    def clean(self) -> None:
        self.cleaned_data["labels"] = {code: self.cleaned_data.pop(f"label_{code}", "") for code in other_languages()}


class NewTermForm(TermForm):
    list_key = forms.ChoiceField(label=_("List"), choices=lambda: list_choices(for_local_terms=True))
    type = forms.ChoiceField(
        label=_("For a performer, what it is"),
        choices=[
            ("instrument", _("an instrument")),
            ("voice", _("a voice")),
            ("ensemble", _("an ensemble")),
            ("chorus", _("a choir")),
        ],
    )

    def clean_type(self) -> str:
        return str(self.cleaned_data["type"]) if self.cleaned_data.get("list_key") == "medium" else ""


class LinkedTermForm(SettingsForm, TermForm):
    same_as = forms.CharField(
        label=_("Outside URI"), help_text=_("Exports use it in place of the local one."), max_length=500, required=False
    )

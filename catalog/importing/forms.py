from django import forms
from django.utils.translation import gettext_lazy as _

from catalog.errors import PartbookError
from catalog.formats.detecting import check_encoding

USUAL_ENCODINGS = ("utf-8", "marc-8", "iso-5426", "iso-8859-1", "iso-8859-7", "windows-1253", "windows-1251")


class EncodingForm(forms.Form):
    encoding = forms.CharField(
        label=_("Encoding"),
        required=False,
        max_length=40,
        widget=forms.TextInput({"list": "encodings", "autocomplete": "off"}),
        help_text=_("Leave it empty, and it is found from the file. Name one if the letters come out wrong."),
    )
    usual_encodings = USUAL_ENCODINGS

    def clean_encoding(self) -> str:
        name: str = self.cleaned_data["encoding"]
        try:
            check_encoding(name)
        except PartbookError as error:
            raise forms.ValidationError(str(error)) from error
        return name


class UploadForm(EncodingForm):
    file = forms.FileField(
        label=_("File"),
        max_length=255,
        help_text=_("MARC 21, UNIMARC, BIBFRAME, CSV or Excel. You will see a preview before anything is stored."),
    )
    field_order = ["file"]

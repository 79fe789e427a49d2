"""The library's choices for each field, and its local fields."""

from collections import defaultdict

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from catalog.accounts.access import administrators_only
from catalog.administration.field_choices import save_choices
from catalog.administration.forms import LocalFieldForm
from catalog.database.locks import lock_until_commit
from catalog.editor.autosave import in_words
from catalog.editor.boxes import FormField, box_rows
from catalog.editor.posted import recognised, typed_rows
from catalog.records.field_changes import delete_field
from catalog.records.followers import catch_up
from catalog.records.resolving import in_users_language
from catalog.schema.description import Description, Level, rows_to_json
from catalog.schema.models import PROFILE, Field, current_profile
from catalog.schema.profile import FieldSpec, Origin, Usage, section_names

LONGEST_WAIT_SECONDS = 10


@administrators_only
def fields(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        save_choices(request.POST)
        _report_saved(request)
        chosen = Field.objects.filter(key=request.POST.get("then_default")).first()
        return redirect("administration:default", chosen.key) if chosen else redirect("administration:fields")
    lines: dict[str, list[tuple[FieldSpec, list[str]]]] = defaultdict(list)
    for spec in current_profile().fields.values():
        default_values = in_words(spec, spec.default) if spec.default else []
        lines[spec.section].append((spec, default_values))
    sections = [(name, lines[key]) for key, name in section_names().items()]
    return render(request, "administration/fields.html", {"sections": sections, "usages": Usage.choices})


@administrators_only
def default(request: HttpRequest, key: str) -> HttpResponse:
    field = get_object_or_404(Field.objects.exclude(kind__in=("", "derived")), key=key)
    spec = field.as_spec()
    if request.method == "POST":
        rows = recognised(typed_rows(request.POST, spec), spec)
        with transaction.atomic():
            lock_until_commit(PROFILE)
            field = get_object_or_404(Field, key=key)
            field.default = rows_to_json(rows)
            field.save()
        messages.success(request, _("Saved."))
        return redirect("administration:fields")
    [shown] = in_users_language([Description(Level.WORK, {key: spec.default})])
    form_field = FormField(spec, box_rows(spec, spec.default, shown.rows(key), current_profile()))
    return render(request, "administration/default.html", {"field": form_field})


@administrators_only
def local_field(request: HttpRequest, key: str = "") -> HttpResponse:
    # One transaction, so that a double click cannot pass the check for a twin twice.
    with transaction.atomic():
        lock_until_commit(PROFILE)
        field = get_object_or_404(Field, key=key, origin=Origin.LOCAL) if key else Field()
        form = LocalFieldForm(request.POST or None, field)
        if form.is_valid():
            form.save()
    if form.is_valid():
        _report_saved(request)
        return redirect("administration:fields")
    return render(request, "administration/local_field.html", {"form": form, "field": field})


@administrators_only
@require_POST
def delete(request: HttpRequest, key: str) -> HttpResponse:
    # After a double click it is gone already.
    if field := Field.objects.filter(key=key).first():
        delete_field(field)
    messages.success(request, _("The field is deleted."))
    return redirect("administration:fields")


def _report_saved(request: HttpRequest) -> None:
    is_indexed = catch_up(seconds=LONGEST_WAIT_SECONDS)
    messages.success(request, _("Saved."))
    if not is_indexed:
        message = _("Many records are still being indexed again. Until that is done, searches may miss them.")
        messages.warning(request, message)

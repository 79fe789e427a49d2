"""The table in Settings → Fields. Its page sends what it first showed, so that it undoes nobody's later change."""

from django.db import transaction
from django.http import QueryDict

from catalog.database.locks import lock_until_commit
from catalog.records.field_changes import save_field
from catalog.schema.models import PROFILE, Field
from catalog.schema.profile import Usage


@transaction.atomic
def save_choices(data: QueryDict) -> None:
    lock_until_commit(PROFILE)
    ticked = set(data.getlist("staff-only"))
    switched = ticked ^ set(data.getlist("initial-staff-only"))
    for field in Field.objects.exclude(kind="derived"):
        before = (field.usage, field.staff_only)
        usage = str(data.get(field.key, ""))
        if usage in Usage.values and usage != data.get(f"initial-{field.key}"):
            field.usage = usage
        if field.key in switched and field.as_spec().may_be_staff_only:
            field.staff_only = field.key in ticked
        if (field.usage, field.staff_only) != before:
            save_field(field)

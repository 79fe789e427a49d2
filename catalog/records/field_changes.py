"""Changes to a field that concern the records which already have values in it."""

from django.db import transaction
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.records.models import Resource, Revision
from catalog.records.pending import Kind, note_pending, note_withheld
from catalog.schema.models import PROFILE, Field
from catalog.schema.profile import Origin


@transaction.atomic
def save_field(field: Field) -> None:
    """If its audience changes, the resources that have it are indexed again."""
    lock_until_commit(PROFILE)
    is_switched = Field.objects.filter(pk=field.pk, staff_only=not field.staff_only).exists()
    field.save()
    if not is_switched:
        return
    holders = Resource.objects.live().filter(published__in=_revisions_with(field.key))
    numbers = set(holders.values_list("pk", flat=True))
    if field.staff_only:
        note_withheld(numbers)
    else:
        note_pending(numbers, Kind.RECORD)


@transaction.atomic
def delete_field(field: Field) -> None:
    """An earlier revision counts as a use, since the history shows it and can bring it back."""
    if field.origin != Origin.LOCAL:
        raise PartbookError(_("Only a local field can be deleted. Make this one hidden instead."))
    lock_until_commit(PROFILE)
    holders = Resource.objects.filter(pk__in=_revisions_with(field.key).values("resource")).order_by("pk")
    if first := holders.first():
        message = _(
            "“%(field)s” cannot be deleted: “%(title)s” (%(id)s) has a value in it, now or in its history. "
            "Rename the field, or make it hidden."
        )
        raise PartbookError(message % {"field": field, "title": first, "id": first.identifier})
    field.delete()


def _revisions_with(key: str) -> QuerySet[Revision]:
    """Both databases hold the JSON as text. In a value the quotation marks would be escaped, so only a key matches."""
    return Revision.objects.alias(text=Cast("values", TextField())).filter(text__contains=f'"{key}": [')

"""Changes to a field that concern the records which already have values in it."""

from django.db import transaction
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast
from django.dispatch import Signal
from django.utils.translation import gettext as _

from catalog.database.loading import insert_rows
from catalog.errors import PartbookError
from catalog.records.models import Outdated, Resource, Revision
from catalog.schema.models import Field
from catalog.schema.profile import Origin

# Sent inside the transaction, with the `numbers` of the resources whose published values readers have just lost.
values_withheld = Signal()


@transaction.atomic
def save_field(field: Field) -> None:
    """If its audience changes, the resources that have it are noted as `Outdated`."""
    is_switched = Field.objects.filter(pk=field.pk, staff_only=not field.staff_only).exists()
    field.save()
    if not is_switched:
        return
    holders = Resource.objects.live().filter(published__in=_revisions_with(field.key))
    numbers = set(holders.values_list("pk", flat=True))
    noted = set(Outdated.objects.values_list("pk", flat=True))
    insert_rows(Outdated, ["resource_id"], ((number,) for number in sorted(numbers - noted)))
    if field.staff_only:
        values_withheld.send(None, numbers=numbers)


@transaction.atomic
def delete_field(field: Field) -> None:
    """An earlier revision counts as a use, since the history shows it and can bring it back."""
    if field.origin != Origin.LOCAL:
        raise PartbookError(_("Only a local field can be deleted. Make this one hidden instead."))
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

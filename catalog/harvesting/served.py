"""Which records harvesters get: each public edition, and each public Work that has none."""

from collections.abc import Collection
from dataclasses import replace

from django.db.models import Exists, OuterRef, Q

from catalog.exporting.export import outgoing_records
from catalog.formats.outgoing import Outgoing
from catalog.records.models import Resource
from catalog.schema.description import Level
from catalog.schema.profile import Profile


def served_records(numbers: Collection[int], profile: Profile) -> dict[int, Outgoing]:
    public = Resource.objects.public()
    editions = public.filter(published__parent=OuterRef("pk"))
    main_resources = public.filter(Q(level=Level.INSTANCE) | Q(~Exists(editions), level=Level.WORK), pk__in=numbers)
    found = list(main_resources.select_related("published"))
    records = outgoing_records(found, profile)
    for record in records:
        # Its Work's other editions are records of their own, and their coming and going is no change to this one.
        record.work = replace(record.work, children=(record.instance.path,) if record.instance else ())
    return {main_resource.pk: record for main_resource, record in zip(found, records, strict=True)}

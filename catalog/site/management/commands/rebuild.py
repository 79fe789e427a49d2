from typing import Any

from django.db import transaction

from catalog.batching import batches
from catalog.records.indexing import index_draft, index_published
from catalog.records.locks import lock_resources
from catalog.records.models import Resource
from catalog.records.record import with_revisions
from catalog.site.absence import absence
from catalog.site.command import PartbookCommand
from catalog.site.rebuild import rebuild_derived


class Command(PartbookCommand):
    help = "Rebuilds all that is derived from the records' revisions."

    def handle(self, *args: Any, **options: Any) -> None:
        self.warn(absence())
        numbers = list(Resource.objects.order_by("pk").values_list("pk", flat=True))
        for some in batches(numbers, 50):
            with transaction.atomic():
                lock_resources(some)
                for resource in with_revisions().filter(pk__in=some):
                    index_draft(resource)
                    index_published(resource)
        rebuild_derived()
        self.say(f"Rebuilt the index of {len(numbers)} resources.")

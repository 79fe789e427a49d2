"""All that the public catalogue derives from the records."""

from django.db import transaction

from catalog.batching import batches
from catalog.copies.shelves import reshelve
from catalog.database.loading import refresh_statistics
from catalog.discovery.pages.other_forms import update_see_references
from catalog.records.models import Resource
from catalog.search.facet_bitmaps import store_bitmaps_if_due
from catalog.search.indexing import BATCH, rebuild_index


def rebuild_public_catalogue() -> None:
    """The search index comes last, because its being whole is what says that there is no more to do."""
    numbers = list(Resource.objects.values_list("pk", flat=True))
    for some in batches(numbers, BATCH):
        with transaction.atomic():
            reshelve(some)
            update_see_references(some)
    rebuild_index()
    refresh_statistics(len(numbers))
    store_bitmaps_if_due()

"""All that the public catalogue derives from the records."""

from django.db import transaction

from catalog.batching import batches
from catalog.copies.shelves import reshelve
from catalog.database.loading import refresh_statistics
from catalog.discovery.pages.other_forms import update_see_references
from catalog.discovery.search.indexing import BATCH, rebuild_index
from catalog.discovery.search.members import store_members_if_due
from catalog.records.models import Resource


def rebuild_public_catalogue() -> None:
    """The search index comes last, because its being whole is what says that there is no more to do."""
    numbers = list(Resource.objects.values_list("pk", flat=True))
    for some in batches(numbers, BATCH):
        with transaction.atomic():
            reshelve(some)
            update_see_references(some)
    rebuild_index()
    refresh_statistics(len(numbers))
    store_members_if_due()

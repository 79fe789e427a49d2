from django.db import transaction

from catalog.batching import batches
from catalog.database.loading import refresh_statistics
from catalog.database.locks import lock_until_commit
from catalog.matching.stored import index_agents
from catalog.records.followers import catch_up
from catalog.records.locks import NAMES
from catalog.records.models import Agent, Resource
from catalog.records.pending import Kind, note_pending
from catalog.search.indexing import mark_index_as_rebuilt
from catalog.search.stored_index import store_index

_NOTED_AT_ONCE = 10_000


def rebuild_derived() -> None:
    """As if every resource had changed, so that readers and cataloguers can go on working meanwhile."""
    for agents in batches(list(Agent.objects.values_list("pk", flat=True)), 100):
        with transaction.atomic():
            lock_until_commit(NAMES)
            index_agents(Agent.objects.filter(pk__in=agents))
    numbers = list(Resource.objects.order_by("pk").values_list("pk", flat=True))
    for some in batches(numbers, _NOTED_AT_ONCE):
        with transaction.atomic():
            note_pending(some, Kind.WORDING)
        catch_up()
    # Last, because this is what says that there is no more to do.
    mark_index_as_rebuilt()
    refresh_statistics(len(numbers))
    store_index(afresh=True)

"""Which stored copy each of a later file's copies is."""

from collections.abc import Callable, Sequence
from functools import partial

from django.db.models import Q

from catalog.importing.recognising import last_imported
from catalog.importing.staged_record import StagedRecord
from catalog.records.models import Event, Resource
from catalog.records.record import Record, with_revisions
from catalog.records.resolving import with_current_names
from catalog.schema.description import Description

Test = Callable[[Description, Description], bool]


def paired_items(record: Record, incoming: StagedRecord) -> list[tuple[Resource | None, Description]]:
    """Each incoming copy with the stored one that it is: by barcode, by all it says, by shelf mark, or by default."""
    if record.instance is None:
        return []
    pairs = _pairs(record, incoming)
    return [(pairs.get(number), theirs) for number, theirs in enumerate(incoming.items)]


def hidden_items(record: Record, incoming: StagedRecord) -> list[Resource]:
    """The stored copies that the source has withdrawn, or hides."""
    if record.instance is None or not incoming.hidden_items:
        return []
    return [item for number, item in _pairs(record, incoming).items() if number >= len(incoming.items)]


def _pairs(record: Record, incoming: StagedRecord) -> dict[int, Resource]:
    """By the place among the incoming copies, where the hidden ones come last."""
    undone = Q(deleted_at__isnull=False, events__action=Event.Action.IMPORT_UNDONE)
    gone = Resource.objects.filter(undone, parent=record.instance).values("pk")
    items = with_revisions().filter(parent=record.instance).exclude(pk__in=gone).order_by("pk")
    free = {item: with_current_names([item.describe(last_imported(item))], same_uris=True)[0] for item in items}
    pairs: dict[int, Resource] = {}

    def pair(copies: Sequence[Description], same: Test) -> None:
        for number, theirs in enumerate(copies):
            if number not in pairs and (item := next((one for one in free if same(free[one], theirs)), None)):
                pairs[number] = item
                del free[item]

    for same in _SURELY_THE_SAME:
        pair(incoming.items + incoming.hidden_items, same)
    pair(incoming.items, _nothing_parts)
    return pairs


def _share(key: str, ours: Description, theirs: Description) -> bool:
    return bool(ours.first(key)) and ours.first(key) == theirs.first(key)


def _nothing_parts(ours: Description, theirs: Description) -> bool:
    return not any(ours.first(key) and theirs.first(key) for key in ("barcode", "shelf_mark"))


_SURELY_THE_SAME: tuple[Test, ...] = (
    partial(_share, "barcode"),
    lambda ours, theirs: ours.values == theirs.values,
    lambda ours, theirs: _share("shelf_mark", ours, theirs) and not (ours.first("barcode") and theirs.first("barcode")),
)

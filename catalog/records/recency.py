"""Records in the order of their last change, at whichever level that was."""

from django.db.models import F, OuterRef, Subquery
from django.db.models.functions import Coalesce, Greatest

from catalog.database.plain_sql import listed
from catalog.records.models import Resource, ResourceQuerySet

# So many are sorted in no time.
_FEW = 500


class LatestFirst:
    """For a Paginator. Sorting a whole catalogue takes a second, so only those changed lately enough are sorted."""

    def __init__(self, main_resources: ResourceQuerySet) -> None:
        self._numbers = set(main_resources.values_list("pk", flat=True))

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, part: slice) -> list[Resource]:
        copies = Resource.objects.live().filter(parent=OuterRef("pk")).order_by("-modified_at")
        own = F("modified_at")
        below = Coalesce(Subquery(copies.values("modified_at")[:1]), own)
        main_resources = Resource.objects.filter(pk__in=listed(self._with_the_first(part.stop)))
        return list(
            main_resources.order_by(Greatest(own, Coalesce("parent__modified_at", own), below).desc(), "-pk")[part]
        )

    def _with_the_first(self, number: int) -> set[int]:
        times, depth = Resource.objects.order_by("-modified_at").values_list("modified_at", flat=True), 4 * number
        while len(self._numbers) > _FEW and (since := times[depth:].first()):
            changed = Resource.objects.in_record_with(modified_at__gte=since).values_list("pk", flat=True)
            if len(recent := self._numbers.intersection(changed)) >= number:
                return recent
            depth = 8 * depth + 1
        return self._numbers

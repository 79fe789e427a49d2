"""The public pages, in parts that each cover a fixed range of numbers, so that none needs counting or skipping."""

from typing import Any

from django.db.models import CharField, Exists, Max, OuterRef, QuerySet, Value
from django.db.models.functions import Cast, Concat

from catalog.records import identifiers
from catalog.records.audience import public_references
from catalog.records.models import Agent, Resource
from catalog.schema.description import Level
from vocab_cache.models import LOCAL, Term

# A sitemap may hold 50,000.
SPAN = 20_000
KINDS = ("records", "names", "terms")


def parts() -> list[tuple[str, int]]:
    """Each kind with the number of each of its parts that has a page."""
    found = []
    for kind in KINDS:
        last = _listed(kind).model.objects.aggregate(last=Max("pk", default=0))["last"]
        found += [(kind, part) for part in range(1, last // SPAN + 2) if _in_part(kind, part).exists()]
    return found


def paths_in(kind: str, part: int) -> list[str]:
    found = _in_part(kind, part).order_by("pk")
    if kind == "terms":
        return list(found.values_list("uri", flat=True))
    if kind == "names":
        return [identifiers.path("agent", number) for number in found.values_list("pk", flat=True)]
    return [identifiers.path(level, number) for level, number in found.values_list("level", "pk")]


def _in_part(kind: str, part: int) -> QuerySet[Any]:
    return _listed(kind).filter(pk__gte=(part - 1) * SPAN, pk__lt=part * SPAN)


def _listed(kind: str) -> QuerySet[Any]:
    uses = public_references()
    if kind == "terms":
        return Term.objects.filter(Exists(uses.filter(uri=OuterRef("uri"))), vocabulary=LOCAL)
    if kind == "names":
        agents = Agent.objects.live().alias(own=Concat(Value("agents/a"), Cast("pk", CharField())))
        return agents.filter(Exists(uses.filter(uri=OuterRef("own"))) | Exists(uses.filter(uri=OuterRef("same_as"))))
    return Resource.objects.public().exclude(level=Level.ITEM)

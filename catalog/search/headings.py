"""How often the published records have a heading."""

from collections.abc import Iterable

from catalog.search.memory_index import current_index


def public_counts(facet: str, values: Iterable[str]) -> dict[str, int]:
    """How many records have each value. One that has none is left out, and must not be shown."""
    with current_index() as index:
        counts = {value: index.having(facet, [value]).intersection_cardinality(index.public) for value in values}
    return {value: count for value, count in counts.items() if count}

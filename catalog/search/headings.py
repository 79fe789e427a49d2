"""How often the published records have a heading."""

from catalog.search.memory_index import current_index


def public_counts(facet: str) -> dict[str, int]:
    """How many records have each value. One that has none is left out, and must not be shown."""
    with current_index() as index:
        return index.by_value(facet, index.tally(facet, index.public))

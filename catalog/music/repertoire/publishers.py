"""Music publishers, and the cities that title pages name."""

from dataclasses import dataclass
from functools import cache

from catalog.music.repertoire.tables import read_table, split_cell


@dataclass(frozen=True, slots=True)
class Publisher:
    name: str
    printed: tuple[str, ...]
    series: tuple[str, ...]
    # The letters before the numbers in its own list.
    number_prefixes: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class City:
    names: tuple[str, ...]
    country: str  # a heading of the list of places; empty if that lacks it, or two countries have such a city


@cache
def all_publishers() -> dict[str, Publisher]:
    publishers = {}
    for row in read_table("publishers.tsv"):
        lists = (split_cell(row[column]) for column in ("printed", "series", "number_prefixes"))
        publishers[row["name"]] = Publisher(row["name"], *lists)
    return publishers


def all_cities() -> list[City]:
    return [City((row["name"], *split_cell(row["other_names"])), row["country"]) for row in read_table("cities.tsv")]

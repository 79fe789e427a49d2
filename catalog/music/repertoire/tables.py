import csv
from importlib.resources import files

# What a value that comes from these tables names as its source.
SOURCE = "Partbook's tables"


def read_text(name: str) -> str:
    return (files(__package__) / name).read_text("utf-8")


def read_table(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader(read_text(name).splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE, restval=""))


def split_cell(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, cell.split("; ")))

from dataclasses import dataclass


@dataclass(frozen=True)
class IndexedTable:
    # The names of the index's own tables, triggers and functions begin with this.
    name: str
    table: str
    key: str
    columns: tuple[str, ...]

    @property
    def index_table(self) -> str:
        return f"{self.name}_fulltext"

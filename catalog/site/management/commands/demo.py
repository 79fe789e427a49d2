from typing import Any

from catalog.records.examples import add_examples
from catalog.records.followers import catch_up
from catalog.site.command import PartbookCommand


class Command(PartbookCommand):
    help = "Adds the five worked records, published."

    def handle(self, *args: Any, **options: Any) -> None:
        added = add_examples()
        catch_up()
        self.say(f"Added {added} example records." if added else "The examples are already in the catalogue.")

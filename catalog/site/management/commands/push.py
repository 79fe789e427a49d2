from typing import Any

from django.core.management import CommandParser

from catalog.records.models import Resource
from catalog.site.command import PartbookCommand
from catalog.site.reporting import progress_bar
from catalog.triplestore.pushing import push


class Command(PartbookCommand):
    help = "Brings a triple store up to date with the published catalogue."
    only_reads_records = True

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("url", metavar="URL", help="its Graph Store endpoint, such as http://localhost:7878/store")
        parser.add_argument("--all", action="store_true", help="send the unchanged graphs too")

    def handle(self, *args: Any, url: str, **options: Any) -> None:
        with progress_bar("Sending") as tell:
            pushed = push(url, everything=options["all"], tell=tell)
        outcome = "The store is up to date." if Resource.objects.exists() else "The store was left as it is."
        self.say(f"Sent {pushed.sent} and removed {pushed.removed} graphs. {outcome}")

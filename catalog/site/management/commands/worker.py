from typing import Any

from catalog.database.configuration import location
from catalog.site.command import PartbookCommand
from catalog.site.worker import run_worker


class Command(PartbookCommand):
    help = "Runs the worker alone, which keeps the index up to date and does the jobs. `serve` has one of its own."

    def handle(self, *args: Any, **options: Any) -> None:
        self.say(f"Working on the catalogue in {location()} (Ctrl+C stops it)")
        run_worker()

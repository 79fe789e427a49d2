import time
from typing import Any

from django import db

from catalog.database.configuration import location
from catalog.database.faults import is_outage
from catalog.jobs.attempts import OUTAGE_SECONDS
from catalog.site.catalogue import prepare_catalogue
from catalog.site.command import PartbookCommand
from catalog.site.worker import run_worker


class Command(PartbookCommand):
    help = "Runs the worker alone, which keeps the index up to date and does the jobs. `serve` has one of its own."
    needs_catalogue = False

    def handle(self, *args: Any, **options: Any) -> None:
        self._wait_for_catalogue()
        self.say(f"Working on the catalogue in {location()} (Ctrl+C stops it)")
        run_worker()

    def _wait_for_catalogue(self) -> None:
        has_complained = False
        while True:
            try:
                prepare_catalogue()
                return
            except db.Error as error:
                if not is_outage(error):
                    raise
                if not has_complained:
                    self.say(f"Waiting for {location()}: {' '.join(str(error).split())}")
                has_complained = True
            db.connection.close()
            time.sleep(OUTAGE_SECONDS)

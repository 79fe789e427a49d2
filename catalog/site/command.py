import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django import db
from django.core.management import BaseCommand, CommandError

from catalog.database.faults import explain
from catalog.errors import PartbookError
from catalog.output_file import replacing
lazy from catalog.site.absence import lack_of_records
lazy from catalog.site.catalogue import prepare_catalogue


class PartbookCommand(BaseCommand):
    """Creates and migrates the catalogue first, and turns a failure into a message without a traceback."""

    needs_catalogue = True
    # Such a command warns if there are no records, since it may have been sent to the wrong place.
    only_reads_records = False
    requires_system_checks = []

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            if self.needs_catalogue:
                prepare_catalogue()
            if self.only_reads_records:
                self.warn(lack_of_records())
            return super().execute(*args, **options)
        except db.Error as error:
            raise CommandError(f"{explain(error) or 'The database failed.'} ({error})") from error
        except BrokenPipeError:
            # The reader, such as `head`, has seen enough. This keeps Python from complaining as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise SystemExit(141) from None
        except KeyboardInterrupt:
            raise CommandError("Interrupted.", returncode=130) from None
        except (PartbookError, OSError) as error:
            raise CommandError(str(error)) from error

    def say(self, message: str) -> None:
        """Messages go to standard error, which leaves standard output to data."""
        self.stderr.write(message, style_func=str)

    def warn(self, message: str) -> None:
        """An empty one is not given."""
        if message:
            self.say(f"Warning: {message}")

    def write_data(self, chunks: Iterable[bytes], output: Path | None) -> None:
        if output is None:
            sys.stdout.buffer.writelines(chunks)
            sys.stdout.buffer.flush()
        else:
            with replacing(output) as file:
                file.writelines(chunks)

import codecs
import io
import json
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from catalog.errors import PartbookError
from catalog.music.titles import read_title
from catalog.site.command import PartbookCommand
from catalog.site.plain_reading import in_plain_words


class Command(PartbookCommand):
    help = "Reads one title from each line of standard input, and prints one answer for each."
    needs_catalogue = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", help="answer with one JSON object a line")
        parser.add_argument("--composer", default="", help="whose thematic catalogue the letters refer to")
        parser.add_argument("--encoding", help="of the input, if it is neither UTF-8 nor UTF-16")

    def handle(self, *args: Any, **options: Any) -> None:
        for number, line in enumerate(_lines(options["encoding"]), 1):
            if "\ufffd" in line:
                self.say(f"Line {number} has bytes that could not be decoded. Name its encoding with --encoding.")
            reading = read_title(line, options["composer"])
            self.stdout.write(
                json.dumps(reading.summary(), ensure_ascii=False) if options["json"] else in_plain_words(reading)
            )
            self.stdout.flush()


def _lines(encoding: str | None) -> Iterator[str]:
    data = io.BufferedReader(sys.stdin.buffer)  # type: ignore[type-var]
    marked = "utf-16" if data.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
    try:
        # Only a line feed ends a line, so that a stray carriage return cannot put the answers out of step.
        return io.TextIOWrapper(data, encoding or marked, errors="replace", newline="\n")
    except LookupError:
        raise PartbookError(f"There is no text encoding called {encoding}.") from None

import json
from argparse import ArgumentParser
from io import BytesIO
from pathlib import Path
from typing import Any

from catalog.errors import PartbookError
from catalog.formats.spreadsheet.decoding import find_encoding
from catalog.music.page.lines import Print
from catalog.music.page.reader import LONGEST_PAGE, read_page
from catalog.music.text import clean
from catalog.pictures.files import MOST_MEGABYTES, is_picture
from catalog.pictures.transcript import transcript
from catalog.reference.works import works_of
from catalog.site.command import PartbookCommand
from catalog.site.plain_reading import in_plain_words
lazy from catalog.pictures.reading import read_picture


class Command(PartbookCommand):
    help = "Reads a title page from each text file or picture, and prints one line for each."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--json", action="store_true", help="answer with one JSON object a line")
        parser.add_argument("--encoding", help="of the text files, if it is neither UTF-8 nor UTF-16")

    def handle(self, *args: Any, files: list[Path], **options: Any) -> None:
        """A file that cannot be read still gets its line, so that the answers stay in step."""
        failures = []
        for path in files:
            try:
                text, prints = self._text_of(path, options["encoding"])
            except (PartbookError, OSError) as error:
                cause = getattr(error, "strerror", None) or str(error)
                failures.append(f"{path}: {cause}")
                self.stdout.write(json.dumps({"error": cause}, ensure_ascii=False) if options["json"] else "-")
                continue
            reading = read_page(text, prints=prints, works_of=works_of).ticked()
            self.stdout.write(
                json.dumps(reading.summary(), ensure_ascii=False) if options["json"] else in_plain_words(reading)
            )
            self.stdout.flush()
        if len(failures) == len(files):
            raise PartbookError("\n".join(failures))
        for failure in failures:
            self.warn(failure)

    def _text_of(self, path: Path, encoding: str | None) -> tuple[str, dict[int, Print]]:
        with path.open("rb") as file:
            data = file.read(MOST_MEGABYTES * 2**20 + 1)
        if is_picture(data):
            pages = read_picture(data)
            for warning in dict.fromkeys(page.warning for page in pages if page.warning):
                self.warn(f"{path}: {warning}")
            return transcript(pages)
        head = data[: 8 * LONGEST_PAGE]
        text = head.decode(find_encoding(BytesIO(head), encoding)[0], "replace")
        if "\0" in text:
            raise PartbookError("It is neither text nor a JPEG, PNG, HEIC or PDF file.")
        text = clean(text, multiline=True)
        if len(text) > LONGEST_PAGE or len(head) < len(data):
            raise PartbookError(f"This is more than a title page: at most {LONGEST_PAGE:,} characters are read.")
        if not text:
            raise PartbookError("The file is empty.")
        return text, {}

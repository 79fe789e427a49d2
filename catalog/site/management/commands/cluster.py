import re
from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from catalog.errors import PartbookError
from catalog.formats.detecting import check_encoding
from catalog.importing.families import families_of, levels_of, number_of, read_for_matching
from catalog.importing.oclc import oclc_key
from catalog.importing.report import Report
from catalog.site.command import PartbookCommand
from catalog.site.reporting import progress_bar

# A file's own text is printed, and must neither break a line nor steer the terminal.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


class Command(PartbookCommand):
    help = "Prints each record's control number, a tab, and its work family. It stores nothing."
    needs_catalogue = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--method", choices=("partbook", "oclc"), default="partbook")
        parser.add_argument("--encoding", default="", metavar="E", help="such as iso-8859-7 or windows-1251")

    def handle(self, *args: Any, file: Path, method: str, encoding: str, **options: Any) -> None:
        check_encoding(encoding)
        report = Report()
        try:
            with progress_bar(file.name) as tell:
                entries = read_for_matching(file, encoding, report, tell)
                if method == "oclc":
                    rows = [(number_of(one), oclc_key(one.source, levels_of(one))) for one in entries if one.work]
                else:
                    rows = list(families_of(entries))
        except PartbookError as error:
            raise PartbookError(f"{file}: {error}") from error
        lines = ("\t".join(_CONTROLS.sub(" ", text) for text in row) for row in rows)
        self.write_data((f"{line}\n".encode(errors="replace") for line in lines), None)
        for position, cause in report.damaged:
            self.say(_CONTROLS.sub(" ", f"Record {position} is damaged: {cause}"))
        self.say(
            f"Records: {len(rows)}. {'Keys' if method == 'oclc' else 'Families'}: {len({row[1] for row in rows})}."
        )

from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from catalog.errors import PartbookError
from catalog.exporting.export import export_catalogue, export_resources, omissions
from catalog.exporting.output_formats import FORMATS
from catalog.formats.bibframe.serialising import SYNTAXES
from catalog.processes import process_pool
from catalog.records.models import Resource
from catalog.records.record import Record, published_resources
from catalog.site.command import PartbookCommand

# Fewer resources are written before another process would have paid for its start.
ALONE_UP_TO = 5000


class Command(PartbookCommand):
    help = "Writes the published catalogue, or one record, as BIBFRAME, MARC 21 or CSV."
    only_reads_records = True

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("identifier", nargs="?", metavar="ID", help="one record, such as i2")
        parser.add_argument("--format", choices=FORMATS, default="turtle")
        parser.add_argument("--bibframe", type=int, choices=(2, 3), default=3)
        parser.add_argument(
            "--drafts", action="store_true", help="the latest revision of every record, published or not"
        )
        parser.add_argument("--staff", action="store_true", help="also what is for staff only, as --drafts does")
        parser.add_argument("--output", type=Path, metavar="FILE")

    def handle(self, *args: Any, identifier: str | None, bibframe: int, drafts: bool, **options: Any) -> None:
        syntax, staff = options["format"], options["staff"]
        if not (drafts or staff) and (omitted := omissions(syntax)):
            self.say(f"{omitted} Add --staff to have it all.")
        if identifier is None:
            if Resource.objects.exists():
                self.warn(_emptiness(drafts))
            is_large = Resource.objects.order_by()[ALONE_UP_TO:].exists()
            # Writing RDF takes about as long as reading the records, so one more process is enough.
            with process_pool(most=1, is_worthwhile=is_large and syntax in SYNTAXES) as pool:
                chunks = export_catalogue(
                    syntax, version=bibframe, drafts=drafts, with_staff_only=staff, warn=self.say, pool=pool
                )
                self.write_data(chunks, options["output"])
            return
        resource = Resource.objects.live().named(identifier).first()
        if resource is None:
            raise PartbookError(f"There is no record {identifier}.")
        if not (drafts or resource.is_public):
            raise PartbookError(f"{identifier} is not published. Add --drafts to export its draft.")
        resources = Record.of(resource).resources if drafts else published_resources(resource)
        data = export_resources(
            resources, syntax, version=bibframe, drafts=drafts, with_staff_only=staff, warn=self.say
        )
        self.write_data([data], options["output"])


def _emptiness(drafts: bool) -> str:
    if not Resource.objects.live().exists():
        return "Every record is in the bin, so the export holds none."
    if not (drafts or Resource.objects.public().exists()):
        return "Nothing is published, so the export holds no records. Add --drafts to export the drafts."
    return ""

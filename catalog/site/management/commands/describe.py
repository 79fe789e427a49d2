from typing import Any

from django.core.management import CommandParser

from catalog.errors import PartbookError
from catalog.exporting.export import outgoing_records
from catalog.formats.describing import described, style_names
from catalog.records.models import Resource
from catalog.records.record import Record, published_resources
from catalog.schema.models import Library
from catalog.site.command import PartbookCommand


class Command(PartbookCommand):
    help = "Writes a record's formatted description, or a citation of it."
    only_reads_records = True

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("identifier", metavar="ID", help="an edition, a Work or a copy, such as i2, or its URI")
        parser.add_argument("--style", choices=style_names(), default="isbd")
        parser.add_argument("--drafts", action="store_true", help="its latest revision, published or not")

    def handle(self, *args: Any, identifier: str, style: str, drafts: bool, **options: Any) -> None:
        library = Library.current()
        resource = Resource.objects.named(identifier.removeprefix(library.base_url)).first()
        if resource and resource.merged_into:
            raise PartbookError(f"{identifier} was merged into {resource.merged_into.identifier}.")
        if resource is None or resource.deleted_at:
            raise PartbookError(f"There is no record {identifier}.")
        if not (drafts or resource.is_public):
            raise PartbookError(f"{identifier} is not published. Add --drafts to describe its draft.")
        resources = Record.of(resource).resources if drafts else published_resources(resource)
        records = outgoing_records(resources[:2][-1:], library.profile, drafts=drafts)
        self.write_data([described(records, style, library.base_url).encode()], None)

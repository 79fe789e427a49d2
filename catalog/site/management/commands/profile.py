from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management import CommandParser

from catalog.formats.bibframe.dctap import dctap
from catalog.formats.bibframe.shacl import shacl
from catalog.schema.models import Library
from catalog.schema.profile import Profile
from catalog.schema.reference import field_reference
from catalog.site.absence import absence
from catalog.site.command import PartbookCommand


class Command(PartbookCommand):
    help = "Writes the profile, with the library's own fields and choices, as SHACL, a DCTAP table or a reference."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--format", choices=("shacl", "dctap", "markdown"), default="shacl")
        parser.add_argument("--output", type=Path, metavar="FILE")

    def handle(self, *args: Any, **options: Any) -> None:
        self.warn(absence())
        library = Library.current()
        writers: dict[str, Callable[[Profile], bytes]] = {
            "shacl": partial(shacl, base_url=library.base_url),
            "dctap": dctap,
            "markdown": field_reference,
        }
        profile = library.profile if options["format"] == "markdown" else library.profile.public
        self.write_data([writers[options["format"]](profile)], options["output"])

import json
from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from catalog.batching import batches
from catalog.music.text import clean
from catalog.records.followers import catch_up
from catalog.records.identifiers import identifier
from catalog.schema.wording import byline_of, title_of
from catalog.search.documents import documents_of
from catalog.search.query import Search, check_length
from catalog.search.search_run import editions_found
from catalog.site.command import PartbookCommand

_BATCH = 400


class Command(PartbookCommand):
    help = "Prints every published edition that matches, the most relevant first."
    only_reads_records = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("query", nargs="+", metavar="QUERY", help="as it would be typed in the catalogue's box")
        parser.add_argument("--json", action="store_true", help="one object a line, with id, title and work")

    def handle(self, *args: Any, **options: Any) -> None:
        query = clean(" ".join(options["query"]))
        check_length(query)
        catch_up()
        editions = editions_found(Search(query))
        self.write_data((f"{line}\n".encode() for line in _lines(editions, options["json"])), None)
        if not editions:
            self.say("Nothing was found.")


def _lines(editions: list[int], as_json: bool) -> Iterator[str]:
    for batch in batches(editions, _BATCH):
        documents = {document.main_resource: document for document in documents_of(batch, public=True)}
        for document in filter(None, map(documents.get, batch)):
            work, edition = document.descriptions[:2]
            own, title = identifier("instance", document.main_resource), title_of(edition) or title_of(work)
            if as_json:
                found = {"id": own, "title": title, "work": identifier("work", document.work_number)}
                yield json.dumps(found, ensure_ascii=False)
            else:
                yield "\t".join([own, title, byline_of(work), byline_of(edition)])

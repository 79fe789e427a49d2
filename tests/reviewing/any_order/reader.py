"""What someone who has not signed in can learn, by each route."""

import re

from django.test import Client
from lxml import html

from catalog.exporting.export import export_catalogue
from tests.harvesting.asking import BASE, ask, headers
from tests.reviewing.any_order.staff import words_in

PATH = r"(?:works/w|instances/i|items/c)\d+"


class Reader:
    def __init__(self):
        self.client = Client()
        # For each path, the status of its page when it was last opened, and the words on it.
        self.statuses, self.words = {}, {}

    def open(self, paths):
        for path in paths:
            page = self.client.get(f"/{path}")
            assert page.status_code in (200, 301, 404, 410), path
            self.statuses[path], self.words[path] = page.status_code, words_in(page.text)

    def pages(self):
        """The paths that have a page, and the words on those."""
        paths = {path for path, status in self.statuses.items() if status == 200}
        return paths, set().union(*self.words.values())

    def rdf(self):
        """The paths that the export describes, each edition's Work, and the words in it."""
        text = b"".join(export_catalogue("ntriples")).decode()
        subject = f"^<{re.escape(BASE)}({PATH})>"
        paths = set(re.findall(rf"{subject} <[^>]*#type>", text, re.MULTILINE))
        works = dict(re.findall(rf"{subject} <[^>]*/instanceOf> <{re.escape(BASE)}({PATH})>", text, re.MULTILINE))
        return paths, works, words_in(text)

    def spreadsheet(self):
        return words_in(b"".join(export_catalogue("csv")).decode())

    def harvest(self):
        """The records that are not marked as deleted, and the words in them."""
        document = ask("ListRecords", metadataPrefix="bibframe")
        records = {path for path, status in headers(document).items() if not status}
        return records, words_in(" ".join(document.itertext()))

    def search(self, query=""):
        """The paths that the hits link to."""
        page = self.client.get("/catalogue/", {"q": query})
        assert page.status_code == 200
        links = html.fromstring(page.text).xpath("//li[div/h2/a[@class='title']]//a/@href")
        return {link[1:] for link in links if re.fullmatch(f"/{PATH}", link)}

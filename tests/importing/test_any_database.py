"""What SQLite takes without a word, and PostgreSQL by itself would refuse or change."""

import random
import string

import pytest
from django.urls import reverse

from catalog.importing import pieces
from catalog.importing.models import Import
from catalog.records.models import Agent
from catalog.search.query import Search
from catalog.search.search_run import editions_found
from tests.importing.samples import records, score
from tests.making import make_record

TAGS = "020a 024a 028a 082a 240a 246a 250a 264b 382a 383b 384a 490a 500a 505a 650a 655a 710a 852a 852b 852h 852p"


def test_values_too_long_for_an_index_row_are_imported_published_and_found(bring, client):
    # Random, so that they cannot be compressed.
    letters = random.Random(1)
    word = "".join(letters.choices(string.ascii_lowercase, k=5000))
    words = " ".join("".join(letters.choices("αβγδεζηθικλμνξοπρστυφχψω", k=9)) for _ in range(500))
    file = ""
    for number, text in enumerate((word, words)):
        fields = [f"={tag[:3]}  \\\\${tag[3]}{text}" for tag in TAGS.split()]
        fields += [f"={tag}  17$aOther {number}$0http://names.example/{word}" for tag in ("650", "700")]
        file += score(number, f"Nonet {text}", *fields, composer=text)
    assert bring(file, publish=True).said.counts["new"] == 2
    assert sorted(editions_found(Search("nonet"))) == [record.main_resource.pk for record in records()]
    for record, text in zip(records(), (word, words), strict=True):
        assert text in client.get(f"/{record.main_resource.path}", follow=True).text


def test_a_nul_or_a_vast_number_in_an_address_is_no_error(client_of):
    client, record = client_of("administrator"), make_record(published=True)
    named = "discovery:search discovery:suggestions editor:records matching:queue administration:names harvesting:oai"
    addresses = [*map(reverse, named.split()), "/lookup/agent/", f"/matches/{record.work.identifier}/"]
    for value in ("a\0b", "9" * 30):
        asked = dict.fromkeys(["q", "kind", "page", "identifier", "contributor", "source"], value)
        assert {client.get(address, asked).status_code for address in addresses} == {200}
    assert client.get(f"/imports/{'9' * 30}/").status_code == 404
    assert not Agent.objects.filter(name="a\0b").exists()


def test_json_keeps_its_order_and_every_character(library):
    report = {"zebra": "\0", "a": "♭", "mm": None}
    Import.objects.create(report=report)
    assert list(Import.objects.get().report.items()) == list(report.items())


def test_an_upload_of_many_pieces_comes_back_whole(db, tmp_path):
    data = random.Random(1).randbytes(pieces.PIECE_BYTES * pieces.AT_ONCE + 1)
    with pieces.as_file([data]) as path:
        pieces.keep("large", path)
    assert b"".join(pieces.content("large")) == data


@pytest.mark.django_db(transaction=True)
@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
def test_browsing_leaves_no_cursor_behind_its_snapshot(library, client):
    make_record({"preferred_title": "Airs", "subject": [f"Topic {number}" for number in range(80)]}, published=True)
    page = client.get(reverse("discovery:browse", args=["subjects"])).text
    assert ("Topic 0" in page, "Topic 79" in page) == (True, False)

"""A catalogue's export, imported into an empty catalogue."""

import pytest
from django.db import transaction

from catalog.exporting.export import export_catalogue
from catalog.formats.outgoing import Outgoing
from catalog.importing.staged_record import with_refs
from catalog.records.examples import add_examples
from catalog.records.reading import whole_descriptions
from catalog.schema.description import Ref
from catalog.schema.models import Library
from tests.formats.samples import differences
from tests.formats.test_marc_round_trip import NOT_CARRIED, lost
from tests.importing.samples import records
from tests.making import link, make_record

REAL_FILES = ("marc21/medium-of-performance.xml", "marc21/penn-state.mrc", "unimarc/bnf-sru.xml")


def described(profile):
    """A record's links and names by their labels, since the new catalogue numbers them afresh."""

    def unnumbered(ref):
        return Ref(ref.label, ref.uri.partition("/")[0], ref.type) if ref.is_own else ref

    found = []
    for record in records():
        whole = whole_descriptions(record.resources, profile, public=True)
        work, *below = (with_refs(one, unnumbered) for one in whole)
        found.append(Outgoing(work, below[0] if below else None, below[1:]))
    return found


@pytest.mark.parametrize("syntax", ["turtle", "marc", "csv"])
def test_an_export_gives_back_the_same_descriptions(bring, library, shared, syntax):
    with transaction.atomic():
        add_examples()
        original = make_record(published=True)
        make_record(instance={"main_title": "Urtext"}, under=original.work, published=True)
        make_record({"preferred_title": "Etudes; arranged", "arrangement_of": link(original.work)}, published=True)
        for name in REAL_FILES:
            bring(shared / "records" / name, publish=True)
        before, export = described(library.profile), b"".join(export_catalogue(syntax))
        works = len({record.work for record in records()})
        transaction.set_rollback(True)
    assert records() == []
    Library.objects.update(base_url="https://other.example/")
    bring(export, publish=True)
    pairs = list(zip(before, described(library.profile), strict=True))
    if syntax == "marc":
        # The manual also says that a link between Works comes back as the old catalogue's URI.
        assert {key for pair in pairs for key in lost(*pair)} <= NOT_CARRIED | {"arrangement_of", "original_version_of"}
    else:
        assert [found for pair in pairs if (found := differences(*pair))] == []
        assert len({record.work for record in records()}) == works

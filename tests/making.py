"""Short ways to make and change records in tests."""

from itertools import count

from rdflib import Graph, Namespace

from catalog.exporting.export import export_catalogue
from catalog.records.publishing import publish
from catalog.records.record import Record
from catalog.records.saving import Edit, save_edits
from catalog.records.signals import announcing_once
from catalog.records.starting import create
from catalog.schema.description import Level, fingerprint
from catalog.schema.headings import values_from_headings
from catalog.schema.models import Field, current_profile

BF = Namespace("http://id.loc.gov/ontologies/bibframe/")
LIBRARY = Namespace("https://library.example/")
_pages = count()


def values(**written):
    return values_from_headings(written, current_profile())


@announcing_once()
def make_record(work=None, instance=None, item=None, *, author=None, under=None, published=False):
    above = under or create(Level.WORK, values(**work or {"preferred_title": "Etudes"}), author, None)
    edition = create(Level.INSTANCE, values(**instance or {"main_title": "Twelve studies"}), author, above)
    if item:
        create(Level.ITEM, values(**item), author, edition)
    if published:
        publish(edition, author)
    return Record.of(edition)


def edits(resource, **written):
    """Edits made on a page that shows the resource as the given object has it."""
    return [Edit(key, rows, fingerprint(resource.draft.rows(key))) for key, rows in values(**written).items()]


def change(resource, author, **written):
    current = Record.of(resource).member(resource)
    assert not save_edits(current, edits(current, **written), author, f"page{next(_pages)}", 1)
    return Record.of(resource).member(resource)


def link(target):
    return {"target": {"label": target.label, "uri": target.path, "type": target.bibframe_name}}


def set_usage(key, usage):
    field = Field.objects.get(key=key)
    field.usage = usage
    field.save()


def exported(syntax="turtle", **options):
    return b"".join(export_catalogue(syntax, **options)).decode()


def graph(**options):
    return Graph().parse(data=exported(**options), format="turtle")

"""Whatever text is stored, by this version or an earlier one, every XML document can be parsed."""

import json

import pytest
from defusedxml.ElementTree import fromstring

from catalog.records.models import Agent, Revision
from catalog.schema.models import Field, Library
from vocab_cache.models import LOCAL, Term

SPOILER = "\x01\x0b\x1f\ufffe<&"


def spoilt(rows):
    """With the characters in each text and label, past the cleaning that they get when they are typed."""
    text = json.dumps(rows)
    for key in ("text", "label"):
        text = text.replace(f'"{key}": "', f'"{key}": "{json.dumps(SPOILER)[1:-1]}')
    return json.loads(text)


@pytest.fixture
def addresses(examples):
    Library.objects.update(name=f"Library{SPOILER}")
    Field(names={"en": f"Price{SPOILER}"}, help={"what": {"en": SPOILER}}, levels=["item"], kind="text").save()
    Agent.objects.update(name=f"Name{SPOILER}", note=SPOILER)
    term = Term.objects.filter(vocabulary=LOCAL, is_shipped=True).first()
    Term.objects.filter(pk=term.pk).update(label=f"Term{SPOILER}", note=SPOILER)
    for revision in Revision.objects.all():
        Revision.objects.filter(pk=revision.pk).update(values=spoilt(revision.values))
    return [
        *("/ontology/", f"/{term.uri}", f"/{Agent.objects.first().path}", f"/{examples[0].instance.path}"),
        *(f"/export/catalogue/?format={name}" for name in ("rdfxml", "marcxml")),
        *(f"/oai?verb=ListRecords&metadataPrefix={name}" for name in ("oai_dc", "marc21", "bibframe")),
        *("/oai?verb=Identify", "/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier=%01", "/sitemap.xml"),
    ]


def test_a_control_character_spoils_no_xml(addresses, client_of):
    client = client_of("cataloguer")
    for address in addresses:
        response = client.get(address, headers={"Accept": "application/rdf+xml"})
        assert (response.status_code, "xml" in response["Content-Type"]) == (200, True), address
        assert len(fromstring(response.getvalue())), address
    assert b"Library&lt;&amp;" in client.get("/ontology/", headers={"Accept": "application/rdf+xml"}).content

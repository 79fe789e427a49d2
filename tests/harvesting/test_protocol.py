import io

import pymarc
import pytest
from django.test import Client
from lxml import etree
from rdflib import RDF, Graph

from catalog.exporting.export import export_resources
from catalog.harvesting import verbs
from catalog.importing.models import Import
from catalog.importing.running import import_file
from catalog.records.models import Resource
from catalog.records.publishing import withdraw
from catalog.records.record import published_resources
from tests.harvesting.asking import BASE, ask, headers
from tests.making import BF, LIBRARY, make_record

LIST = "verb=ListRecords&metadataPrefix=oai_dc"
ERRORS = {
    "badVerb": ["", "verb=Harvest", "verb=Identify&verb=Identify"],
    "badArgument": [
        "verb=Identify&%00<=1",
        "verb=ListRecords",
        "verb=GetRecord&metadataPrefix=oai_dc",
        "verb=ListRecords&metadataPrefix=a%20b",
        *(f"{LIST}&{more}" for more in ("metadataPrefix=oai_dc", "resumptionToken=x", "from=", "until=junk")),
        *(f"{LIST}&from={date}" for date in ("2020-02-30", "2020-01-01T10:00:00", "0000-01-01", "2020")),
        f"{LIST}&from=2020-01-02&until=2020-01-01",
        f"{LIST}&from=2020-01-01&until=2020-01-02T00:00:00Z",
    ],
    "badResumptionToken": [
        f"verb={verb}&resumptionToken={token}"
        for verb in ("ListRecords", "ListSets")
        for token in ("x", "mods,,,1,1,1", "oai_dc,junk,,1,1,1", f"oai_dc,,,{'9' * 30},1,1")
    ],
    "cannotDisseminateFormat": [
        "verb=ListRecords&metadataPrefix=mods",
        "verb=GetRecord&metadataPrefix=x&identifier={gone}",
    ],
    "idDoesNotExist": [
        "verb=ListMetadataFormats&identifier=%22%3C%01",
        *(f"verb=GetRecord&metadataPrefix=oai_dc&identifier={one}" for one in ("{draft}", "{misnamed}", "i2")),
    ],
    "noMetadataFormats": ["verb=ListMetadataFormats&identifier={gone}"],
    "noRecordsMatch": [f"{LIST}&until=1999-12-31", f"{LIST}&from=9999-12-31"],
    "noSetHierarchy": ["verb=ListSets", f"{LIST}&set=scores"],
}


@pytest.mark.parametrize("code", ERRORS)
def test_every_error_by_get_and_by_post(supervisor, code):
    gone, client = make_record(published=True).main_resource, Client(enforce_csrf_checks=True)
    withdraw(gone, supervisor)
    known = {
        "gone": BASE + gone.path,
        "draft": BASE + make_record().main_resource.path,
        "misnamed": f"{BASE}works/w{gone.pk}",
    }
    for query in (one.format(**known) for one in ERRORS[code]):
        for answer in (client.get(f"/oai?{query}"), client.post("/oai", query, "application/x-www-form-urlencoded")):
            document = etree.fromstring(answer.content)
            assert (answer.status_code, document.find("{*}error").get("code")) == (200, code), query
            assert bool(document.find("{*}request").attrib) == (code not in ("badVerb", "badArgument"))


def test_identify(examples, settings):
    settings.CONTACT = "music@library.example"
    said = {etree.QName(one).localname: one.text for one in ask("Identify").find("{*}Identify")}
    assert (said["repositoryName"], said["adminEmail"]) == ("Test library", "music@library.example")
    stamps = [one.text for one in ask("ListIdentifiers", metadataPrefix="oai_dc").iter("{*}datestamp")]
    assert said["earliestDatestamp"] <= min(stamps)
    for ends in ((min(stamps), max(stamps)), (min(stamps)[:10], max(stamps)[:10])):
        assert len(headers(ask("ListIdentifiers", metadataPrefix="oai_dc", from_=ends[0], until=ends[1]))) == 5


def metadata(resource, prefix):
    return ask("GetRecord", identifier=BASE + resource.path, metadataPrefix=prefix).find(".//{*}metadata")[0]


def test_each_format_is_read_by_its_own_tools(library):
    title = "Airs & <dances> ]]>"
    record = make_record(
        {"preferred_title": "Airs", "language": "French"}, {"main_title": title}, {"barcode": "7"}, published=True
    )
    core = metadata(record.main_resource, "oai_dc")
    assert [core.findtext(f"{{*}}{name}") for name in ("title", "language")] == [title, "fr"]
    [marc] = pymarc.parse_xml_to_array(
        io.BytesIO(etree.tostring(metadata(record.main_resource, "marc21"))), strict=True
    )
    assert marc["245"]["a"].startswith(title)
    graph = Graph().parse(data=etree.tostring(metadata(record.main_resource, "bibframe")), format="xml")
    assert (LIBRARY[record.items[0].path], RDF.type, BF.Item) in graph
    assert (LIBRARY[record.main_resource.path], BF.instanceOf, LIBRARY[record.work.path]) in graph


def test_harvested_marc_leaves_out_a_sources_private_fields(library, tmp_path):
    path = tmp_path / "bought.mrk"
    path.write_text("=LDR  00000ncm a2200000 i 4500\n=001  1\n=245  00$aAirs\n=980  \\\\$aPaid 40 euros\n")
    import_file(Import(name=path.name, state=Import.State.RUNNING, publish=True), path, lambda share: None)
    edition = Resource.objects.get(level="instance")
    assert b"Paid 40" in export_resources(published_resources(edition), "marcxml")
    assert b"Paid 40" not in etree.tostring(metadata(edition, "marc21"))


def test_resumption_loses_nothing_when_records_change_meanwhile(examples, supervisor, monkeypatch):
    monkeypatch.setattr(verbs, "RECORDS_AT_ONCE", 2)
    pages = [ask("ListRecords", metadataPrefix="oai_dc")]
    for record in (examples[0], examples[3]):
        withdraw(record.main_resource, supervisor)
    while token := pages[-1].findtext(".//{*}resumptionToken"):
        pages.append(ask("ListRecords", resumptionToken=token))
    assert [pair for page in pages for pair in headers(page).items()] == [
        (one.main_resource.path, "deleted" if one is examples[3] else "") for one in examples
    ]
    places = [dict(page.find(".//{*}resumptionToken").attrib) for page in pages]
    assert places == [{"completeListSize": "5", "cursor": cursor} for cursor in "024"]


def test_a_harvester_is_asked_to_wait_rather_than_given_half(examples, worker_away, client, monkeypatch):
    with monkeypatch.context() as hurried:
        hurried.setattr(verbs, "PATIENCE_SECONDS", 0)
        first = client.get(f"/oai?{LIST}")
    second = client.get(f"/oai?{LIST}")
    assert (first.status_code, first["Retry-After"]) == (503, "30")
    assert len(headers(etree.fromstring(second.content))) == 5

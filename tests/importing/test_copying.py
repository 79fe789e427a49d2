import pytest
from lxml import html

from catalog.errors import PartbookError
from catalog.importing.copy_cataloguing import spellings
from tests.double import ServicesDouble, sru
from tests.importing.samples import records

COPY = "/records/new/copy/"


@pytest.fixture
def double(shared, settings):
    with ServicesDouble(shared) as double:
        for name, value in double.settings.items():
            setattr(settings, name, value)
        yield double


@pytest.fixture
def client(client_of):
    return client_of("cataloguer")


def held(shared, tag, indicator=" "):
    fields = ((record, field) for record in sru.held_records(shared) for field in record.get_fields(tag))
    return next((record, field["a"]) for record, field in fields if field.indicator1 == indicator and "a" in field)


def offers(client, number):
    return html.fromstring(client.get(COPY, {"number": number}).text).xpath("//input[@name='record']/@value")


@pytest.mark.parametrize(
    ("typed", "wanted"),
    [
        ("ISBN 960–290–401–1", [("isbn", "9602904011"), ("isbn", "9789602904015")]),
        ("M-003-02786-9", [("ismn", "9790003027869"), ("ismn", "M003027869")]),
        ("85-2", [("lccn", "85000002")]),
        ("LCCN unk 84-123456 /M/r85", [("lccn", "unk84123456")]),
        ("2014563060", [("lccn", "2014563060")]),
        ("2070360024", [("lccn", "2070360024"), ("isbn", "2070360024"), ("isbn", "9782070360024")]),
    ],
)
def test_a_number_is_read_as_printed(typed, wanted):
    assert spellings(typed) == wanted


def test_words_never_reach_a_query():
    with pytest.raises(PartbookError, match="not an ISBN"):
        spellings('85-2" or dc.title="x')


@pytest.mark.parametrize(("tag", "indicator"), [("020", " "), ("024", "2"), ("010", " ")])
def test_a_record_is_copied_once_with_its_source_and_without_their_copies(double, client, shared, tag, indicator):
    theirs, number = held(shared, tag, indicator)
    offer = offers(client, number)[0]
    asked = len(double.requests)
    client.post(COPY, {"record": offer})
    assert client.post(COPY, {"record": offer}).url == f"/records/{records()[0].main_resource.identifier}/"
    [record] = records()
    assert str(record) in theirs["245"]["a"]
    assert (record.items, record.main_resource.is_public, len(double.requests)) == ([], False, asked)
    assert "Copied from another" in client.get(f"/records/{record.main_resource.identifier}/source/").text
    assert "We already have" in client.get(COPY, {"number": number}).text


def test_the_librarys_own_server_is_asked_in_its_own_terms(double, client, settings):
    settings.SRU_URL += "?version=1.2&recordSchema=unimarcxchange"
    settings.SRU_INDEXES = "isbn=bib.isbn, ismn=bib.ismn"
    client.post(COPY, {"record": offers(client, "9791090636071")[0]})
    asked = double.requests[0].parameters
    assert (asked["version"], asked["query"]) == ("1.2", 'bib.isbn="9791090636071"')
    assert records()[0].main_resource.sources.get().format == "unimarc"
    assert not offers(client, "M-003-02786-9"), "A record without that ISMN is no answer"


@pytest.mark.parametrize("fault", [{"status": 503}, {"status": 200}, {"reply": sru.diagnostic("Unsupported index")}])
def test_a_failure_is_never_no_match(double, client, settings, fault):
    settings.SRU_URL = ""
    assert "found no record" in client.get(COPY, {"number": "85-2"}).text
    double.fail(**fault)
    page = client.get(COPY, {"number": "85-2"}).text
    assert ("Unavailable" in page, "found no record" in page) == (True, False)


def test_a_server_that_refuses_is_left_alone(double, client):
    double.fail("loc_sru", status=429)
    offers(client, "85-2"), offers(client, "85-3")
    assert [seen.service for seen in double.requests].count("loc_sru") == 1


def test_offline_nothing_is_asked(double, client, settings):
    settings.OFFLINE = True
    assert "offline" in client.get(COPY, {"number": "85-2"}).text
    assert double.requests == []


def test_an_altered_offer_is_refused(double, client, shared):
    offer = offers(client, held(shared, "020")[1])[0]
    assert (client.post(COPY, {"record": offer[:20] + offer[21:]}).status_code, records()) == (422, [])

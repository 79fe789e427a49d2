"""Access is per file, and readers learn nothing of one that they may not open."""

import pytest

from catalog.copies.models import StoredFile
from catalog.records.publishing import publish
from catalog.records.record import Record
from catalog.records.revisions import write_revision
from catalog.schema.description import Row
from catalog.triplestore.following import catch_up, follow
from tests.making import change, exported, make_record
from tests.pages.files import picture, send
from tests.triple_store import TripleStore
from tests.triplestore.agreement import holds_exactly


@pytest.fixture
def record(library):
    return make_record(item={"barcode": "1"}, published=True)


@pytest.fixture
def desk(client_of):
    return client_of("cataloguer")


def attach(desk, record, kind, colour="navy", **more):
    send(desk, record.items[0], kind, picture(size=(20, 20), colour=colour), **more)
    return StoredFile.objects.latest("pk").path


def files_page(desk, record, **form):
    address = f"/records/{record.items[0].identifier}/files/"
    if form:
        return desk.post(address, form, follow=True, headers={"Referer": f"http://testserver{address}"}).text
    return desk.get(address).text


def all_that_is_public(client, record):
    answers = [client.get(f"/{one.path}") for one in record.resources]
    answers += [client.get(f"/{one.path}", headers={"Accept": "text/turtle"}) for one in record.resources]
    answers += [client.get("/catalogue/?q=studies"), client.get("/oai?verb=ListRecords&metadataPrefix=bibframe")]
    return "".join(answer.text for answer in answers) + exported("ntriples") + exported("csv")


@pytest.mark.parametrize(("access", "conditions"), [("staff", []), ("", ["Reading room only"])])
def test_a_closed_scan_leaves_no_trace_and_the_cover_shows(record, desk, client, supervisor, access, conditions):
    cover = attach(desk, record, "cover")
    scan = attach(desk, record, "scan", caption="Donor's letter", access=access)
    publish(change(record.items[0], supervisor, access_conditions=conditions), supervisor)
    public = all_that_is_public(client, record)
    assert [trace for trace in (scan, "letter", "Scan", "a scan", "scanned", ":scan") if trace in public] == []
    assert "Twelve studies" not in client.get("/catalogue/?digital=scan").text
    assert cover in client.get("/catalogue/?q=studies").text
    assert [client.get(f"/{path}").status_code for path in (cover, scan)] == [200, 404]
    assert scan in exported(with_staff_only=True)


def test_each_file_of_a_copy_has_its_own_access(record, desk, client, supervisor):
    paths = [attach(desk, record, "cover", access="staff")]
    for colour, access in (("red", "anyone"), ("blue", ""), ("green", "staff")):
        paths.append(attach(desk, record, "scan", colour, access=access))
    publish(change(record.work, supervisor, access_conditions="Hire material"), supervisor)
    publish(record.main_resource, supervisor)
    assert [client.get(f"/{path}").status_code for path in paths] == [404, 200, 404, 404]
    public = all_that_is_public(client, record)
    assert [path in public for path in paths] == [False, True, False, False]


def test_a_cover_that_an_earlier_release_kept_closed_stays_so_until_it_is_opened(record, desk, client, supervisor):
    cover = attach(desk, record, "cover")
    copy = change(record.items[0], supervisor, access_conditions="Reading room only")
    as_stored_then = [Row(target=row["target"]) for row in copy.draft.rows("cover")]
    write_revision(copy, copy.draft.values | {"cover": as_stored_then}, supervisor)
    publish(record.main_resource, supervisor)
    assert (client.get(f"/{cover}").status_code, cover in all_that_is_public(client, record)) == (404, False)

    assert "Readers will see it once" in files_page(desk, record, change=cover, access="anyone")
    assert client.get(f"/{cover}").status_code == 404
    publish(record.main_resource, supervisor)
    assert client.get(f"/{cover}").status_code == 200


def test_a_condition_for_staff_only_still_closes_a_scan(record, desk, client, client_of, supervisor):
    client_of("administrator").post("/settings/fields/", {"staff-only": "access_conditions"})
    scan = attach(desk, record, "scan")
    publish(change(record.items[0], supervisor, access_conditions="The heirs object"), supervisor)
    assert client.get(f"/{scan}").status_code == 404
    assert [trace for trace in (scan, "heirs") if trace in all_that_is_public(client, record)] == []


@pytest.mark.parametrize("way", ["condition", "access", "removal"])
def test_staff_are_told_that_a_file_is_open_until_its_closing_is_approved(record, desk, supervisor, way):
    scan = attach(desk, record, "scan")
    publish(record.main_resource, supervisor)
    assert "Readers can see it." in files_page(desk, record)
    if way == "condition":
        change(record.items[0], supervisor, access_conditions="Reading room only")
    else:
        files_page(desk, record, **{"change" if way == "access" else "remove": scan, "access": "staff"})
    page = files_page(desk, record)
    assert ("Readers can still see" in page, "Only staff" in page) == (True, False)
    publish(record.main_resource, supervisor)
    assert "Readers can still see" not in files_page(desk, record)


def test_a_reviewer_sees_a_file_being_opened(record, desk, client_of, supervisor):
    scan = attach(desk, record, "scan", caption="Letter", access="staff")
    publish(record.main_resource, supervisor)
    files_page(desk, record, change=scan, access="anyone")
    page = client_of("supervisor").get(f"/review/{record.main_resource.identifier}/").text
    assert "<del>Letter (Staff only)</del>" in page
    assert "<ins>Letter (Anyone)</ins>" in page


def test_other_changes_to_the_files_open_none(record, desk):
    scan = attach(desk, record, "scan", access="staff")
    attach(desk, record, "scan", caption="Sent again")
    files_page(desk, record, remove=attach(desk, record, "scan", "red"))
    assert "Choose who may see the file" in files_page(desk, record, change=scan, access="all")
    [row] = Record.of(record.main_resource).items[0].draft.rows("scan")
    assert (row.text("target"), row.text("access")) == ("Sent again", "staff")


def test_a_condition_on_the_work_takes_a_scan_out_of_the_store(record, desk, supervisor, settings):
    scan = attach(desk, record, "scan")
    publish(record.main_resource, supervisor)
    with TripleStore() as store:
        settings.STORE_URL = store.endpoint
        follow(store.endpoint)
        catch_up()
        assert scan in str(list(store.quads()))
        publish(change(record.work, supervisor, access_conditions="Hire material"), supervisor)
        catch_up()
        assert scan not in str(list(store.quads()))
        assert holds_exactly(store, exported())

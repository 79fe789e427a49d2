"""A return, its message and its comments, and when it ends."""

import pytest

from catalog.records.publishing import publish
from catalog.records.record import Record
from catalog.records.saving import move_edition, restore_revision
from catalog.records.starting import create, start_edition
from catalog.review.comments import add_comment, resolve_comment
from catalog.review.cycle import send_back, submit
from catalog.review.models import Comment, Submission
from catalog.schema.description import Level
from tests.making import change, exported, make_record, values
from tests.reviewing.pages import approve_all, decide, page, press, words


@pytest.fixture
def desk(client_of):
    return client_of("supervisor")


@pytest.fixture
def waiting(cataloguer):
    record = make_record(author=cataloguer)
    submit(record.main_resource, cataloguer)
    return record


@pytest.fixture
def returned_to_you(client_of):
    client = client_of("cataloguer")
    return lambda: [one.record.main_resource for one in client.get("/").context["returned"]]


@pytest.mark.parametrize("how", ["typed back", "restored", "published with another edition"])
def test_a_return_ends_for_good_when_nothing_is_left_to_publish(cataloguer, supervisor, returned_to_you, how):
    record = make_record(published=True)
    change(record.work, cataloguer, history="Doubtful")
    submit(record.main_resource, cataloguer)
    send_back(record.main_resource, supervisor, "Says who?")
    change(record.work, cataloguer, history="Less doubtful")
    assert returned_to_you() == [record.main_resource]
    if how == "typed back":
        change(record.work, cataloguer, history=[])
    elif how == "restored":
        restore_revision(record.work.published, cataloguer)
    else:
        make_record(under=record.work, published=True)
    assert returned_to_you() == []
    change(record.work, cataloguer, history="Another matter")
    assert returned_to_you() == []


def test_a_record_whose_change_is_undone_leaves_the_queue(cataloguer):
    record = make_record(item={"barcode": "1"}, published=True)
    change(record.items[0], cataloguer, barcode="2")
    submit(record.main_resource, cataloguer)
    change(record.items[0], cataloguer, barcode="1")
    assert not Submission.objects.waiting()


@pytest.mark.parametrize("how", ["added", "moved"])
def test_the_return_of_a_work_alone_ends_when_it_gains_an_edition(cataloguer, supervisor, returned_to_you, how):
    work = create(Level.WORK, values(preferred_title="Pavane"), cataloguer, None)
    submit(work, cataloguer)
    send_back(work, supervisor, "Which edition do we have?")
    if how == "added":
        start_edition(work, {}, cataloguer)
    else:
        move_edition(make_record().instance, work, cataloguer)
    assert returned_to_you() == []


def test_a_work_that_gains_an_edition_as_it_waits_is_returned_with_that(cataloguer, supervisor, returned_to_you):
    work = create(Level.WORK, values(preferred_title="Pavane"), cataloguer, None)
    submit(work, cataloguer)
    edition = start_edition(work, {}, cataloguer)
    send_back(work, supervisor, "By whom?")
    assert returned_to_you() == [edition]
    submit(edition, cataloguer)
    assert [one.main_resource for one in Submission.objects.active()] == [edition]


def test_a_comment_that_was_typed_but_not_added_goes_with_the_return(waiting, desk, client_of):
    decide(desk, waiting, "return", **{f"comment.{waiting.instance.identifier}.main_title": "Is it not “Études”?"})
    [link] = page(client_of("cataloguer"), "/").xpath("//tbody//td[1]/a/@href")
    opened = page(client_of("cataloguer"), link)
    assert "Main title: Is it not “Études”?" in words(opened)
    assert f"/records/{waiting.instance.identifier}/#field-main_title" in opened.xpath("//main//a/@href")


@pytest.mark.parametrize("decision", ["approve", "return"])
def test_words_outlast_a_refusal(waiting, staff, desk, decision):
    change(waiting.work, staff["cataloguer"], history="Later")
    if decision == "return":
        send_back(waiting.main_resource, staff["administrator"], "I was quicker")
    typed = {"reply": "Πολύ καλά <b>", f"comment.{waiting.work.identifier}.key": "Which key?"}
    said = words(decide(desk, waiting, decision, **typed))
    assert not exported().count("Etudes")
    assert "Πολύ καλά <b>" in said
    assert "Which key?" in said


def test_a_message_that_was_sent_is_not_offered_again(waiting, cataloguer, desk):
    decide(desk, waiting, "return", reply="Which edition?")
    submit(waiting.main_resource, cataloguer)
    assert "Which edition?" not in words(page(desk, f"/review/{waiting.main_resource.identifier}/"))


@pytest.mark.parametrize("decision", ["return", "approve", "withdraw", "reinstate"])
def test_a_second_click_reports_no_failure(cataloguer, desk, decision):
    record = make_record(published=True)
    change(record.instance, cataloguer, extent="1 score")
    submit(record.main_resource, cataloguer)
    for _click in range(2):
        assert not decide(desk, Record.of(record.main_resource), decision, reply="So").xpath(
            "//p[@role='status'][contains(@class, 'error')]"
        )


def test_a_message_is_kept_if_a_colleague_has_approved_the_record_meanwhile(waiting, desk):
    publish(waiting.main_resource, None)
    assert "Your message was not sent: Well done" in words(decide(desk, waiting, "approve", reply="Well done"))


def test_history_keeps_the_message_of_each_decision(waiting, cataloguer, desk):
    decide(desk, waiting, "return", reply="Which edition?")
    submit(waiting.main_resource, cataloguer)
    decide(desk, waiting, "approve", reply="Thank you")
    history = words(page(desk, f"/records/{waiting.main_resource.identifier}/history/"))
    assert history.index("Thank you") < history.index("Which edition?")


def test_a_record_with_an_open_comment_is_not_approved_in_bulk(waiting, cataloguer, supervisor, desk):
    chosen = f"{waiting.main_resource.identifier}:{waiting.version_token}"
    add_comment(waiting.instance, "extent", "How many pages?", supervisor)
    queue = page(desk, "/review/")
    assert "How many pages?" in words(queue)
    assert not queue.xpath("//*[@name='chosen']")
    assert "Twelve studies: A comment on it is still open" in words(press(desk, "/review/approve/", chosen=chosen))
    resolve_comment(Comment.objects.get(), cataloguer)
    assert "1 record is published" in words(approve_all(desk))


def test_a_record_that_was_returned_meanwhile_is_not_approved_in_bulk(waiting, staff, desk, library):
    library.self_approval = True
    library.save()
    send_back(waiting.main_resource, staff["administrator"], "Wrong score")
    said = words(press(desk, "/review/approve/", chosen=f"{waiting.main_resource.identifier}:{waiting.version_token}"))
    assert "not waiting for review" in said
    assert not Record.of(waiting.main_resource).main_resource.is_public


@pytest.mark.parametrize("only_the_work_changed", [False, True])
def test_two_volumes_of_one_work_are_approved_together(cataloguer, desk, only_the_work_changed):
    first = make_record(instance={"main_title": "Book 1"}, published=only_the_work_changed)
    second = make_record(instance={"main_title": "Book 2"}, under=first.work, published=only_the_work_changed)
    change(first.work, cataloguer, history="Written for pupils")
    for record in (first, second):
        submit(record.main_resource, cataloguer)
    said = words(approve_all(desk))
    assert "2 records are published" in said
    assert "changed after" not in said
    assert not Submission.objects.active()
    assert all(text in exported() for text in ("Book 1", "Book 2", "Written for pupils"))


def test_the_review_page_says_who_made_each_change(staff, desk):
    record = make_record(published=True)
    change(record.instance, staff["cataloguer"], extent="1 score")
    change(record.instance, staff["administrator"], dimensions="31 cm")
    move_edition(record.instance, publish(make_record().main_resource, None).work, staff["supervisor"])
    shown = page(desk, f"/review/{record.main_resource.identifier}/")
    for key, name in {"extent": "cataloguer", "dimensions": "administrator", "instance_of": "supervisor"}.items():
        assert f"by {name}" in shown.get_element_by_id(f"{record.main_resource.identifier}-{key}").text_content()


def test_the_queue_says_that_a_record_has_changed_since_it_was_submitted(waiting, supervisor, desk):
    assert "since it was submitted" not in words(page(desk, "/review/"))
    change(waiting.work, supervisor, history="Later")
    assert "since it was submitted" in words(page(desk, "/review/"))

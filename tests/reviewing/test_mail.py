import pytest
from django.db import transaction

from catalog.jobs.control import retry
from catalog.jobs.models import Job
from catalog.review.cycle import send_back, submit
from tests.jobs.working import do_due_jobs
from tests.mail_server import MailServer
from tests.making import make_record


@pytest.fixture
def mail_server(settings):
    with MailServer() as server:
        settings.MAIL_HOST, port = server.address
        settings.MAILERS = {"default": {"OPTIONS": {"host": settings.MAIL_HOST, "port": port, "timeout": 5}}}
        yield server


def test_supervisors_hear_of_a_submission_and_the_cataloguer_of_its_return(mail_server, cataloguer, supervisor):
    record = make_record(instance={"main_title": "Σονάτα\nBcc: else@library.example"})
    submit(record.main_resource, cataloguer)
    send_back(record.main_resource, supervisor, "Which edition?")
    mail_server.start()
    do_due_jobs()
    letters = {letter["To"].partition("@")[0]: letter for letter in mail_server.letters}
    assert set(letters) == {"administrator", "supervisor", "cataloguer"}
    assert letters["supervisor"]["Subject"].strip() == "cataloguer submitted “Σονάτα Bcc: else@library.example”"
    assert f"https://library.example/review/{record.main_resource.identifier}/" in letters["supervisor"].get_content()
    assert "Which edition?" in letters["cataloguer"].get_content()


def test_without_a_mail_server_nothing_is_sent(cataloguer):
    submit(make_record().main_resource, cataloguer)
    assert not Job.objects.exists()


def test_a_submission_that_is_rolled_back_sends_nothing(mail_server, cataloguer):
    with transaction.atomic():
        submit(make_record().main_resource, cataloguer)
        assert Job.objects.count() == 2
        transaction.set_rollback(True)
    assert not Job.objects.exists()


@pytest.mark.parametrize(("answer", "state"), [("451 Try later", "waiting"), ("550 No such box", "failed")])
def test_only_a_passing_refusal_is_tried_again_by_itself(mail_server, cataloguer, answer, state):
    submit(make_record().main_resource, cataloguer)
    mail_server.start()
    mail_server.refusal = answer
    do_due_jobs()
    assert [(job.state, answer[4:] in job.error) for job in Job.objects.all()] == [(state, True)] * 2
    mail_server.refusal = ""
    for job in Job.objects.all():
        retry(job)
    do_due_jobs()
    assert len(mail_server.letters) == 2

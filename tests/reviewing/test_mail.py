import email
import email.policy
import queue
import socket

import pytest
from aiosmtpd.controller import Controller

from catalog.review.cycle import send_back, submit
from tests.making import make_record


class Inbox(queue.Queue):
    async def handle_DATA(self, server, session, envelope):
        self.put(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@pytest.fixture
def inbox(settings):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        settings.EMAIL_HOST, settings.EMAIL_PORT = probe.getsockname()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    server = Controller(Inbox(), hostname=settings.EMAIL_HOST, port=settings.EMAIL_PORT)
    server.start()
    yield server.handler
    server.stop()


def test_supervisors_hear_of_a_submission_and_the_cataloguer_of_its_return(
    inbox, cataloguer, supervisor, django_capture_on_commit_callbacks
):
    record = make_record(instance={"main_title": "Σονάτα\nBcc: else@library.example"})
    with django_capture_on_commit_callbacks(execute=True):
        submit(record.main_resource, cataloguer)
        send_back(record.main_resource, supervisor, "Which edition?")
    letters = {letter["To"].partition("@")[0]: letter for letter in (inbox.get(timeout=20) for _ in range(3))}
    assert set(letters) == {"administrator", "supervisor", "cataloguer"}
    assert letters["supervisor"]["Subject"].strip() == "cataloguer submitted “Σονάτα Bcc: else@library.example”"
    assert f"https://library.example/review/{record.main_resource.identifier}/" in letters["supervisor"].get_content()
    assert "Which edition?" in letters["cataloguer"].get_content()


def test_without_a_mail_server_nothing_is_sent(cataloguer, django_capture_on_commit_callbacks):
    record = make_record()
    with django_capture_on_commit_callbacks() as letters:
        submit(record.main_resource, cataloguer)
    assert letters == []

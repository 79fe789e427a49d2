import socket

from tests.importing.watching import assert_all_came_in_once
from tests.jobs.working import wait_until
from tests.mail_server import MailServer
from tests.running import Installation

LETTERS = 30
QUEUEING = f"""
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from catalog.importing import uploads
from catalog.review.jobs import SendMail
from tests.importing.samples import many
author = User.objects.get(username="cataloguer")
with transaction.atomic():
    run = uploads.receive(SimpleUploadedFile("studies", many(5).encode()), "", author)
    run.advance(state="ready")
    uploads.begin(run, author, publish=False)
    for number in range({LETTERS}):
        SendMail.enqueue(author, letter={{"subject": str(number), "to": ["someone@library.example"]}})
"""


def test_two_workers_run_each_job_once(installation, start_worker):
    with MailServer() as mail:
        mail.start()
        installation.environment |= mail.environment
        start_worker(installation)
        start_worker(installation)
        wait_until(lambda: len(installation.query("SELECT 1 FROM jobs_worker")) == 2)
        installation.run("shell", "--command", QUEUEING)
        wait_until(lambda: not installation.query("SELECT 1 FROM jobs_job WHERE finished_at IS NULL"))
        assert installation.query("SELECT DISTINCT state, attempts FROM jobs_job") == [("done", 1)]
        assert sorted(int(letter["Subject"]) for letter in mail.letters) == list(range(LETTERS))
    assert_all_came_in_once(installation, 5)


def test_a_worker_waits_for_a_database_that_is_away_at_its_start(tmp_path, start_worker):
    installation = Installation(tmp_path / "data", server="")
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        installation.environment["DATABASE_URL"] = f"postgresql://partbook@127.0.0.1:{unanswered.getsockname()[1]}/away"
        worker = start_worker(installation)
        wait_until(lambda: "Waiting for the database away" in (tmp_path / "workers.log").read_text())
        assert worker.poll() is None

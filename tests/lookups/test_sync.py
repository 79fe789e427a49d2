import gzip

import pytest
from django.core.management import CommandError, call_command

from catalog.database.locks import exclusively
from catalog.jobs.control import cancel
from catalog.jobs.models import Job
from tests.double import Heading, Reply
from tests.jobs.working import do_due_jobs
from vocab_cache import sync
from vocab_cache.jobs import DownloadVocabularies
from vocab_cache.live import wants_live
from vocab_cache.models import Term
from vocab_cache.search import exact_match, search_cached
from vocab_cache.status import vocabulary_status
from vocab_cache.vocabularies import vocabularies

AUDIENCES = "http://id.loc.gov/vocabulary/maudience/"


def last_progress():
    return DownloadVocabularies(DownloadVocabularies.latest()).progress


@pytest.fixture
def only(monkeypatch):
    """Keeps a test quick by syncing only the named vocabularies."""
    return lambda *keys: monkeypatch.setattr(sync, "_downloadable", lambda: [vocabularies()[key] for key in keys])


@pytest.fixture
def vocab(monkeypatch, capsys):
    def run(*arguments):
        call_command("vocab", *arguments)
        return capsys.readouterr()

    monkeypatch.setattr("catalog.site.management.commands.vocab.Command.needs_catalogue", False)
    return run


def test_sync_downloads_every_list_and_ends_the_need_to_ask(double, ship, vocab):
    ship("medium")
    assert wants_live("medium", "piano")
    assert "LC Medium of Performance Thesaurus: 923 terms" in vocab("sync").err
    progress = last_progress()
    assert (progress.done, progress.failures) == (len(double.requests), {})
    assert not any(wants_live(key, "piano") for key in ("medium", "genre", "role", "carrier"))
    assert wants_live("subject", "piano")
    assert exact_match("medium", "aeolian harp").type == "instrument"
    assert exact_match("medium", "κιθάρα").label == "guitar"
    assert "923  downloaded" in vocab("status").out


def test_status_reports_changed_and_withdrawn_headings(double, only, ship, vocab):
    only("maudience")
    for name in ("Tots", "Elders", "Pupils"):
        double.publish(Heading(AUDIENCES + name, name))
    vocab("sync")
    double.publish(Heading(AUDIENCES + "Tots", "Toddlers"))
    double.publish(Heading(AUDIENCES + "Elders", "Elders", use_instead=(AUDIENCES + "Pupils",)))
    assert "1 changed, 1 withdrawn" in vocab("sync").err
    report = vocab("status").out
    assert "Tots → Toddlers" in report
    assert "Elders; use Pupils" in report


def test_a_heading_missing_from_the_next_download_is_withdrawn(double, only):
    only("maudience")
    sync.sync_vocabularies()
    Term.objects.create(uri=AUDIENCES + "old", vocabulary="maudience", label="Old", is_in_copy=True)
    sync.sync_vocabularies()
    assert [each.term.label for each in vocabulary_status().withdrawn] == ["Old"]


ONE_TERM = f'<{AUDIENCES}test> <http://www.w3.org/2004/02/skos/core#prefLabel> "Test" .\n'.encode()


@pytest.mark.parametrize(
    "fault",
    [
        {"status": 500},
        {"status": 200},
        {"truncate": True},
        {"reply": Reply(gzip.compress(ONE_TERM * 50)[:-4])},
        {"reply": Reply(ONE_TERM)},
        {"reply": Reply(b"[]")},
    ],
)
def test_a_failed_download_leaves_the_cache_as_it_was(double, only, ship, vocab, fault):
    only("maudience", "mfiletype")
    vocab("sync")
    before = list(Term.objects.order_by("pk").values())
    double.publish(Heading(AUDIENCES + "new", "New"))
    double.fail("maudience", **fault)
    with pytest.raises(CommandError, match="1 of 2 vocabularies could not be downloaded"):
        vocab("sync")
    assert list(Term.objects.order_by("pk").values()) == before
    assert list(last_progress().failures) == ["LC intended audiences"]


def test_sync_tries_the_next_address_of_a_missing_file(double, only):
    only("relators")
    double.fail("download/", status=404)
    assert sync.sync_vocabularies().failures == {}
    assert exact_match("role", "cmp")


def test_a_list_of_codes_comes_from_lcs_bulk_files(double, only):
    only("relators", "languages", "organizations")
    assert sync.sync_vocabularies().failures == {}
    assert [seen.path.partition(".")[0] for seen in double.requests] == [
        f"download/vocabulary/{name}" for name in ("relators", "languages", "organizations")
    ]
    assert not wants_live("organization", "Evanston")


def test_a_librarys_code_names_a_library_and_never_a_composer(double, only):
    only("organizations")
    double.publish(Heading("http://id.loc.gov/vocabulary/organizations/test", "A county library", code="Cage"))
    sync.sync_vocabularies()
    assert exact_match("organization", "Cage").label == "A county library"
    assert exact_match("agent", "Cage") is None
    assert [(hit.label, hit.exact) for hit in search_cached("agent", "Cage")] == [("A county library", False)]


def test_downloads_are_three_seconds_apart(double, only, clock):
    only("maudience", "mfiletype", "mlayout")
    sync.sync_vocabularies()
    assert (len(double.requests), clock.elapsed) == (3, 6)


@pytest.mark.parametrize(
    ("fault", "seconds"),
    [
        ({"status": 429}, 60),
        ({"status": 429, "retry_after": 20}, 20),
        ({"status": 503, "retry_after": 200}, 200),
        ({"status": 502}, 6),
        ({"status": 504}, 6),
    ],
)
def test_a_passing_fault_is_waited_out_and_fails_no_download(double, only, clock, fault, seconds):
    only("maudience", "mfiletype")
    double.fail(**fault, times=1)
    assert sync.sync_vocabularies().failures == {}
    assert (len(double.requests), clock.elapsed) == (3, seconds + 3)


@pytest.mark.parametrize("status", [429, 502])
def test_a_file_that_keeps_failing_is_tried_three_times_and_the_others_still_come(double, only, clock, status):
    only("maudience", "mfiletype")
    double.fail("maudience", status=status)
    assert list(sync.sync_vocabularies().failures) == ["LC intended audiences"]
    assert len(double.requests) == 4


@pytest.mark.parametrize(
    ("fault", "requests"), [({"status": 429}, 4), ({"status": 403}, 4), ({"status": 429, "retry_after": 3600}, 1)]
)
def test_sync_stops_asking_a_service_that_keeps_refusing(double, clock, fault, requests):
    double.fail(**fault)
    progress = sync.sync_vocabularies()
    assert (len(progress.failures), len(double.requests)) == (progress.total, requests)


def test_sync_stops_trying_twice_when_the_whole_service_is_down(double, clock):
    double.fail(status=502)
    progress = sync.sync_vocabularies()
    assert len(double.requests) == progress.total + 4


def test_sync_says_so_when_offline(ship, vocab):
    with pytest.raises(CommandError, match="PARTBOOK_OFFLINE"):
        vocab("sync")


def test_a_download_that_is_asked_for_twice_is_one_job(double, only, client_of):
    only("maudience", "mfiletype")
    client = client_of("administrator")
    for _ in range(2):
        assert "Waiting" in client.post("/settings/vocabularies/", follow=True).text
    do_due_jobs()
    assert (Job.objects.get().state, last_progress().done, len(double.requests)) == ("done", 2, 2)


def test_the_command_does_not_download_beside_a_worker(double, vocab):
    with exclusively(DownloadVocabularies.lane), pytest.raises(CommandError, match="already running"):
        vocab("sync")
    assert not double.requests


def test_a_cancelled_download_stops_and_counts_as_no_failure(double, only, monkeypatch):
    only("maudience", "mfiletype")
    monkeypatch.setattr("catalog.jobs.kinds.TELL_SECONDS", 0)
    job = DownloadVocabularies.enqueue(None)
    monkeypatch.setattr("vocab_cache.downloads.note_success", lambda service: cancel(job))
    do_due_jobs()
    assert (Job.objects.get().state, last_progress().failures, len(double.requests)) == ("cancelled", {}, 1)


def test_a_killed_sync_shows_as_interrupted_and_can_be_run_again(double, only, ship, vocab):
    only("mfiletype")
    DownloadVocabularies.enqueue(None).advance(state="running", result={"done": 3, "total": 20})
    assert "A sync was interrupted: 3 of 20" in vocab("status").out
    vocab("sync")
    assert "A sync" not in vocab("status").out
    assert Job.objects.get().state == "done"

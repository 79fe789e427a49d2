import os
from pathlib import Path

import pytest
from django.test import Client
from django.utils import translation
from pytest_django.plugin import blocking_manager_key

from catalog.accounts.models import Role, User
from catalog.records import pending
from catalog.records.examples import add_examples
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.schema.install import install_profile
from catalog.schema.models import Library
from tests.databases import databases_for
from tests.postgresql import Cluster
from tests.prompt_worker import PromptWorker
from tests.running import PASSWORD, Installation
from vocab_cache.shipped import install_shipped_terms

SHARED = Path(__file__).resolve().parents[2] / "shared"

STAFFING = f"""
from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.test import Client

password = make_password({PASSWORD!r})
for role in {Role.values}:
    client, user = Client(), User.objects.create(username=role, role=role, password=password)
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    (settings.DATA_DIR / f"{{role}}.session").write_text(client.cookies["sessionid"].value)
"""


@pytest.fixture(scope="session")
def shared():
    """Other people's vocabularies, records and recorded replies, read where they lie."""
    if not SHARED.is_dir():
        pytest.skip("../shared, which holds the outside data that this test reads, is missing")
    return SHARED


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"In CI a skip is a failure: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        install_profile()
        install_shipped_terms()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown(item, nextitem):
    """A test with real transactions empties every table, and the next one needs the profile and the terms."""
    yield
    if nextitem and (marker := item.get_closest_marker("django_db")) and marker.kwargs.get("transaction"):
        with item.config.stash[blocking_manager_key].unblock():
            install_profile()
            install_shipped_terms()


@pytest.fixture(autouse=True)
def in_english():
    """A request leaves its language active in the thread."""
    yield
    translation.deactivate()


@pytest.fixture(autouse=True)
def prompt_worker(monkeypatch):
    """Does the worker's part as soon as a change is noted, so that a test need not wait for it."""
    worker = PromptWorker(pending.insert_rows)
    monkeypatch.setattr(pending, "insert_rows", worker.note)
    return worker


@pytest.fixture
def worker_away(prompt_worker):
    """From here on, changes wait until the test calls `catch_up`. Name it after the fixtures that make records."""
    prompt_worker.is_away = True


@pytest.fixture
def library(db):
    Library.objects.update(name="Test library", base_url="https://library.example/")
    return Library.current()


@pytest.fixture
def staff(library):
    """An account for each role, named after it."""
    return {
        role: User.objects.create(username=role, role=role, email=f"{role}@library.example") for role in Role.values
    }


@pytest.fixture
def cataloguer(staff):
    return staff["cataloguer"]


@pytest.fixture
def supervisor(staff):
    return staff["supervisor"]


@pytest.fixture
def client_of(staff):
    def sign_in(role):
        client = Client()
        client.force_login(staff[role], "django.contrib.auth.backends.ModelBackend")
        return client

    return sign_in


@pytest.fixture
def examples(library):
    """The five example records, in order."""
    add_examples()
    return Record.of_each(list(Resource.objects.main_resources().order_by("pk")))


@pytest.fixture(scope="session")
def prepared_folder(tmp_path_factory):
    installation = Installation(
        tmp_path_factory.mktemp("prepared") / "data", {"PARTBOOK_BASE_URL": "https://library.example"}
    )
    installation.run("demo")
    installation.run("shell", "--command", STAFFING)
    return installation.folder


@pytest.fixture
def installation(prepared_folder, tmp_path):
    """A real catalogue with the examples and an account for each role. Its server is not yet started."""
    installation = Installation(prepared_folder).copy_to(tmp_path / "data")
    yield installation
    installation.stop()


@pytest.fixture(scope="session")
def postgresql():
    """A server for the tests that need PostgreSQL whichever database the others use."""
    if url := os.environ.get("DATABASE_URL"):
        yield url
    else:
        with Cluster() as cluster:
            yield cluster.url


def pytest_addoption(parser):
    parser.addoption("--brief", action="store_true", help="leave out what the run on the other database covers")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--brief"):
        database = "postgresql" if os.environ.get("DATABASE_URL") else "sqlite"
        config.hook.pytest_deselected(items=[item for item in items if database not in databases_for(item)])
        items[:] = [item for item in items if database in databases_for(item)]

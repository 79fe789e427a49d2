from contextlib import ExitStack

import pytest
import requests

from tests.importing.samples import many
from tests.installed.typist import Typist
from tests.pgbouncer import PgBouncer
from tests.running import PASSWORD, Installation

# It prints whether the lock is free while it is held and afterwards, and how many terms a long read gives.
LOCK_AND_READ = """
from catalog.database.locks import exclusively, is_free
with exclusively("a test"):
    print(is_free("a test"))
print(is_free("a test"), sum(1 for term in Term.objects.iterator(100)) == Term.objects.count() > 100)
"""


@pytest.fixture
def pooled(postgresql, tmp_path):
    """Gives the installation, which reaches its database through a PgBouncer in the chosen mode."""
    installation = Installation(tmp_path / "data", server=postgresql)
    with ExitStack() as stack:

        def through(mode):
            pooler = stack.enter_context(PgBouncer(postgresql, mode))
            installation.environment["DATABASE_URL"] = pooler.url_for(installation.environment["DATABASE_URL"])
            stack.callback(installation.stop)
            return installation

        yield through


def test_a_connection_opens_in_session_mode_and_has_its_settings(pooled):
    ask = "from django.db import connection; print(connection.cursor().execute('SHOW jit').fetchone()[0])"
    assert pooled("session").run("shell", "--verbosity", "0", "--command", ask).stdout == b"off\n"


def test_a_catalogue_is_made_filled_served_and_backed_up_in_transaction_mode(pooled, tmp_path):
    installation = pooled("transaction")
    (tmp_path / "studies.mrk").write_text(many(3))
    installation.run("demo")
    installation.run("import", tmp_path / "studies.mrk", "--publish")
    installation.run("user", "add", "cataloguer", "--password-stdin", stdin=PASSWORD.encode())
    assert installation.run("shell", "--verbosity", "0", "--command", LOCK_AND_READ).stdout == b"False\nTrue True\n"

    typist = Typist(installation.start(), installation.signed_in("cataloguer"), "i8")
    typist.save("through the pooler")
    assert typist.stored() == "through the pooler"
    assert "/instances/i" in requests.get(f"{installation.url}/catalogue/", {"q": "study"}).text
    assert requests.get(f"{installation.url}/catalogue/browse/names/").status_code == 200
    assert b"Editions: 8." in installation.run("backup", tmp_path / "backup.zip").stderr

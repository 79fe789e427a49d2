import tomllib
from pathlib import Path

import pytest
from django.db import transaction
from django.http import QueryDict

from catalog.records.agents import add_agent
from catalog.records.followers import catch_up
from catalog.schema.install import install_profile
from catalog.search.query import search_in
from catalog.search.search_run import editions_found
from tests.making import make_record
from vocab_cache.shipped import install_shipped_terms


def with_names(written):
    rows = written.get("contribution", [])
    rows = rows if isinstance(rows, list) else [rows]
    named = [row | {"agent": {"label": row["agent"], "uri": add_agent(row["agent"]).path}} for row in rows]
    return written | {"contribution": named}


@pytest.fixture(scope="module")
def _shelved(django_db_setup, django_db_blocker):
    """Made once for a module, in a transaction around those of its tests."""
    with django_db_blocker.unblock(), transaction.atomic():
        install_profile()
        install_shipped_terms()
        records = {}
        for name, levels in tomllib.loads((Path(__file__).parent / "shelf.toml").read_text("utf-8")).items():
            work, edition = (with_names(levels.get(level, {})) for level in ("work", "instance"))
            under = records[levels["of"]].work if "of" in levels else None
            records[name] = make_record(work, edition, levels.get("item"), under=under, published=True)
        catch_up()
        yield records
        transaction.set_rollback(True)


@pytest.fixture
def shelf(_shelved, db):
    """The records of shelf.toml, by name."""
    return _shelved


@pytest.fixture
def found(shelf):
    """The names of the records that an address's query finds, in order."""
    names = {record.main_resource.pk: name for name, record in shelf.items()}

    def search(address="", **parameters):
        query = QueryDict(address, mutable=True)
        query.update(parameters)
        return [names[number] for number in editions_found(search_in(query))]

    return search

"""A large export has its RDF written by a second process."""

import pytest
from django.core.management import call_command

from catalog import processes
from catalog.exporting import export
from catalog.site.management.commands import export as command
from tests.importing.samples import many


@pytest.mark.parametrize("options", [("--drafts", "--bibframe", "2"), ("--format", "jsonld")])
def test_it_gives_the_same_bytes(bring, monkeypatch, capfdbinary, options):
    bring(many(6), publish=True)
    monkeypatch.setattr(export, "BATCH", 5)
    call_command("export", *options)
    alone = capfdbinary.readouterr().out
    monkeypatch.setattr(processes, "usable_cores", lambda: 2)
    monkeypatch.setattr(command, "ALONE_UP_TO", 5)
    call_command("export", *options)
    assert capfdbinary.readouterr().out == alone
    assert b"Farrenc" in alone

import pytest
from django.core.management import call_command

from catalog.records.deleting import delete
from tests.making import make_record

BROWSER = {"Accept": "text/html,*/*;q=0.8"}


@pytest.fixture
def warning(library, monkeypatch, capfd):
    def export(*arguments):
        call_command("export", *arguments)
        return capfd.readouterr().err

    monkeypatch.setattr("catalog.site.management.commands.export.Command.needs_catalogue", False)
    return export


def test_the_command_says_why_an_export_holds_nothing(warning, supervisor):
    assert "has no records" in warning()
    draft = make_record()
    assert "Nothing is published" in warning("--format", "marc")
    assert warning("--drafts") == ""
    delete(draft.main_resource, supervisor)
    assert "Every record is in the bin" in warning("--drafts")


def test_a_browser_is_told_why_and_gets_no_empty_file(client_of):
    client = client_of("cataloguer")
    assert "has no records" in client.get("/export/catalogue/?drafts=on", headers=BROWSER).text
    make_record()
    assert "Nothing is published" in client.get("/export/catalogue/", headers=BROWSER).text
    assert client.get("/export/catalogue/?drafts=on", headers=BROWSER).streaming
    assert client.get("/export/catalogue/").streaming

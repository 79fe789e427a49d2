"""What a source marks as private is only in an export for staff."""

import pytest
from django.core.management import call_command

from tests.importing.samples import records, score

PRIVATE = [
    *("=541  0\\$6880-01$aSECRET1", "=880  0\\$6541-01$aSECRET2", "=561  0\\$aSECRET3", "=583  0\\$aSECRET4"),
    *("=583  1\\$aRebound$xSECRET5", "=852  \\\\$hM2$xSECRET6", "=952  \\\\$oM1$p111$xSECRET7$yMU"),
    *("=856  40$uhttp://lib.test/a$xSECRET8", "=999  \\\\$aM3$wLC$i333$o.STAFF. SECRET9$o.PUBLIC. Ask"),
]


@pytest.fixture
def export(bring, monkeypatch, capfd):
    def run(*arguments):
        call_command("export", *arguments)
        return capfd.readouterr()

    monkeypatch.setattr("catalog.site.management.commands.export.Command.needs_catalogue", False)
    bring(score(1, "Gavotte", *PRIVATE, "=561  1\\$aFrom the composer.") + score(2, "Minuet"), publish=True)
    return run


def test_a_plain_export_leaves_it_out_and_says_so(export):
    secretive, plain = (record.main_resource.identifier for record in sorted(records(), key=str))
    for arguments in (("--format", "marcxml"), ("--format", "marc"), (secretive, "--format", "marcxml")):
        data, said = export(*arguments)
        assert "SECRET" not in data
        assert all(kept in data for kept in ("Rebound", "From the composer.", "M2", "MU", ".PUBLIC. Ask"))
        assert "left out: 541, 561, 583, 583 $x, 852 $x, 856 $x, 952 $x, 999 $o. Add --staff" in said
    assert export(plain, "--format", "marcxml").err == ""
    for syntax in ("turtle", "csv"):
        assert "SECRET" not in export("--format", syntax).out


def test_an_export_for_staff_keeps_it(export):
    for option in ("--staff", "--drafts"):
        data, said = export("--format", "marcxml", option)
        assert (data.count("SECRET"), said) == (9, "")


def test_no_published_download_has_it(export, client, client_of):
    one = f"/export/published/{min(records(), key=str).main_resource.identifier}/?format=marcxml"
    staff = client_of("cataloguer")
    for who, address in ((client, one), (staff, one), (staff, "/export/catalogue/?format=marcxml")):
        data = who.get(address).getvalue().decode()
        assert "Gavotte" in data
        assert "SECRET" not in data
    harvested = client.get("/oai?verb=ListRecords&metadataPrefix=marc21").text
    assert "Gavotte" in harvested
    assert "SECRET" not in harvested


def test_the_holdings_that_a_source_hides_are_left_out_too(export, bring):
    holdings = "=LDR  00000dx  a22000001n 4500\n=004  3\n=852  \\\\$hM1\n=866  \\0$aSECRET\n"
    bring(score(3, "Waltz") + holdings, publish=True)
    data, said = export("--format", "marcxml")
    assert "Waltz" in data
    assert "SECRET" not in data
    assert "866" in said

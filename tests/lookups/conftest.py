import shutil
import time

import pytest
from django.apps import apps
from django.db import transaction

from catalog.database.plain_sql import delete
from tests.double import ServicesDouble
from vocab_cache.shipped import install_shipped_terms


@pytest.fixture(autouse=True)
def empty_cache(db):
    """In plain SQL, since the ORM would load every shipped term to follow its keys."""
    with transaction.atomic():
        for model in apps.get_app_config("vocab_cache").get_models():
            delete(model.objects.all())


@pytest.fixture
def double(shared, settings):
    with ServicesDouble(shared) as double:
        for name, value in double.settings.items():
            setattr(settings, name, value)
        yield double


class Clock:
    """Stands in for the `time` module, and moves only when someone sleeps."""

    monotonic = staticmethod(time.monotonic)

    def __init__(self):
        self.started, self.elapsed = int(time.time()), 0

    def time(self):
        return self.started + self.elapsed

    def sleep(self, seconds):
        self.elapsed += seconds


@pytest.fixture
def clock(double, settings, monkeypatch):
    """A false clock, with the allowance that Partbook has by default."""
    settings.LOOKUPS_PER_MINUTE = 20
    clock = Clock()
    for module in ("throttle", "downloads"):
        monkeypatch.setattr(f"vocab_cache.{module}.time", clock)
    return clock


@pytest.fixture
def ship(settings, tmp_path):
    """Installs Partbook's own tables for the named lists, or tables that the test writes."""
    real, folder = settings.PROFILE_DIR, tmp_path / "profile"
    shutil.copytree(real, folder, ignore=shutil.ignore_patterns("*.tsv"))
    settings.PROFILE_DIR = folder

    def install(*list_keys, **written):
        for key in list_keys:
            shutil.copy(real / f"terms/{key}.tsv", folder / "terms")
        for key, text in written.items():
            (folder / f"terms/{key}.tsv").write_text(text, encoding="utf-8")
        install_shipped_terms()

    return install


@pytest.fixture
def skos(tmp_path):
    """Writes Turtle to a file. `:` is a national list's namespace, `sh:` LCSH's and `gf:` LCGFT's."""

    def write(turtle):
        path = tmp_path / "list.ttl"
        prefixes = {
            "": "http://example.org/forms/",
            "sh": "http://id.loc.gov/authorities/subjects/",
            "gf": "http://id.loc.gov/authorities/genreForms/",
            "skos": "http://www.w3.org/2004/02/skos/core#",
            "xl": "http://www.w3.org/2008/05/skos-xl#",
            "mads": "http://www.loc.gov/mads/rdf/v1#",
        }
        path.write_text("".join(f"@prefix {name}: <{uri}> .\n" for name, uri in prefixes.items()) + turtle, "utf-8")
        return path

    return write

"""An interface language is data. Tolvish is made up, and Django knows nothing of it."""

import html
import json
import shutil
import sys

import polib
import pytest

from tests.running import CHECKOUT, Installation
from vocab_cache.concept import Concept
from vocab_cache.local import add_local_term, edit_local_term
from vocab_cache.models import Term
from vocab_cache.store import store_concepts

# From the range that ISO 639 leaves for local use. It is longer than two letters on purpose.
CODE = "qtv"
DECLARATION = f'\n[{CODE}]\nown_name = "Tolvesk"\nname = {{ en = "Tolvish", {CODE} = "tolvesku" }}\n'
TERMS_OF_OLD = """
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

state = MigrationExecutor(connection).migrate([("vocab_cache", "0002_unfinished_replies_and_contact")])
terms = state.apps.get_model("vocab_cache", "Term").objects
for uri, (label, note) in {greek!r}.items():
    terms.create(uri=uri, vocabulary="local", label=uri, label_el=label, note_el=note)
"""
MESSAGES = {"Local terms": "Hemvorda", "In %(language)s": "Po %(language)s"}


def insert(path, heading, before, addition):
    start, rest = path.read_text().split(f"\n{heading}\n")
    path.write_text(f"{start}\n{heading}\n{rest.replace(before, addition + before, 1)}")


def add_columns(path, columns, cells_by_label):
    lines = []
    for line in path.read_text().splitlines():
        if not line.startswith("#"):
            label = line.split("\t")[1]
            line = "\t".join([line, *(columns if label == "label" else cells_by_label.get(label, ["", ""]))])
        lines.append(line)
    path.write_text("\n".join(lines))


def add_tolvish(checkout):
    profile, folder = checkout / "profile", checkout / "catalog/locale" / CODE / "LC_MESSAGES"
    (profile / "languages.toml").write_text((profile / "languages.toml").read_text() + DECLARATION)
    insert(profile / "fields.toml", "[fields.main_title]", 'en = "', f'{CODE} = "Hovnamu", ')
    insert(profile / "help.toml", "[main_title]", "what.en", f'what.{CODE} = "Namu sum prentat."\n')
    add_columns(profile / "terms/medium.tsv", [CODE, f"note_{CODE}"], {"guitar": ["zimbrel", "Sesk strenga."]})
    messages = polib.POFile()
    messages.metadata = {"Content-Type": "text/plain; charset=UTF-8"}
    messages.extend(polib.POEntry(msgid=english, msgstr=tolvish) for english, tolvish in MESSAGES.items())
    folder.mkdir(parents=True)
    messages.save_as_mofile(str(folder / "django.mo"))


@pytest.fixture(scope="module")
def tolvish(prepared_folder, tmp_path_factory):
    """A catalogue from before the language, served by a copy of Partbook to which only data was added."""
    checkout = tmp_path_factory.mktemp("tolvish")
    for name in ("catalog", "vocab_cache", "profile", "templates", "static"):
        shutil.copytree(CHECKOUT / name, checkout / name)
    add_tolvish(checkout)
    installation = Installation(prepared_folder).copy_to(checkout / "data")
    installation.program = [sys.executable, shutil.copy(CHECKOUT / "manage.py", checkout)]
    yield installation.start()
    installation.stop()


@pytest.fixture(scope="module")
def session(tolvish):
    session = tolvish.signed_in("administrator")
    session.post(f"{tolvish.url}/language/", {"language": CODE}).raise_for_status()
    return session


@pytest.fixture(scope="module")
def page(tolvish, session):
    def read(path, form=None):
        answer = session.request("POST" if form else "GET", tolvish.url + path, data=form)
        answer.raise_for_status()
        return html.unescape(answer.text)

    return read


def test_it_is_offered_and_needs_no_migration(tolvish):
    assert ">Tolvesk</button>" in tolvish.signed_in("cataloguer").get(f"{tolvish.url}/catalogue/").text
    assert tolvish.run("makemigrations", "--check", "--dry-run").stdout.strip() == b"No changes detected"


def test_a_page_has_its_messages_and_english_for_the_rest(page):
    terms = page("/settings/terms/")
    for words in (f'<html lang="{CODE}">', "<h1>Hemvorda</h1>", "<th>Po tolvesku</th>", "<th>Po Greek</th>"):
        assert words in terms
    assert "New local term" in terms


def test_a_field_has_its_name_and_help(page):
    editor = page("/records/i5/")
    for words in ("Hovnamu", "Namu sum prentat.", "Extent", "On the title page"):
        assert words in editor


def test_a_lookup_finds_and_shows_a_shipped_term(page):
    for typed in ("zimb", "guitar"):
        assert "zimbrel" in page(f"/lookup/medium/?q={typed}")
    assert "Sesk strenga." in page("/lookup/medium/?q=zimb")
    assert "violin" in page("/lookup/medium/?q=viol")


def test_a_facet_and_a_record_page_show_a_shipped_term(page):
    facet = page("/catalogue/facets/performer/")
    assert "zimbrel" in facet
    assert ">piano<" in facet
    assert "zimbrel" in page("/instances/i14")


def test_a_search_understands_a_shipped_term(page):
    assert "Music for solo guitar" in page("/catalogue/?q=zimbrel")


def test_a_local_term_has_a_box_for_it(page, tolvish):
    assert f'name="label_{CODE}"' in page("/settings/terms/new/")
    form = {"list_key": "genre", "type": "instrument"}
    page("/settings/terms/new/", form | {"label": "Ferry songs", f"label_{CODE}": "Ferjulod", "label_el": "Πορθμικά"})
    page("/settings/terms/new/", form | {"label": "Ferry dances", "label_el": "Πορθμικοί"})
    offered = page("/lookup/genre/?q=ferry")
    assert "Ferjulod" in offered
    assert "Ferry dances" in offered
    assert "Πορθμικ" not in offered
    [(number,)] = tolvish.query("SELECT id FROM vocab_cache_term WHERE label = 'Ferry songs'")
    assert 'value="Ferjulod"' in page(f"/settings/terms/{number}/")


def test_a_local_field_has_boxes_for_it(page):
    assert "Name in tolvesku" in page("/settings/fields/new/")
    form = {"name_en": "Donor", f"name_{CODE}": "Gevari", f"what_{CODE}": "Ven gav."}
    page("/settings/fields/new/", form | {"level": "instance", "kind": "text", "list_key": "local"})
    editor = page("/records/i5/fields/custom_donor/")
    assert "Gevari" in editor
    assert "Ven gav." in editor


def test_the_spreadsheet_template_is_headed_in_it(tolvish):
    program = f"""
from django.utils import translation
from catalog.formats.spreadsheet.targets import guess, header_words
from catalog.formats.spreadsheet.writing import template
from catalog.schema.profile import shipped_profile
import io, openpyxl
translation.activate({CODE!r})
headers = list(next(openpyxl.load_workbook(io.BytesIO(template(shipped_profile()))).active.values))
columns = header_words()["template"]["columns"]
print(headers[0], guess(headers, shipped_profile())[: len(columns)] == columns)
"""
    assert tolvish.run("shell", "--verbosity", "0", "--command", program).stdout.split() == [b"Hovnamu", b"True"]


def test_an_edit_keeps_the_label_of_a_language_that_has_no_box(db):
    term = add_local_term("genre", "Ferry songs", labels={CODE: "Ferjulod", "el": "Πορθμικά"})
    edit_local_term(term, label="Ferry songs", labels={"el": " "}, note="", same_as="")
    assert Term.objects.get(pk=term.pk).labels == {CODE: "Ferjulod"}


def test_a_source_adds_labels_to_a_shipped_term_and_replaces_none(db):
    guitar = Term.objects.get(label="guitar")
    store_concepts([Concept(guitar.uri, guitar.vocabulary, "guitar", {"el": "άλλη", CODE: "zimbrel"})])
    guitar.refresh_from_db()
    assert guitar.labels == {"el": "κιθάρα", CODE: "zimbrel"}


def test_greek_labels_and_notes_survive_the_move_from_their_columns(tmp_path):
    greek = {"both": ('Ρεμπέτικο "Α"', "Σημείωση"), "label": ("Σπουδές", ""), "note": ("", "Μόνη"), "none": ("", "")}
    installation = Installation(tmp_path / "data")
    installation.folder.mkdir()
    installation.run("shell", "--command", TERMS_OF_OLD.format(greek=greek))
    installation.run("migrate", "vocab_cache")
    stored = installation.query("SELECT uri, labels, notes FROM vocab_cache_term ORDER BY id")
    assert [(uri, json.loads(labels), json.loads(notes)) for uri, labels, notes in stored] == [
        ("both", {"el": 'Ρεμπέτικο "Α"'}, {"el": "Σημείωση"}),
        ("label", {"el": "Σπουδές"}, {}),
        ("note", {}, {"el": "Μόνη"}),
        ("none", {}, {}),
    ]

import os
import re
import shutil
import subprocess
import sys
from datetime import datetime, timedelta
from html.parser import HTMLParser

import polib
import pytest
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.utils import translation
from django.utils.timesince import timesince

from tests.making import make_record
from tests.running import CHECKOUT

CATALOGUE = "catalog/locale/el/LC_MESSAGES/django.po"
# Names, which are the same in every language.
NAMES = (
    "Partbook|BIBFRAME|Turtle|JSON-LD|RDF/XML|N-Triples|SHACL|DCTAP|MARC(XML)?|CSV|ISBD|URI|ontology/"
    "|Work|Instance|Item|English"
)

TEMPLATE_CODE = re.compile(
    r"\{% blocktrans.*?endblocktranslate %\}|\{% block width %\}\w*|\{%.*?%\}|\{\{.*?\}\}|\{#.*?#\}", re.DOTALL
)


@pytest.fixture(scope="module")
def greek():
    return {(entry.msgctxt, entry.msgid): entry for entry in polib.pofile(str(CHECKOUT / CATALOGUE))}


def test_every_string_in_the_source_is_translated(greek, tmp_path):
    for folder in ("catalog", "vocab_cache", "templates"):
        shutil.copytree(CHECKOUT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.po", "__pycache__"))
    (tmp_path / "locale").mkdir()
    command = [sys.executable, "-m", "django", "makemessages", "--locale", "el"]
    subprocess.run(command, cwd=tmp_path, env={"PATH": os.environ["PATH"]}, check=True, capture_output=True)
    used = {(entry.msgctxt, entry.msgid) for path in tmp_path.rglob("*.po") for entry in polib.pofile(str(path))}
    assert len(used) > 300
    assert used - {key for key, entry in greek.items() if entry.translated()} == set(), "run `make messages`"


def test_translations_keep_their_placeholders(greek):
    def placeholders(text):
        return set(re.findall(r"%\(\w+\)\w|\{\w+\}", text))

    for entry in greek.values():
        for text in entry.msgstr_plural.values() or [entry.msgstr]:
            assert placeholders(text) == placeholders(entry.msgid_plural or entry.msgid), entry.msgid


def test_what_django_says_on_our_pages_is_greek_too():
    now = datetime(2026, 1, 1)
    with translation.override("el"):
        said = [timesince(now - timedelta(hours=hours), now) for hours in (0, 1.5, 30, 250, 1200, 12_000)]
        with pytest.raises(ValidationError) as refusal:
            validate_password("123")
        said += refusal.value.messages
    assert [text for text in said if re.search("[a-z]", text)] == []


class Wording(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.texts, self.is_verbatim = [], False
        self.feed(TEMPLATE_CODE.sub("", html))

    def handle_data(self, data):
        if not self.is_verbatim:
            self.texts.append(data)

    def handle_endtag(self, tag):
        self.is_verbatim = False

    def handle_starttag(self, tag, attributes):
        self.is_verbatim = ("translate", "no") in attributes
        self.texts += [value for name, value in attributes if name in ("alt", "aria-label", "placeholder") and value]


def test_no_template_has_words_that_are_not_marked_for_translation():
    unmarked = {
        (path.name, text.strip())
        for path in (CHECKOUT / "templates").rglob("*.html")
        for text in Wording(path.read_text()).texts
        if re.search("[A-Za-z]{3}", re.sub(NAMES, "", text))
    }
    assert unmarked == set()


def test_each_user_chooses_a_language_for_the_interface_the_help_and_the_terms(client_of):
    path = f"/records/{make_record({'performers': 'guitar'}).work.identifier}/"
    client_of("cataloguer").post("/language/", {"language": "el"})
    page = client_of("cataloguer").get(path).text
    assert all(words in page for words in ("Αποθήκευση", "Αντιπροσωπευτικός τίτλος", 'value="κιθάρα"'))
    assert 'value="guitar"' in client_of("supervisor").get(path).text

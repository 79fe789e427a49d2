"""The model-written table of composers: its form, and its years against other people's data."""

import csv
import json
import re
import unicodedata
from collections import Counter, defaultdict
from pathlib import Path
from xml.etree import ElementTree

import pymarc

from catalog.music.text import fold

MUSIC = Path(__file__).parents[2] / "catalog" / "music"
DATES = re.compile(r"(approximately )?(\d{4})-(\d{4})?")
HEADING_DATES = re.compile(r"(\d{4})\??-(\d{4})?")

# Where every source that gives the year is wrong, or means somebody else.
SOURCE_ERRORS = {
    ("Morley, Thomas", "approximately 1557-1602"): "1603 is an older guess: he died in October 1602",
}


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


COMPOSERS = read(MUSIC / "repertoire" / "composers.tsv")


def scripts(text):
    return {unicodedata.name(letter).split()[0] for letter in text if letter.isalpha()}


def latin_names(row):
    return [row["name"], *filter(None, row["other_names"].split("; "))]


def words(name):
    """The same for a name whether it is inverted or not."""
    return frozenset(fold(name).split())


def headings(path):
    """The $a and $d of each 100 and 700 in a file of MARC records."""
    if path.suffix == ".xml":
        for field in ElementTree.parse(path).iterfind(".//{*}datafield"):
            if field.get("tag") in ("100", "700"):
                yield field.findtext("*[@code='a']", ""), field.findtext("*[@code='d']", "")
    elif path.suffix == ".mrc":
        with path.open("rb") as file:
            for record in filter(None, pymarc.MARCReader(file, hide_utf8_warnings=True, utf8_handling="replace")):
                for field in record.get_fields("100", "700"):
                    yield field.get("a", ""), field.get("d", "")


def lives_in(shared):
    """Each name, with the years of birth and death that the sources give it."""
    reference = shared / "reference"
    lives = defaultdict(set)
    for person in json.loads((reference / "openopus-dump.json").read_bytes())["composers"]:
        lives[words(person["complete_name"])].add((person["birth"][:4], (person["death"] or "")[:4]))
    for person in json.loads((reference / "musicbrainz-works.json").read_bytes())["composers"]:
        lives[words(person["name"])].add((str(person["birth_year"] or ""), str(person["death_year"] or "")))
    for path in [reference / "lc-name-title-authorities.xml", *(shared / "records" / "marc21").iterdir()]:
        for name, dates in headings(path):
            if found := HEADING_DATES.search(dates):
                lives[words(name)].add(found.groups(""))
    return lives


def test_every_row_is_whole_and_a_different_person():
    assert len(COMPOSERS) >= 700
    assert len({(row["name"], row["dates"]) for row in COMPOSERS}) == len(COMPOSERS)
    for row in COMPOSERS:
        assert list(row) == ["name", "dates", "other_names", "greek", "cyrillic", "by_surname"]
        assert ", " in row["name"]
        assert row["by_surname"] in ("yes", "")


def test_dates_are_those_of_a_life():
    for row in COMPOSERS:
        found = DATES.fullmatch(row["dates"])
        assert found, row
        _, born, died = found.groups()
        if died:
            assert 18 < int(died) - int(born) < 105, row
        else:
            assert int(born) > 1920, row


def test_each_column_keeps_to_its_script():
    for row in COMPOSERS:
        assert scripts(row["name"] + row["other_names"]) == {"LATIN"}, row
        assert scripts(row["greek"]) == {"GREEK"}, row
        assert scripts(row["cyrillic"]) == {"CYRILLIC"}, row


def test_a_bare_surname_means_one_person_at_most():
    meant = Counter()
    for row in COMPOSERS:
        if row["by_surname"]:
            names = "; ".join([*latin_names(row), row["greek"], row["cyrillic"]]).split("; ")
            meant.update({fold(name.split(",")[0]) for name in names})
    assert [surname for surname, count in meant.items() if count > 1] == []
    assert "bach" in meant
    assert "strauss" not in meant


def test_every_composer_with_a_thematic_catalogue_is_there():
    known = {(row["name"], DATES.fullmatch(row["dates"])[2]) for row in COMPOSERS}
    assert {(row["composer"], row["born"]) for row in read(MUSIC / "catalogues.tsv")} <= known


def test_years_agree_with_the_sources(shared):
    lives = lives_in(shared)
    confirmed = 0
    disputed = {}
    for row in COMPOSERS:
        doubtful, born, died = DATES.fullmatch(row["dates"]).groups("")
        births = set()
        deaths = set()
        for name in latin_names(row):
            for birth, death in lives[words(name)]:
                births.add(birth)
                deaths.add(death)
        # Scholars differ over a doubtful birth, so another year does not refute it.
        wrong_birth = any(births) and born not in births and not doubtful
        wrong_death = any(deaths) and died not in deaths
        if wrong_birth or wrong_death:
            disputed[row["name"], row["dates"]] = (births, deaths)
        elif born in births and died in deaths:
            confirmed += 1
    assert disputed.keys() == SOURCE_ERRORS.keys(), str(disputed)
    assert confirmed / len(COMPOSERS) >= 0.45

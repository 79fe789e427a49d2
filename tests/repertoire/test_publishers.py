"""The model-written tables of publishers, cities and given names."""

import csv
import re
import unicodedata
from pathlib import Path

import pymarc

ROOT = Path(__file__).parents[2]
TABLES = ROOT / "catalog/music/repertoire"


def rows(path):
    lines = path.read_text(encoding="utf-8").splitlines()
    kept = [line for line in lines if not line.startswith("#")]
    return list(csv.DictReader(kept, delimiter="\t", quoting=csv.QUOTE_NONE))


def folded(text):
    """Plain words between spaces, so that `in` finds only whole words."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.casefold()))
    return " " + " ".join(re.findall(r"\w+", plain)) + " "


def forms(cell):
    return {folded(form) for form in cell.split("; ") if form}


def imprints(folder):
    records = []
    for path in folder.glob("*.mrc"):
        records.extend(pymarc.MARCReader(path.read_bytes(), hide_utf8_warnings=True))
    for path in folder.glob("*.xml"):
        records.extend(pymarc.parse_xml_to_array(str(path)))
    found = set()
    for record in filter(None, records):
        for field in record.get_fields("260", "264"):
            place = folded(" ".join(field.get_subfields("a")))
            name = folded(" ".join(field.get_subfields("b")))
            if place.strip():
                found.add((place, name))
    return found


def test_every_city_is_in_a_known_country():
    countries = {row["label"] for row in rows(ROOT / "profile/terms/place.tsv")}
    cities = rows(TABLES / "cities.tsv")
    assert len(cities) == len({city["name"] for city in cities}) >= 220
    assert {city["country"] for city in cities} - {""} <= countries


def test_publishers_have_known_cities_and_their_own_printed_forms():
    cities = {row["name"] for row in rows(TABLES / "cities.tsv")}
    publishers = rows(TABLES / "publishers.tsv")
    assert len(publishers) >= 280
    seen = set()
    for publisher in publishers:
        assert set(publisher["cities"].split("; ")) <= cities
        assert not forms(publisher["printed"]) & seen
        seen |= forms(publisher["printed"])


def test_given_names_are_sorted_and_not_title_words():
    names = (TABLES / "given_names.txt").read_text(encoding="utf-8").splitlines()
    assert names == sorted(set(names))
    assert len(names) >= 1700
    assert not {"Ave", "Gloria", "Rose", "Viola", "Carol"} & set(names)


def test_real_imprints_confirm_the_cities(shared):
    cities = {}
    for city in rows(TABLES / "cities.tsv"):
        cities[city["name"]] = forms(city["name"]) | forms(city["other_names"])
    found = imprints(shared / "records/marc21")
    met = confirmed = 0
    doubtful = {}
    for publisher in rows(TABLES / "publishers.tsv"):
        printed = forms(publisher["printed"])
        places = [place for place, name in found if any(form in name for form in printed)]
        if not places:
            continue
        met += 1
        expected = set()
        for city in publisher["cities"].split("; "):
            expected |= cities[city]
        if any(form in "".join(places) for form in expected):
            confirmed += 1
        elif len(places) >= 3:
            doubtful[publisher["name"]] = places
    print(f"{confirmed} of {met} publishers confirmed")
    assert not doubtful
    assert confirmed / met >= 0.9

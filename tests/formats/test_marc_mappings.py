"""What holds for the mappings as a whole, and for every real record."""

import json
import re
import subprocess
from importlib import import_module
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.formats.incoming import Damaged
from catalog.formats.marc import codes, reading
from catalog.formats.marc.applying import applied_to
from catalog.formats.marc.containers import unpack
from catalog.formats.marc.flavours import flavour_of
from catalog.formats.marc.record import Field, Record
from catalog.formats.terms import shipped_term
from catalog.formats.unimarc import codes as unimarc_codes
from catalog.music.text import clean
from catalog.schema.profile import shipped_profile
from tests.formats.mapping_tables import current_page, page_of

FLAVOURS = ("marc21", "unimarc")
MAPPINGS = [
    import_module(f"catalog.formats.{flavour}.{module}").MAPPING
    for flavour in FLAVOURS
    for module in ("mapping", "authorities")
]


def assert_fits_the_profile(level, values):
    for key, rows in values.items():
        spec = shipped_profile()[key]
        parts = {part.name: part for part in spec.parts}
        assert level in spec.levels, key
        assert rows
        assert len(rows) == 1 or not spec.single, key
        for row in rows:
            assert spec.filled([row]), (key, row)
            for name, value in row.items():
                assert parts[name].holds_ref != isinstance(value, str), (key, row)
                assert row.text(name).strip(), (key, row)


def assert_is_declared(mapping, record):
    applied = applied_to(mapping, record, shipped_profile(), shipped_term)
    for target, rows in applied.draft.rows.items():
        level, _dot, key = target.partition(".")
        assert_fits_the_profile(level, {key: rows})
    for item in applied.draft.items:
        assert_fits_the_profile("item", item)
    traced = {".".join(pair) for one in applied.traces() for pair in one.became}
    assert traced == {*applied.draft.rows, *(f"item.{key}" for item in applied.draft.items for key in item)}


@pytest.mark.parametrize("flavour", FLAVOURS)
def test_the_tables_in_the_docs_are_current(flavour):
    page = page_of(flavour).read_text("utf-8")
    assert page == current_page(page, flavour), "Run: python -m tests.formats.mapping_tables"


def test_every_target_is_a_field_at_one_of_its_levels():
    targets = {
        one for mapping in MAPPINGS for rule in mapping.rules for all_ in rule.targets.values() for one in all_.split()
    }
    assert [one for one in targets if one.split(".")[0] not in shipped_profile()[one.split(".")[1]].levels] == []


def test_codes_are_in_their_published_lists(shared):
    lists = shared / "vocabularies"
    for table, file, prefix in (
        (codes.IAML_PERFORMERS, "unimarc/mop.ttl", "mop/"),
        (unimarc_codes.FORMS, "unimarc/fom.ttl", "fom/"),
        (unimarc_codes.ROLES.values(), "lc/relators.ttl", "relators[/:]"),
        (unimarc_codes.COUNTRIES.values(), "lc/countries.ttl", "countries[/:]"),
    ):
        assert set(table) - set(re.findall(prefix + r"(\w+)", (lists / file).read_text("utf-8"))) == set()
    published = (lists / "lc/marc2bibframe2-3.1.0-codeMaps.xml").read_text("utf-8")
    assert [code for code in (*codes.PERFORMERS, *codes.FORMS) if f"<{code} " not in published] == []


def test_every_code_for_a_performer_has_a_shipped_term():
    assert [
        name for name in (*codes.PERFORMERS.values(), *codes.FAMILIES.values()) if not shipped_term("medium", name)
    ] == []


def test_real_records_fit_the_profile_and_every_value_is_traced(shared):
    paths = [path for path in sorted((shared / "records").glob("*/*")) if path.suffix != ".rdf"]
    assert len(paths) > 20
    for path in paths:
        with path.open("rb") as file:
            for found in islice(unpack(file), 0, None, 1 + path.stat().st_size // 400_000):
                if hasattr(found, "record"):
                    assert_is_declared(MAPPINGS[2 * FLAVOURS.index(flavour_of(found.record))], found.record)


_WORDS = [
    "",
    ".",
    " ",
    "[",
    "0",
    "2 ()",
    "piano",
    "a001000",
    "01kpf###c",
    "880-01",
    "245-01",
    "a01",
    "2001 ",
    "http://",
    "x =",
    "FR:1",
    "op. 1,",
    "©",
]


@settings(max_examples=400, deadline=None, derandomize=True)
@given(st.data())
def test_odd_fields_give_sound_descriptions(data):
    mapping = data.draw(st.sampled_from(MAPPINGS))
    fields = []
    for rule in data.draw(st.lists(st.sampled_from([one for one in mapping.rules if one.tags != "LDR"]), max_size=3)):
        subfield = st.tuples(st.sampled_from(sorted({*rule.reach, *"a69"})), st.sampled_from(_WORDS))
        for tag in data.draw(st.lists(st.sampled_from(rule.tags.split()), min_size=1, max_size=2)):
            indicators = data.draw(st.sampled_from(["  ", "00", "12", "24", "7 ", ""]))
            fields.append(Field(tag, indicators, data.draw(st.lists(subfield, max_size=5)) if indicators else []))
    assert_is_declared(mapping, Record("00000ncm a2200000 i 4500", fields))


@pytest.mark.parametrize(
    ("flavour", "fields"),
    [
        ("marc21", [("245", ("6", "x ="), ("f", "["))]),
        ("marc21", [("245", ("a", "A")), ("245", ("6", "880-01")), ("880", ("6", "245-01"), ("a", "B"))]),
        ("unimarc", [("700", ("a", "Roe")), ("500",), ("500",)]),
    ],
)
def test_rare_odd_fields_do_too(flavour, fields):
    record = Record("00000ncm a2200000 i 4500", [Field(tag, "10", subfields) for tag, *subfields in fields])
    assert_is_declared(MAPPINGS[2 * FLAVOURS.index(flavour)], record)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("marc21/jazz-marc8.mrc", "marc8"),
        ("marc21/virginia-marc8.mrc", "marc8"),
        ("other-materials/french-marc8.mrc", "marc8"),
        ("other-materials/maps-utf8-undeclared.mrc", "utf8"),
        ("unimarc/bnf-iso5426.mrc", "iso5426"),
        ("unimarc/portugal-latin1.mrc", "iso-8859-1"),
        ("unimarc/patras-greek.mrc", "utf8"),
    ],
)
def test_the_decoding_agrees_with_yaz(shared, name, encoding):
    path = shared / "records" / name
    command = ["yaz-marcdump", "-f", encoding, "-t", "utf8", "-o", "json", path]
    dump = subprocess.run(command, capture_output=True, check=True, text=True).stdout
    records = json.loads("[" + dump.replace("}\n{", "},{") + "]", strict=False)
    contents = (content for one in records for field in one["fields"] for content in field.values())
    theirs = [text for one in contents if isinstance(one, dict) for pair in one["subfields"] for text in pair.values()]
    with path.open("rb") as file:
        ours = [text for one in unpack(file) for field in one.record.fields for _code, text in field.subfields]
    # yaz leaves the flats that a conversion to Latin-1 left behind.
    ours = [text.replace("♭", "¬") if encoding == "iso-8859-1" else text for text in ours]
    assert [
        pair for pair in zip(ours, theirs, strict=True) if pair[0] != pair[1] and len(set(map(clean, pair))) > 1
    ] == []


def test_mrk_and_iso_2709_give_the_same_descriptions(shared):
    def described(name):
        with (shared / "records/marc21" / name).open("rb") as file:
            found = reading.read(file, shipped_profile(), shipped_term)
            return [(one.work, one.instance, one.items) for one in found if not isinstance(one, Damaged)]

    assert len(described("tuatara.mrc")) == 16
    assert described("tuatara.mrk") == described("tuatara.mrc")

"""What a sheet's headers and cells mean, in the sheets that people really keep."""

from functools import partial

import pytest

from catalog.formats.spreadsheet.targets import guess, header_words, labels, target_named
from tests.formats.samples import PROFILE
from tests.formats.test_marc_containers import entries
from tests.formats.test_spreadsheet_reading import as_csv, as_xlsx, one_cell, read

COMPOSER, ARRANGER = "composer", "arranger"


def people(entry):
    return [(row.text("agent"), row.text("role")) for row in entry.work.rows("contribution")]


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("Composer", "ROE, JANE & DOE, JOHN", [("ROE, JANE", COMPOSER), ("DOE, JOHN", COMPOSER)]),
        ("Komponist", "Jane Roe und John Doe", [("Jane Roe", COMPOSER), ("John Doe", COMPOSER)]),
        ("Compositor", "Roe, Juana y Doe, Juan", [("Roe, Juana", COMPOSER), ("Doe, Juan", COMPOSER)]),
        ("Composer", "Ortega y Gasset, José", [("Ortega y Gasset, José", COMPOSER)]),
        ("Composer", "AC/DC", [("AC/DC", COMPOSER)]),
        ("Composer", "Roe, Jane, 1701/2-1760", [("Roe, Jane, 1701/2-1760", COMPOSER)]),
        ("Composer", "Roe/Doe", [("Roe", COMPOSER), ("Doe", COMPOSER)]),
        ("Composer", "Roe, Jane (arr. by John Doe)", [("Roe, Jane", COMPOSER), ("John Doe", ARRANGER)]),
        ("Composer", "Roe, Jane (arr.)", [("Roe, Jane", ARRANGER)]),
        ("Композитор", "Глинка, обр. Иванова", [("Глинка", COMPOSER), ("Иванова", ARRANGER)]),
        ("Composer/Arranger", "Roe, Jane", [("Roe, Jane", COMPOSER)]),
        ("Composer / Arranger", "Roe/Doe/Poe", [("Roe", COMPOSER), ("Doe", ARRANGER), ("Poe", ARRANGER)]),
        ("Komponist/Bearbeiter", "Roe/Doe Arr. Poe", [("Roe", COMPOSER), ("Doe", COMPOSER), ("Poe", ARRANGER)]),
        ("Composer/Arranger", "Korean Folk Song/ Arr. Doe", [("Doe", ARRANGER)]),
        ("Composer/Arranger", "Trad/Doe", [("Doe", ARRANGER)]),
        ("Composer/Editor", "Roe/Doe", [("Roe", ""), ("Doe", "")]),
    ],
)
def test_each_person_in_a_cell_gets_a_row_and_a_role(header, cell, expected):
    assert people(one_cell(header, cell)) == expected


@pytest.mark.parametrize(
    "cell",
    [
        *("Anon. or Trad.", "Anonymous, 16th century", "Trad. Irish", "Various", "French carol", "Volksweise"),
        *("Anonyme", "Anónimo", "Tradizionale", "Παραδοσιακό", "Русская народная песня", "Onbekend", "N.N.", "?"),
    ],
)
def test_a_word_for_nobody_makes_no_name_and_is_reported(cell):
    entry = one_cell("Composer", cell)
    assert (people(entry), "nobody's name" in entry.remarks[0]) == ([], True)


@pytest.mark.parametrize("cell", ["Carol King", "Trad, Ali", "Anonymous 4", "Hanon"])
def test_a_name_that_looks_like_such_a_word_is_kept(cell):
    assert people(one_cell("Composer", cell)) == [(cell, COMPOSER)]


def test_a_school_orchestras_composers_are_read(shared):
    found = read((shared / "spreadsheets/school-orchestra.csv").read_bytes())
    named = [entry for entry in found if hasattr(entry, "work") and people(entry)]
    assert len(named) > 700
    assert people(named[3]) == [("Albinoni", COMPOSER), ("Polnauer", ARRANGER)]
    assert not [name for entry in named for name, _role in people(entry) if "/" in name or "arr." in name.lower()]


def test_a_title_gives_what_it_gives_in_marc_unless_a_column_says_it(shared):
    band = read((shared / "faults/band-list.csv").read_bytes())[0]
    assert band.work.rows("opus_number") == [{"text": "op. 36", "derived": "yes"}]
    assert (band.work.first("key", "term"), band.instance.first("publication")) == ("G minor", "Acme")
    title = "Sonate Nr. 2 für Flöte und Klavier in D-Dur, op. 5"
    [row], [record] = read(f'Title\n"{title}"'), entries(f"=LDR  00000ncm a2200000 i 4500\n=245  00$a{title}".encode())
    for key in ("performers", "key", "opus_number", "serial_number"):
        assert row.work.rows(key) == record.work.rows(key) != []
    [stated] = read(f'Title,Key\n"{title}",G major')
    assert [(row.text("term"), row.is_stated) for row in stated.work.rows("key")] == [("G major", True)]


@pytest.mark.parametrize(
    "headers",
    [
        "Titel;Komponist*in;Arrangeur;Verlag;Besetzung",
        "Titre;Compositeur;Arrangeur;Éditeur;Effectif",
        "Titolo;Compositore;Arrangiatore;Editore;Organico",
        "TITULO;Compositor/a;Arreglista;Editorial;Plantilla",
        "Título;Compositor;Arranjador;Editora;Instrumentação",
        "Titel;Componist;Bewerker;Uitgever;Bezetting",
        "Название;Композитор;Переложение;Издательство;Состав",
    ],
)
def test_headers_are_read_in_other_languages(headers):
    assert guess(headers.split(";"), PROFILE) == guess(
        ["Title", "Composer", "Arranger", "Publisher", "Voicing"], PROFILE
    )


@pytest.mark.parametrize("headers", ["Name,Vorname", "Nom,Prénom", "Cognome,Nome"])
def test_a_name_in_two_columns_is_one_name(headers):
    assert people(read(f"Title,{headers}\nAir,Roe,Jane\n")[0]) == [("Roe, Jane", COMPOSER)]


def test_no_word_for_a_header_is_overruled_by_another_language():
    for words in header_words()["languages"].values():
        assert [name for key, names in words.items() for name in names if target_named(name, PROFILE) != key] == []


def test_the_export_keeps_the_header_that_earlier_releases_wrote():
    assert labels(PROFILE)["work.key.derived"] == "Key: Derived from a title"


def test_german_headers_are_read(shared):
    [entry] = read((shared / "faults/german-headers.csv").read_bytes())
    assert (people(entry), entry.unmapped) == ([("Halm, Ruprecht", COMPOSER)], [])
    assert entry.work.texts("performers", "medium") == ["band"]


def test_a_voicing_reaches_the_reader_and_joins_the_instruments(shared):
    carols = read((shared / "faults/voicing-words.csv").read_bytes())
    assert [one.work.first("performers", "voicing") for one in carols] == ["SATB", "SATB divisi", "SSA"]
    [entry] = read('Title,Instrumentation,Voicing\nCarol,"choir, organ",SSA\n')
    assert [(row.text("medium"), row.text("voicing")) for row in entry.work.rows("performers")] == [
        ("organ", ""),
        ("treble chorus", "SSA"),
    ]


def test_a_sheet_without_headers_loses_no_row(shared):
    found = read((shared / "faults/no-header.csv").read_bytes())
    assert [one.instance.first("main_title") for one in found] == ["Pavane pour une infante", "Arabesque", "Berceuse"]
    assert people(found[0]) == [("Ravel, Maurice", COMPOSER)]
    assert "has no headers" in found[0].remarks[0]


@pytest.mark.parametrize("save", [as_csv, partial(as_csv, delimiter=";"), as_xlsx])
@pytest.mark.parametrize(
    "rows",
    [
        [["1", "Velmar, Ottilie", "Air", "1990"], ["2", "Halm, Ruprecht", "Song", "1991"]],
        [["Air", "Velmar, Ottilie"], ["Song", "Halm, Ruprecht"]],
        [["Air", "Bach"], ["Song", "Chopin"]],
        [["Air", "Acme"], ["Song", "Acme"]],
    ],
)
def test_a_first_row_that_is_like_the_rest_is_a_record(rows, save):
    assert [one.instance.first("main_title") for one in read(save(rows))] == ["Air", "Song"]


def test_rows_that_are_skipped_are_reported():
    [entry] = read("Our scores\nTitle,Copies\nAir,2\nTotal,2\n")
    assert entry.remarks == [
        "What stands above the table was left out: “Our scores”.",
        "Row 4 was taken for a total, and left out.",
    ]

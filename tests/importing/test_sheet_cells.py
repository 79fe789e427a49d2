"""Names, keys and counts in a sheet's cells: what is read, and what gets a remark."""

import pytest

from tests.formats.test_spreadsheet_reading import one_cell, read


def credited(description):
    parts = ("agent", "role", "attribution")
    return [" | ".join(filter(None, map(row.text, parts))) for row in description.rows("contribution")]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Haydn, Mozart, Beethoven", ["Haydn | composer", "Mozart | composer", "Beethoven | composer"]),
        ("Шуберт, Шуман и Брамс", ["Шуберт | composer", "Шуман | composer", "Брамс | composer"]),
        ("Bach, J. S., Gounod, Ch.", ["Bach, J. S. | composer", "Gounod, Ch. | composer"]),
        ("Mozart zugeschrieben", ["Mozart | composer | zugeschrieben"]),
        ("Pergolesi (attr.)", ["Pergolesi | composer | attr."]),
        ("Vivaldi (?)", ["Vivaldi | composer | ?"]),
        ("attribué à Lully", ["Lully | composer | attribué à"]),
        ("attr. A. Vivaldi", ["A. Vivaldi | composer | attr."]),
        ("Bach oder Telemann", ["Bach | composer | ?", "Telemann | composer | ?"]),
        ("Schubert, Franz (Text: Goethe)", ["Schubert, Franz | composer", "Goethe | lyricist"]),
        ("Schubert / Goethe (Text)", ["Schubert | composer", "Goethe | lyricist"]),
        ("Fauré, paroles de Verlaine", ["Fauré | composer", "Verlaine | lyricist"]),
        ("Θεοδωράκης, στίχοι: Ρίτσος", ["Θεοδωράκης | composer", "Ρίτσος | lyricist"]),
        ("Words and music by Jane Roe", ["Jane Roe | lyricist", "Jane Roe | composer"]),
        ("Bach (arr. Roe) / Gounod", ["Bach | composer", "Roe | arranger", "Gounod | composer"]),
    ],
)
def test_lists_roles_and_doubts_in_a_cell_are_read(cell, expected):
    entry = one_cell("Composer", cell)
    assert (credited(entry.work), entry.remarks) == (expected, [])


@pytest.mark.parametrize(
    "cell",
    [
        *("Strauss, Johann, Sohn", "Vaughan Williams, Ralph", "Josquin, des Prez, 1450?-1521?", "Aus der Ohe, Adele"),
        *("Bach, J. S. (Johann Sebastian)", "Ed Sheeran", "Grieg, Ed.", "Harm Jansen", "Satz, Ludwig", "Nach, Peter"),
        *("Manuel de Falla", "d'Indy, Vincent", "Rimsky-Korsakov", "Мусоргский, Модест Петрович"),
    ],
)
def test_one_name_stays_whole_without_a_remark(cell):
    entry = one_cell("Composer", cell)
    assert (credited(entry.work), entry.remarks) == ([f"{cell} | composer"], [])


@pytest.mark.parametrize(
    ("cell", "expected", "remark"),
    [
        ("Traditionnel, harm. Jean Roux", ["Jean Roux | arranger"], "nobody's name"),
        ("Volksweise, Satz: Otto Kern", ["Otto Kern | arranger"], "nobody's name"),
        ("aus Schweden", [], "nobody's name"),
        ("из Швеции", [], "nobody's name"),
        ("16. Jahrhundert", [], "nobody's name"),
        ("um 1600", [], "nobody's name"),
        ("(attr.)", [], "nobody's name"),
        ("Roe et al.", ["Roe | composer"], "nobody's name"),
        ("обр. А. Свешникова", ["А. Свешникова | arranger"], "nominative"),
        ("διασκευή Ν. Σκαλκώτα", ["Ν. Σκαλκώτα | arranger"], "nominative"),
        ("George and Ira Gershwin", ["George Gershwin | composer", "Ira Gershwin | composer"], "several people"),
        ("Clara e Robert Schumann", ["Clara Schumann | composer", "Robert Schumann | composer"], "several people"),
    ],
)
def test_what_names_nobody_or_needs_a_guess_gets_a_remark(cell, expected, remark):
    entry = one_cell("Composer", cell)
    assert (credited(entry.work), remark in entry.remarks[0]) == (expected, True)


@pytest.mark.parametrize(
    "cell",
    ["Roe, Doe, Poe", "Roe, Doe and Poe", "Bach-Busoni", "Roe (USA)", "Genfer Psalter", "see notes", "Roe - Doe"],
)
def test_what_is_not_understood_is_never_silently_a_composer(cell):
    assert "may not be one person's name" in one_cell("Composer", cell).remarks[0]


def test_an_editor_in_the_composers_cell_belongs_to_the_edition():
    entry = one_cell("Composer", "Bach, ed. Busoni")
    assert (credited(entry.work), credited(entry.instance)) == (["Bach | composer"], ["Busoni | editor"])


@pytest.mark.parametrize(
    ("header", "cell", "key"),
    [
        ("Tonart", "B", "B♭ major"),
        ("Tonart", "b", "B♭ minor"),
        ("Tonart", "in B", "B♭ major"),
        ("Tonart", "h", "B minor"),
        ("Tonart", "Es", "E♭ major"),
        ("Tonart", "B minor", "B minor"),
        ("Key", "B", "B major"),
        ("Key", "Bb", "B♭ major"),
        ("Key", "B-Dur", "B♭ major"),
        ("Toonsoort", "B", "B major"),
        ("Tonalité", "si mineur", "B minor"),
    ],
)
def test_a_key_is_read_in_the_language_of_its_header(header, cell, key):
    entry = one_cell(header, cell)
    assert (entry.work.first("key", "term"), entry.remarks) == (key, [])


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("Tonart", "si"), ("Tonalité", "Mi bémol"), ("Tonalità", "Fa"), ("Τονικότητα", "Λα"), ("Тональность", "B")),
        *(("Tonart / Key", "B"), ("Tonart", "Bm"), ("Key", "C/G")),
    ],
)
def test_a_key_that_nothing_settles_stays_words_with_a_remark(header, cell):
    entry = one_cell(header, cell)
    key = entry.work.rows("key")[0].ref("term")
    assert (key.label, key.uri, "kept as typed" in entry.remarks[0]) == (cell, "", True)


def test_a_count_that_contradicts_the_copies_is_reported():
    none, barcoded, plain = read("Title,Shelf mark,Barcode,Copies\nAir,A1,,0\nTrio,A2,B1,0\nWaltz,,,0\n")
    assert (none.items, "no copy was made" in none.remarks[0]) == ([], True)
    assert (len(barcoded.items), "more barcodes" in barcoded.remarks[0]) == (1, True)
    assert (plain.items, plain.remarks) == ([], [])


def test_performers_that_are_not_understood_get_a_remark():
    assert one_cell("Scoring", "violin, zorbaphone").remarks == [
        "Performers: “zorbaphone” was not understood, and is kept as typed."
    ]

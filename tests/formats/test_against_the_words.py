"""No year, format, name or title is read against what the record's words say."""

import pytest

from catalog.formats.bibframe import reading
from catalog.formats.format_words import read_formats
from catalog.formats.personal_names import split_name, suffix_of
from catalog.music.dates import parse_date
from catalog.schema.credits import role_code
from catalog.schema.description import Ref, Row
from catalog.schema.imprints import span_of
from tests.formats.marc_samples import marc21, said, unimarc
from tests.formats.round_trips import each_way, styled
from tests.formats.samples import read_with
from tests.formats.test_dates_and_formats import fixed
from tests.formats.test_passed_over import turtle

DATES = {
    "192X": [
        *("[1920er Jahre]", "1920er", "1920er-Jahre", "Ende 1920er", "[1920-е гг.]", "1920-е годы", "1920-х годов"),
        *("años 1920", "δεκαετία 1920", "années 1920", "anni 1920", "década de 1920", "1920s", "1920's"),
    ],
    "1920/1939": ["1920s-1930s", "1920er/1930er Jahre", "1920-1930-е гг.", "1920-30-е гг."],
    "1799": ["an VII [1799]", "l'an 7 (1799)", "12 germinal an VII [1799]", "5559 [1799]", "1214 [1799]"],
    "1937": ["anno XV [1937]", "Shōwa 12 [1937]", "昭和12年 [1937]"],
    "[1798,1799]": ["an VII [1798 ou 1799]"],
    None: [
        *("[na 1945]", "na [1945]", "[18e eeuw]", "anni '20", "jaren 1920", "1920-talet", "1920 e 1930", "1925er"),
        *("après l'an VII [1799]", "s. 1920", "[o.J.], Pl.-Nr. 1876"),
    ],
}
FORMATS = {
    ("score",): [
        *("1 partitura (40 p.) sin partes", "1 Partitur (40 S.), Stimmen fehlen", "1 score (40 p.) without parts"),
        *("1 score + 4 parts (missing)", "1 score ; parts on hire from the publisher", "1 score and parts on hire"),
        *("1 score + 4 parts (8 p. each) wanting", "1 score (40 p.), lacking the parts", "1 score, no parts"),
        *("1 partition (40 p.), parties en location", "1 partition, manquent les parties", "Score. Parts for hire"),
        *("1 partitura, parti mancanti", "1 partitura (9 p.) senza le parti", "1 partitura, faltan las partes"),
        *(
            "1 партитура (30 с.), партии отсутствуют",
            "1 партитура (30 с.) без голосов",
            "1 partitura (9 p.) sem partes",
        ),
        *("1 παρτιτούρα (40 σ.), λείπουν οι πάρτες", "1 παρτιτούρα (40 σ.) χωρίς πάρτες", "Partitur + Leihstimmen"),
        *("Partitur, Stimmen: leihweise", "1 score, missing: parts", "1 score, parts available separately"),
        *("1 score wanting its title page", "1 score (lacking p. 3)", "1 score, title page missing", "Score no. 2"),
    ],
    ("part",): [
        "Stimmen ohne Partitur",
        "4 parts, score wanting",
        "4 parts (viola part missing)",
        "4 parts lacking p. 1",
    ],
    ("score", "part"): ["1 score + 3 parts, viola part missing", "1 score without words + 4 parts"],
    (): ["Partitur und Stimmen fehlen", "Score and parts on hire", "40 p. (score missing)"],
}
ROLES = {
    "edt": [
        "Hrsg.",
        "[Hg.]",
        "HerausgeberIn",
        "ed.",
        "éd. scientifique",
        "cur.",
        "a cura di",
        "ed. lit.",
        "rev.",
        "ред.",
    ],
    "cmp": ["Komp.", "KomponistIn", "compositrice", "compositor"],
    "arr": ["Bearb.", "arr.", "harm.", "arrangiamento"],
    "trl": ["Übers.", "tr.", "trad."],
    "edt arr": ["Hrsg. u. Bearb.", "ed. and arr."],
    "": ["comp.", "inspired by"],
}


@pytest.mark.parametrize("edtf", DATES)
def test_a_year_among_words_is_read_as_they_say_or_not_at_all(edtf):
    found = {text: (span := parse_date(text)) and span.edtf for text in DATES[edtf]}
    assert found == dict.fromkeys(DATES[edtf], edtf)


@pytest.mark.parametrize(("printed", "edtf"), [("[1920er Jahre]", "192X"), ("[na 1920]", "1920~")])
def test_a_code_does_not_make_such_a_year_exact(printed, edtf):
    for one in each_way(marc21(fixed("s1920    "), f"260 ## $c {printed}")):
        assert span_of(one.instance.rows("publication")[0]).edtf == edtf
        assert "PY" not in styled(one, "ris")
        assert f"N1  - Date: {printed}" in styled(one, "ris")


@pytest.mark.parametrize("formats", FORMATS)
def test_what_is_missing_or_on_hire_is_no_format(formats):
    assert {text: read_formats(text).present for text in FORMATS[formats]} == dict.fromkeys(FORMATS[formats], formats)


def test_no_heading_or_code_brings_missing_parts_back():
    extent = "300 ## $a 1 Partitur (40 S.), Stimmen fehlen"
    entry = marc21(fixed(music="zzae"), extent, "650 #0 $a Trios $v Scores and parts.")
    assert entry.instance.texts("music_format", "term") == ["score"]


def test_a_name_that_is_only_an_address_is_kept_and_marked():
    [entry] = read_with(reading, turtle("bf:contribution [ bf:agent <http://example.org/ag1> ; bf:role role:cmp ]"))
    [row] = entry.work.rows("contribution")
    assert (row.text("agent"), row.ref("agent").uri) == ("[Name not given: ag1]", "http://example.org/ag1")


@pytest.mark.parametrize(
    ("texts", "main", "parallels"),
    [
        ('"Herbstlied"@de, "Chant"@fr', {"text": "Herbstlied"}, [{"text": "Chant", "language": "fr"}]),
        ('"Herbstlied"@de, "Осень"@ru', {"text": "Herbstlied"}, [{"text": "Осень", "language": "ru"}]),
        ('"Осень", "Autumn"@en', {"text": "Осень"}, [{"text": "Autumn", "language": "en"}]),
        ('"Осень"@ru-cyrl, "Osenʹ"', {"text": "Osenʹ", "original_script": "Осень"}, []),
        ('"Осень"@ru, "Osen"@ru-Latn', {"text": "Osen", "original_script": "Осень"}, []),
        ('"Tango"@es, "Tango"@en', {"text": "Tango"}, []),
    ],
)
def test_a_title_in_another_language_is_parallel_and_not_another_script(texts, main, parallels):
    title = f"bf:title [ bf:mainTitle {texts} ]"
    [entry] = read_with(reading, turtle(title, title))
    assert said(entry.instance, "main_title") == said(entry.work, "preferred_title") == [main]
    assert said(entry.instance, "parallel_title") == said(entry.work, "parallel_title") == parallels


@pytest.mark.parametrize(
    ("heading", "parts"),
    [
        ("Strauss, Johann, Jr., 1825-1899", ("Strauss", "Johann", "Jr.")),
        ("Strauss, Johann Jr.", ("Strauss", "Johann", "Jr.")),
        ("Strauss, Johann, 1825-1899, jun.", ("Strauss", "Johann", "jun.")),
        ("Strauss, Johann (Sohn)", ("Strauss", "Johann", "Sohn")),
        ("Strauss, Johann II, 1825-1899", ("Strauss", "Johann", "II")),
        ("Reutter, Georg, der Ältere", ("Reutter", "Georg", "der Ältere")),
        ("Leclair, Jean-Marie, l'aîné", ("Leclair", "Jean-Marie", "l'aîné")),
        ("Штраус, Иоганн (сын)", ("Штраус", "Иоганн", "сын")),
        ("Linley, Jr.", ("Linley", "", "Jr.")),
        ("Roe, Sr. Mary", ("Roe", "Mary", "")),
        ("Pleyel, I.", ("Pleyel", "I.", "")),
        ("Miyake, Jun", ("Miyake", "Jun", "")),
        ("Friedrich II, König von Preußen", ("Friedrich II", "", "")),
    ],
)
def test_a_suffix_is_no_forename(heading, parts):
    assert (*split_name(heading), suffix_of(heading)) == parts


def test_every_style_tells_a_son_from_his_father():
    entry = marc21("100 1# $a Strauss, Johann, $c Jr.", "245 10 $a Walzer")
    assert "AU  - Strauss, Johann, Jr.\r\n" in styled(entry, "ris")
    assert "author = {Strauss, Jr., Johann}" in styled(entry, "bibtex")
    assert styled(entry, "gost").startswith("Strauss, J. (Jr.). Walzer [Ноты] / J. Strauss Jr.")
    assert styled(entry, "isbd").startswith("Walzer / [Johann Strauss Jr.].")


@pytest.mark.parametrize("codes", ROLES)
def test_a_cataloguers_abbreviation_names_the_role(codes):
    found = {}
    for words in ROLES[codes]:
        rows = marc21(f"700 1# $a Kern, Otto, $e {words}").work.rows("contribution")
        found[words] = " ".join(map(role_code, rows))
    assert found == dict.fromkeys(ROLES[codes], codes)


def test_an_editor_as_main_entry_is_cited_as_the_editor():
    for one in (*each_way(marc21("100 1# $a Kern, Otto, $e Hrsg.")), unimarc("700 #1 $a Kern $b Otto $4 Hrsg.")):
        assert "A2  - Kern, Otto\r\n" in styled(one, "ris")
        assert "AU" not in styled(one, "ris")
        assert "editor = {Kern, Otto}" in styled(one, "bibtex")


def test_a_name_whose_role_cannot_be_read_is_cited_in_a_note():
    assert "N1  - Kern, Otto (comp)\r\n" in styled(marc21("100 1# $a Kern, Otto, $e comp."), "ris")


def test_a_key_in_words_comes_back_as_one():
    entry = marc21()
    entry.work.values["key"] = [Row(term=Ref("C/G"))]
    assert [one.work.texts("key", "term") for one in each_way(entry)] == [["C/G"]] * 3

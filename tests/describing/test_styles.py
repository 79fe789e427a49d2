from dataclasses import replace

import bibtexparser
import pytest
import rispy

from catalog.formats.describing import described
from catalog.formats.isbd.areas import description
from catalog.formats.isbd.styles import styles
from catalog.formats.outgoing import Outgoing
from catalog.schema.description import Description, Level, Row
from tests.making import values
from vocab_cache.shipped import shipped_terms

pytestmark = pytest.mark.usefixtures("library")

BASE = "https://library.example/"
LARK = (
    "Глинка, М. И. Жаворонок [Ноты] : для голоса с фп. : [e¹-f²] / М. Глинка. – Москва : Музыка, 1985. – "
    "4 с. ; 29 см. – Н. д. 12345."
)


def by(name, role="composer", kind="Person"):
    return {"agent": {"label": name, "uri": "", "type": kind}, "role": role}


def record(work=None, **edition):
    return Outgoing(
        Description(Level.WORK, values(**work or {}), "works/w1"),
        Description(Level.INSTANCE, values(**{"main_title": "Title"} | edition), "instances/i2", "works/w1"),
    )


def text(style, work=None, **edition):
    return described([record(work, **edition)], style, BASE).removesuffix("\n")


@pytest.mark.parametrize(
    ("work", "edition"),
    [
        ({}, {}),
        ({}, {"subtitle": "для голоса с фп.", "responsibility": "М. Глинка"}),
        ({"vocal_range": "e¹-f²", "contribution": by("Глинка, М.И.")}, {"plate_number": "Н. д. 12345"}),
        ({"performers": [], "original_medium": ["voice", "piano"]}, {"extent": "4 pages", "dimensions": "29 cm"}),
        ({}, {"music_format": "score", "main_title": {"text": "Zhavoronok", "original_script": "Жаворонок"}}),
    ],
)
def test_gost_gives_the_same_whether_a_fact_was_transcribed_or_chosen(work, edition):
    music = {"contribution": by("Глинка, Михаил Иванович, 1804-1857"), "performers": ["voice", "piano"]}
    printed = {"main_title": "Жаворонок", "extent": "4 с.", "dimensions": "29 см", "plate_number": "12345"}
    printed["publication"] = {"text": "Музыка", "place_text": "Москва", "date": "1985"}
    assert text("gost", music | {"vocal_range": "E4-F5"} | work, **printed | edition) == LARK


def test_gost_of_an_arrangement_with_every_number():
    work = {
        "contribution": [by("Чайковский, Пётр Ильич"), by("Зилоти, Александр Ильич", "arranger")],
        "original_medium": ["violin", "orchestra"],
        "performers": {"medium": "piano", "hands": "4"},
        "key": "B♭ minor",
    }
    numbers = {"plate_number": "7", "music_publisher_number": "55", "ismn": "ISMN 979-0-2600-0043-8"}
    assert text("gost", work, main_title="Концерт", music_format="piano score", **numbers) == (
        "Чайковский, П. И. Концерт [Ноты] : для скрипки с орк. : си-бемоль минор / П. Чайковский ; "
        "перелож. для фп. в 4 руки А. Зилоти. – Клавир. – [Б. м.] : [б. и.]. – ISMN 979-0-2600-0043-8. – "
        "Изд. № 55. – Н. д. 7."
    )


@pytest.mark.parametrize(
    ("names", "start"),
    [
        ([by("Rameau, Jean-Philippe, 1683-1764")], "Rameau, J.-P. Title"),
        ([by("Beethoven, Ludwig van, 1770-1827")], "Beethoven, L. Title"),
        ([by("Bach, J. S. (Johann Sebastian)")], "Bach, J. S. Title"),
        ([by("Josquin, des Prez, -1521")], "Josquin des Prez. Title"),
        ([by("Pérotin, approximately 1160-1230")], "Pérotin. Title"),
        ([by("Pink Floyd, Ltd", kind="Organization")], "Pink Floyd, Ltd. Title"),
        ([by("Poet, A.", "author"), by("First, B."), by("Second, C.")], "First, B. Title"),
        ([by(f"{name}, A.") for name in "WXYZ"], "Title"),
        ([by("Editor, A.", "editor")], "Title"),
    ],
)
def test_a_gost_heading_names_one_composer(names, start):
    assert text("gost", {"contribution": names}).startswith(f"{start} [Ноты]")


@pytest.mark.parametrize(
    ("work", "said"),
    [
        ({"performers": [{"medium": "violin", "count": "2"}, "viola", "cello"]}, "для 2 скрипок, альта и виолончели"),
        ({"performers": ["orchestra", "flute", "mixed chorus"]}, "для смеш. хора с орк."),
        ({"performers": ["orchestra", "flute"]}, "для орк."),
        ({"vocal_range": "B♭2-B4"}, "[B-h¹]"),
        ({"vocal_range": "F♯3-E♭5"}, "[fis-es²]"),
        ({"vocal_range": "low"}, "[low]"),
    ],
)
def test_gost_words_the_music(work, said):
    assert text("gost", work).startswith(f"Title [Ноты] : {said}")


@pytest.mark.parametrize(
    ("printed", "added"),
    [("И. Бах", " ; [перелож. Ф. Бузони]"), ("Bach-Buzoni", ""), ("И. Бах ; обраб. автора", "")],
)
def test_gost_adds_an_arranger_whom_the_statement_leaves_out(printed, added):
    work = {"contribution": by("Бузони, Ферруччо", "arranger")}
    assert f"/ {printed}{added}. –" in text("gost", work, responsibility=printed)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [("xii, 40 pages", "xii, 40 с."), ("20 x 29 cm", "20 x 29 см."), ("2 leaves of plates", "2 leaves of plates.")],
)
def test_gost_translates_a_measure_whole_or_not_at_all(typed, shown):
    assert text("gost", extent=typed).endswith(f" – {shown}")


def test_words_and_the_headings_rules_are_data():
    gost = styles()["gost"]
    other = replace(gost, designations={"": "[Notlar]"}, heading=gost.heading | {"form": "{surname}, {forenames}"})
    assert description(record({"contribution": by("Qarayev, Qara")}), other).startswith("Qarayev, Qara. Title [Notlar]")
    assert set(gost.medium["names"]) <= {term.label for term in shipped_terms("medium")}
    assert set(gost.formats) <= {term.label for term in shipped_terms("music_format")}


def test_isbd_has_every_area_in_its_place():
    edition = {
        "main_title": "Sonaten",
        "part_number": "Band 2",
        "part_name": "Nr. 16-32",
        "parallel_title": "Sonatas",
        "subtitle": "für Klavier",
        "responsibility": ["Beethoven", "herausgegeben von B. A. Wallner"],
        "edition_statement": "2. Aufl.",
        "format_statement": ["Partitur", "Score"],
        "publication": [
            {"text": "Henle", "place_text": "München", "date": "1980"},
            {"text": "Novello", "place_text": "London"},
        ],
        "provider": {"text": "Stürtz", "place_text": "Würzburg"},
        "extent": "1 score (330 p.)",
        "dimensions": "31 cm",
        "series": {"text": "Urtext", "number": "34"},
        "note": [
            {"text": "facsim.", "type": "Physical details"},
            {"text": "1 CD", "type": "Accompanying material"},
            {"text": "Preface in German."},
        ],
        "contents": ["Allegro", "Adagio"],
        "ismn": "979-0-2600-0043-8",
        "plate_number": "H. 34",
    }
    assert text("isbd", **edition) == (
        "Sonaten. Band 2, Nr. 16-32 = Sonatas : für Klavier / Beethoven ; herausgegeben von B. A. Wallner. — "
        "2. Aufl. — Partitur = Score. — München : Henle ; London : Novello, 1980 (Würzburg : Stürtz). — "
        "1 score (330 p.) : facsim. ; 31 cm + 1 CD. — (Urtext ; 34). — Preface in German. — "
        "Contents: Allegro ; Adagio. — ISMN 979-0-2600-0043-8. — Pl. no.: H. 34."
    )


def test_isbd_brackets_what_it_supplies():
    work = {"contribution": [by("Sor, Fernando, 1778-1839"), by("Coste, Napoléon", "editor")]}
    assert text("isbd", work, copyright_date="1990") == (
        "Title / [Fernando Sor ; edited by Napoléon Coste]. — [S.l.] : [s.n.], ©1990."
    )
    assert (
        text("isbd", {"material": "Manuscript"}, provider={"activity": "Production", "date": "1790"})
        == "Title. — 1790."
    )
    assert described([Outgoing(Description(Level.WORK))], "isbd", BASE) == "[Untitled].\n"


CITED = (
    {"contribution": [by("Sor, Fernando, 1778-1839"), by("Simon and Sons", kind="Organization")]},
    {"publication": {"text": "Boosey & Hawkes", "date": "[ca. 1950]"}, "ismn": "M-2600-0043-8"},
)


def test_a_reference_manager_reads_our_ris_and_no_text_becomes_a_tag():
    cited = record(CITED[0], **CITED[1])
    cited.instance.values["main_title"] = [Row(text="Études\nER  - \r\nTY  - BOOK")]
    [entry] = rispy.loads(described([cited], "ris", BASE))
    assert (entry["type_of_reference"], entry["title"]) == ("MUSIC", "Études ER - TY - BOOK")
    assert entry["authors"] == ["Sor, Fernando", "Simon and Sons,"]
    assert (entry["year"], entry["issn"], entry["urls"]) == ("1950", "9790260000438", [f"{BASE}instances/i2"])


def test_a_bibtex_parser_reads_ours_and_no_text_becomes_a_command():
    ours = text("bibtex", CITED[0], main_title=r"}, 5% \input{x} C♯", **CITED[1])
    [entry] = bibtexparser.parse_string(ours).entries
    assert (entry["ID"], entry["publisher"]) == ("sor1950-i2", r"Boosey \& Hawkes")
    assert entry["author"] == "Sor, Fernando and {Simon and Sons}"
    assert entry["title"] == (
        r"{\textbraceright{}, 5\% \textbackslash{}input\textbraceleft{}x\textbraceright{} C$\sharp$}"
    )

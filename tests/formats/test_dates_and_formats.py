"""Dates, manuscripts, and the format of the music: what the record says comes before what could be guessed."""

import pytest

from catalog.formats.format_words import read_formats
from catalog.formats.marc.charsets import decode_latin_1
from catalog.music.dates import parse_date
from catalog.schema.imprints import imprints_of, span_of
from catalog.schema.wording import byline_of
from tests.formats.marc_samples import marc21, said, unimarc
from tests.formats.round_trips import as_turtle, each_way, marc_line, styled

MANUSCRIPT, UNIMARC_MANUSCRIPT = "00000ndm a2200000 i 4500", "00000ndm0 2200000   450 "
CENTURIES = {
    "16XX": ["[S. XVII]", "s.xvii", "[Séc. XVII]", "XVIIème siècle", "17th c.", "metà sec. XVII", "17.sc", "Seicento"],
    "[1750..1799]": [
        *("[2ª mitad s. XVIII]", "Siglo XVIII (segunda mitad)", "2. Hälfte 18. Jh.", "2e moitié du XVIIIe s."),
        *("seconda metà del sec. XVIII", "2ª metade do séc. XVIII", "2-я пол. XVIII в.", "β΄ μισό 18ου αι.", "18.2d"),
        "second half of the eighteenth century",
    ],
    "[1800..1824]": ["1º cuarto s. XIX", "1. Viertel des 19. Jahrhunderts", "первая четверть XIX века"],
    "[1866..1899]": ["last third of the 19th century", "último tercio del siglo XIX"],
    "1700/1899": ["ss. XVIII-XIX", "18./19. Jh.", "fin XVIIIe-début XIXe siècle"],
    "[1800..1850]": ["[Entre 1800 e 1850]", "[copied between approximately 1800 and 1850]"],
    None: ["3rd half of the 18th century", "S. XL", "20s", "2 a mitad s. XVIII"],
}


def fixed(dates="nuuuuuuuu", music="zz| "):
    return f"008 200101{dates}sp {music}             spa d"


@pytest.mark.parametrize("edtf", CENTURIES)
def test_centuries_and_their_shares_are_read_in_several_languages(edtf):
    assert {text: (span := parse_date(text)) and span.edtf for text in CENTURIES[edtf]} == dict.fromkeys(
        CENTURIES[edtf], edtf
    )


@pytest.mark.parametrize(
    ("printed", "coded", "years"),
    [
        ("[S. XVII]", "q16011700", (1601, 1700)),
        ("[2ª mitad s. XVIII]", "q17511800", (1751, 1800)),
        ("en tiempos del rey", "s1788    ", (1788, 1788)),
        ("[s.d.]", "s1759    ", (1759, 1759)),
        ("[17--]", "s1700    ", (1700, 1799)),
        ("1790", "s1890    ", (1790, 1790)),
    ],
)
def test_coded_years_stand_beside_a_date_that_names_none(printed, coded, years):
    for one in each_way(marc21(fixed(coded), f"260 ## $c {printed}")):
        [imprint] = one.instance.rows("publication")
        assert imprint["date"] == printed
        assert (span_of(imprint).earliest, span_of(imprint).latest) == years


def test_unimarcs_coded_years_do_too():
    entry = unimarc("100 ## $a 20050603f17511800u  y0frey50      ba", "210 ## $d sous Louis le Bien-Aimé")
    assert entry.instance.texts("publication", "coded_date") == ["[between 1751 and 1800]"]
    assert '"[1751..1800]"' in str(as_turtle(entry))
    assert "q17511800" in marc_line(entry, "008")


def test_a_corrected_date_overrules_the_coded_years():
    [imprint] = marc21(fixed("q16011700"), "260 ## $c [S. XVII]").instance.rows("publication")
    for typed in ("1650", "18XX"):
        imprint["date"] = typed
        assert span_of(imprint).edtf == typed


@pytest.mark.parametrize(
    ("entry", "date"),
    [
        (lambda: marc21(fixed("s1850    "), leader=MANUSCRIPT), "1850"),
        (lambda: marc21(fixed("s1850    "), "245 10 $a Hymn, $f [ca. 1850].", leader=MANUSCRIPT), "[ca. 1850]"),
        (lambda: marc21("260 ## $a [England] : $b [s.n.], $c [1850?]", leader=MANUSCRIPT), "[1850?]"),
        (lambda: unimarc("210 ## $a Lisboa $d 1850", "102 ## $a PT", leader=UNIMARC_MANUSCRIPT), "1850"),
        (lambda: unimarc("210 #1 $d 1850"), "1850"),
    ],
)
def test_a_manuscript_is_produced_and_not_published(entry, date):
    for one in each_way(entry()):
        assert "publication" not in one.instance.values
        assert [(row["activity"], row["date"]) for row in imprints_of(one.instance)] == [("Production", date)]
        assert byline_of(one.instance).endswith(date)
        assert marc_line(one, "264").startswith("264 #0")
        assert "PY  - 1850" in styled(one, "ris")


def test_a_microfilm_of_a_manuscript_has_its_publisher():
    entry = marc21("260 ## $a Reading : $b Research Publications, $c 1985.", leader=MANUSCRIPT)
    assert entry.instance.texts("publication") == ["Research Publications"]


@pytest.mark.parametrize(
    "date", ["[17--]", "[189-?]", "[between 1750 and 1760]", "1933-1936", "[after 1800]", "s. XIX"]
)
def test_a_citation_gives_no_year_for_a_date_that_names_none(date):
    entry = marc21(f"260 ## $c {date}")
    assert "PY" not in styled(entry, "ris")
    assert f"N1  - Date: {date}\r\n" in styled(entry, "ris")
    assert "year =" not in styled(entry, "bibtex")
    assert f"Date: {date}" in styled(entry, "bibtex")


def test_a_citation_says_that_its_year_is_approximate():
    ris = styled(marc21("260 ## $c [ca. 1950]"), "ris")
    assert "PY  - 1950\r\nN1  - Date: [ca. 1950]\r\n" in ris
    assert "N1" not in styled(marc21("260 ## $c [1950]"), "ris")


WORDS = {
    ("study score", "part"): [
        *("1 study score + 4 parts", "1 miniature score (20 p.) and 4 ms. parts", "Studienpartitur und Stimmen"),
        *("1 partition de poche, 4 parties", "1 partitura de bolsillo + 4 partes", "карманная партитура и голоса"),
    ],
    ("score", "part"): [
        *("1 online resource (1 score (20 pages) + 4 parts)", "Part. et 8 parties", "[Partitur, Stimmen]"),
        *("1 partitura (12 p.) + 3 parti", "1 score + 1 set of parts", "παρτιτούρα και πάρτες", "Scores and parts."),
    ],
    ("vocal score",): [
        *("1 ms.vocal score (3 leaves)", "Klavierauszug", "Partition chant et piano", "1 spartito (120 p.)"),
        *("Vocal scores with piano.", "1 partitura vocal", "Клавир"),
    ],
    ("score",): ["1 score (2 parts in 1 v.)", "Partit. orch.", "Orchester-Partitur", "Partition chant et basse"],
    ("piano score",): ["Klavierauszug zu vier Händen", "Réduction pour piano"],
    (): [
        *(
            "Ausgabe für hohe Stimme",
            "für 4 Stimmen",
            "Edition in 2 parts",
            "Part 1",
            "Second part",
            "2 parties en 1 vol.",
        ),
        *("Partition chorégraphique", "Hohe Stimme", "12 p. of music", "Solo with piano", "1 partita"),
    ],
}


@pytest.mark.parametrize("formats", WORDS)
def test_a_cataloguers_words_name_the_format(formats):
    assert {text: read_formats(text).present for text in WORDS[formats]} == dict.fromkeys(WORDS[formats], formats)


@pytest.mark.parametrize(
    ("codes", "fields", "formats"),
    [
        ("zzc ", ["240 10 $a Elijah. $s Vocal score"], ["vocal score?"]),
        ("zzc ", ["300 ## $a 1 score (120 p.)", "650 #0 $a Operas $v Vocal scores with piano."], ["vocal score?"]),
        ("zza ", ["300 ## $a 1 study score + $e 4 parts"], ["study score?", "part?"]),
        ("zzb ", ["300 ## $a 1 $f score"], ["study score"]),
        ("zza ", ["300 ## $a 4 parts"], ["part?"]),
        ("zzle", ["300 ## $a 1 score + 4 parts"], ["score", "part"]),
        ("zza ", ["250 ## $a Klavierauszug", "300 ## $a 1 Partitur"], ["vocal score?"]),
        ("zz| ", ["254 ## $a Miniature score."], ["study score"]),
        ("zzb ", ["348 ## $a chorus score", "300 ## $a 1 vocal score"], ["chorus score"]),
        ("opc ", [], ["vocal score"]),
        ("coc ", [], []),
        ("zzd ", [], []),
    ],
)
def test_the_records_words_come_before_its_code_and_are_marked(codes, fields, formats):
    for one in each_way(marc21(fixed(music=codes), *fields)):
        rows = one.instance.rows("music_format")
        assert sorted(row.text("term") + "?" * row.is_derived for row in rows) == sorted(formats)


def test_unimarcs_words_come_before_its_code():
    entry = unimarc("125 ## $a ay", "215 ## $a 1 partition de poche $e 4 parties")
    assert entry.instance.texts("music_format", "term") == ["study score", "part"]


def test_a_book_in_parts_has_no_format_of_music():
    assert said(marc21("300 ## $a 2 parts", leader="00000nam a2200000 i 4500").instance, "music_format") == []


def test_a_flat_or_a_sharp_that_was_left_as_iso_5426_is_read():
    assert decode_latin_1(b"\x1fuSi \xac Maior, F\xe1\xbc menor") == "\x1fuSi ♭ Maior, Fá♯ menor"
    for untouched in ("\x1fa¬La¬ traviata", "\x1fa¬A¬ song", "\x1fa¬ x", "23 ¼ cm", "a ¼ tone"):
        assert decode_latin_1(untouched.encode("latin-1")) == untouched

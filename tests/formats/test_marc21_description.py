import pytest

from catalog.formats.incoming import Damaged
from catalog.schema.description import Ref
from catalog.schema.profile import shipped_profile
from catalog.schema.wording import row_text
from tests.formats.marc_samples import as_json, entries, marc21, record, said, traces

AUTHORITY = "00000nz  a2200000n  4500"


def test_a_title_statement_loses_its_punctuation():
    edition = marc21(
        "245 14 $a The seasons. $n Book 2, $p Summer : $b for a friend = Les saisons / $c by A. N."
    ).instance
    assert said(edition, "main_title") == [{"text": "The seasons", "non_filing": "4"}]
    keys = ("part_number", "part_name", "subtitle", "parallel_title", "responsibility")
    assert [edition.first(key) for key in keys] == ["Book 2", "Summer", "for a friend", "Les saisons", "by A. N."]


@pytest.mark.parametrize("title", ["\x98Die \x9cForelle", "<<Die>> Forelle", "¬Die¬ Forelle", "\x98Die\x9c Forelle"])
def test_non_filing_marks(title):
    assert said(marc21(f"245 10 $a {title}").instance, "main_title") == [{"text": "Die Forelle", "non_filing": "4"}]


def test_an_indicator_counts_an_accent_as_a_character():
    assert said(marc21("245 13 $a Ἡ λύρα").instance, "main_title") == [{"text": "Ἡ λύρα", "non_filing": "2"}]


def test_a_work_without_a_uniform_title_borrows_the_main_one():
    assert said(marc21("245 10 $a Reverie.").work, "preferred_title") == [{"text": "Reverie", "derived": "yes"}]


def test_each_publisher_keeps_its_places():
    edition = marc21(
        "260 ## $a [Leipzig ; $a Wien : $b Peters] ; $a London : $b Hinrichsen, $c 1930. $f (Röder)"
    ).instance
    assert said(edition, "publication") == [
        {"place_text": "[Leipzig] ; Wien", "text": "[Peters]", "date": "1930"},
        {"place_text": "London", "text": "Hinrichsen", "date": "1930"},
    ]
    assert said(edition, "provider") == [{"text": "Röder"}]


def test_standard_numbers():
    edition = marc21(
        "020 ## $a 9602904011 $q (pbk.) : $c 12 €",
        "020 ## $z 9602904012",
        "020 ## $z 9602904631",
        "020 ## $a M-003-02786-9",
    ).instance
    assert said(edition, "isbn") == [{"text": "9602904011 (pbk.)"}, {"text": "9602904012", "as_printed": "yes"}]
    assert edition.texts("ismn") == ["M-003-02786-9"]


def test_a_link_is_percent_encoded():
    edition = marc21("856 40 $u http://example.org/{a} b").instance
    assert edition.texts("electronic_location") == ["http://example.org/%7Ba%7D%20b"]


def test_an_880_stands_beside_its_romanised_field():
    entry = marc21(
        "100 1# $6 880-01 $a Glinka, Mikhail, $d 1804-1857.",
        "245 10 $6 880-02 $a Romansy / $c M. Glinka.",
        "264 #1 $6 880-03 $a Moskva : $b Muzyka, $c 1978.",
        "880 1# $6 100-01/(N $a Глинка, Михаил, $d 1804-1857.",
        "880 10 $6 245-02/(N $a Романсы / $c М. Глинка.",
        "880 #1 $6 264-03/(N $a Москва : $b Музыка, $c 1978.",
        "880 ## $6 500-00/(N $a Ноты.",
    )
    assert said(entry.instance, "main_title") == [{"text": "Romansy", "original_script": "Романсы"}]
    assert entry.work.texts("contribution", "original_script") == ["Глинка, Михаил, 1804-1857"]
    assert entry.instance.texts("publication", "original_script") == ["Москва : Музыка"]
    assert entry.instance.texts("note") == ["Ноты."]
    assert entry.unmapped == []
    assert row_text(shipped_profile()["main_title"], entry.instance.rows("main_title")[0]) == "Romansy = Романсы"


@pytest.mark.parametrize(
    ("link", "uri"),
    [
        ("$0 (DLC)n  79107741", "http://id.loc.gov/rwo/agents/n79107741"),
        ("$0 https://id.loc.gov/authorities/names/n79107741.html", "http://id.loc.gov/rwo/agents/n79107741"),
        ("$0 (DE-588)118508288", "https://d-nb.info/gnd/118508288"),
        ("$0 12345", ""),
    ],
)
def test_authority_links(link, uri):
    (row,) = marc21(f"100 1# $a Beethoven, Ludwig van, $d 1770-1827, $e composer. {link}").work.rows("contribution")
    assert row.ref("agent") == Ref("Beethoven, Ludwig van, 1770-1827", uri, "Person")


def test_a_role_decides_the_level():
    entry = marc21(
        "700 1# $a Poet, A., $e lyricist, $e translator.",
        "710 2# $a Press. $b Music Division, $e Drucker $4 prt",
        "700 1# $a Owner, B. $4 fmo",
        "852 ## $h M1",
    )
    assert entry.work.texts("contribution", "role") == ["lyricist", "translator"]
    assert said(entry.instance, "contribution") == [{"agent": "Press. Music Division", "role": "printer"}]
    assert said(entry.items[0], "contribution") == [{"agent": "Owner, B.", "role": "former owner"}]


def test_one_heading_from_two_thesauri_is_kept_once():
    work = marc21("655 #7 $a Sonatas. $2 fast $0 (OCoLC)fst01726775", "655 #7 $a Sonatas. $2 lcgft").work
    assert [row.ref().uri.rpartition("/")[0] for row in work.rows("genre")] == [
        "http://id.loc.gov/authorities/genreForms"
    ]


def test_contents_may_repeat_an_entry():
    edition = marc21("505 00 $t Minuet / $r Bach -- $t Air -- $t Air.").instance
    assert edition.texts("contents") == ["Minuet / Bach", "Air", "Air"]


def test_a_private_note_is_not_shown():
    entry = marc21("541 0# $a Bought from a neighbour.", "561 1# $a From the composer.")
    assert (entry.instance.texts("note"), entry.unmapped) == (["From the composer."], ["541"])


def test_copies():
    first, second, third = marc21(
        "852 0# $a GR-AtMM $b Music $h M23 $i .B4 $p 0012",
        "876 ## $p 0013 $j lost",
        "952 ## $0 0 $1 0 $7 1 $a MAIN $c STACKS $o 786.2 BEE $p 0014 $y MU",
    ).items
    assert [one.first("barcode") for one in (first, second, third)] == ["0012", "0013", "0014"]
    assert [one.first("shelf_mark") for one in (first, second, third)] == ["M23 .B4", "M23 .B4", "786.2 BEE"]
    assert [one.first("availability", "term") for one in (first, second, third)] == ["", "lost", "reference only"]


def test_a_holdings_record_joins_the_record_before_it():
    def holdings(owner):
        return record("001 h", f"004 {owner}", "852 0# $h M1", leader="00000nx  a2200000un 4500")

    entry, stray = entries(as_json(record("001 b1", "245 00 $a Airs"), holdings("b1"), holdings("b2")))
    assert [item.first("shelf_mark") for item in entry.items] == ["M1"]
    assert stray == Damaged(3, "This holdings record does not follow the record that it belongs to.")
    assert (("item", "shelf_mark"),) in [one.became for one in traces(entry)]


def test_a_collection_and_its_piece_are_linked_at_one_end():
    piece = record("001 2", "245 00 $a March", "773 0# $t Marches $w 1")
    first, second = entries(as_json(record("001 1", "245 00 $a Marches", "774 0# $t March $w 2"), piece))
    assert first.instance.rows("has_part")[0].ref("target").uri == second.instance.path
    assert not second.instance.rows("part_of")


@pytest.mark.parametrize(
    ("kind", "classes"),
    [
        ("cm", []),
        ("dm", ["Manuscript"]),
        ("as", ["Text", "Serial"]),
        ("tm", ["Text", "Manuscript"]),
        ("em", ["Cartography"]),
        ("jm", ["MusicAudio"]),
        ("im", ["NonMusicAudio"]),
        ("gm", ["MovingImage"]),
        ("mm", ["Multimedia"]),
        ("rm", ["Object"]),
        ("pc", ["MixedMaterial", "Collection"]),
    ],
)
def test_other_materials(kind, classes):
    assert marc21(leader=f"00000n{kind} a2200000 i 4500").work.texts("material") == classes


def test_every_subfield_is_traced_or_counted_as_unmapped():
    entry = marc21("001 7", "245 10 $a Airs $h [music] / $c Anon.", "028 22 $a 12", "590 ## $a Local.")
    assert entry.unmapped == ["245$h", "590"]
    assert [(one.place, one.text, one.became) for one in traces(entry)[2:]] == [
        ("245 10 $a", "Airs", (("instance", "main_title"),)),
        ("245 10 $h", "[music] /", ()),
        ("245 10 $c", "Anon.", (("instance", "responsibility"),)),
        ("028 22 $a", "12", (("instance", "plate_number"),)),
        ("590 ## $a", "Local.", ()),
    ]


def test_a_name_authority():
    entry = marc21(
        "008 790101n| azannaabn          |a aaa      ",
        "010 ## $a n  79107741 ",
        "100 1# $a Beethoven, Ludwig van, $d 1770-1827",
        "400 1# $w nna $a Бетховен, Людвиг ван, $d 1770-1827",
        leader=AUTHORITY,
    )
    assert entry.heading == Ref("Beethoven, Ludwig van, 1770-1827", "http://id.loc.gov/rwo/agents/n79107741", "Person")
    assert (entry.variants, entry.work) == (["Бетховен, Людвиг ван, 1770-1827"], None)


def test_a_title_authority_is_a_work():
    work = marc21(
        "100 1# $a Beethoven, Ludwig van, $d 1770-1827. $t Sonatas, $m piano, $n no. 14, op. 27, no. 2, $r C♯ minor",
        "383 ## $b op. 27, no. 2",
        "400 1# $a Beethoven, Ludwig van, $d 1770-1827. $t Moonlight sonata",
        leader=AUTHORITY,
    ).work
    assert work.first("preferred_title") == "Sonatas, piano, no. 14, op. 27, no. 2, C♯ minor"
    assert said(work, "contribution") == [{"agent": "Beethoven, Ludwig van, 1770-1827", "role": "composer"}]
    assert (work.texts("variant_title"), work.first("serial_number")) == (["Moonlight sonata"], "no. 14")


def test_a_subject_authority_is_reported():
    assert marc21("150 ## $a Sonatas", leader=AUTHORITY) == Damaged(
        1, "This authority record is not for a name or a title."
    )


@pytest.mark.parametrize(
    ("agency", "written", "date"),
    [
        ("DE-633", "17880304", "1788-03-04"),
        ("DE-633", "17470701-17480831", "1747-07-01/1748-08-31"),
        ("DE-633", "17881399", "17881399"),
        ("DE-633", "1735-1745", "1735-1745"),
        ("DLC", "17880304", "17880304"),
    ],
)
def test_the_days_in_a_rism_record_get_their_hyphens(agency, written, date):
    assert marc21(f"003 {agency}", f"260 ## $c {written}").instance.first("publication", "date") == date


def test_muscats_mark_for_a_new_line_is_not_shown():
    assert marc21("245 10 $a Aria{{brk}} [caption title:] Rondo").instance.first("main_title") == (
        "Aria [caption title:] Rondo"
    )


def test_a_rare_relator_code_has_its_name_without_a_download():
    entry = marc21("700 1# $a Farrenc, Aristide $4 ccp")
    rows = said(entry.work, "contribution") + said(entry.instance, "contribution")
    assert [row["role"] for row in rows] == ["conceptor"]

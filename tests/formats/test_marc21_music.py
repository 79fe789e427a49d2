import pytest

from tests.formats.marc_samples import marc21, said

LCMPT = "http://id.loc.gov/authorities/performanceMediums/"
BEETHOVEN = "100 1# $a Beethoven, Ludwig van, $d 1770-1827."


def test_each_instrument_keeps_its_own_uri():
    entry = marc21(f"382 01 $a sitar $n 1 $0 {LCMPT}mp2013015650 $a piano $n 1 $0 {LCMPT}mp2013015550 $s 2")
    media = [row.ref("medium") for row in entry.work.rows("performers")]
    assert [(one.label, one.uri) for one in media] == [
        ("sitar", f"{LCMPT}mp2013015650"),
        ("piano", f"{LCMPT}mp2013015550"),
    ]


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        (
            "382 01 $b oboe $n 1 $a string orchestra $e 1",
            [{"medium": "oboe", "role": "solo", "count": "1"}, {"medium": "string orchestra", "count": "1"}],
        ),
        (
            "382 01 $a oboe $d English horn $a harp $p piano",
            [{"medium": "oboe", "doubling": "English horn"}, {"medium": "harp", "alternative": "piano"}],
        ),
        ("382 0# $a 2 violins $a viola", [{"medium": "violin", "count": "2"}, {"medium": "viola"}]),
        (
            "382 01 $a flute $n 2 $d piccolo $n 1 $d alto flute $n 1",
            [
                {"medium": "flute", "count": "2"},
                {"doubling": "piccolo", "count": "1"},
                {"doubling": "alto flute", "count": "1"},
            ],
        ),
        ("382 01 $a piano $n 1 $v 4 hands", [{"medium": "piano", "count": "1", "hands": "4"}]),
        ("382 01 $a cello $v ad lib", [{"medium": "cello", "role": "ad lib"}]),
        ("382 01 $a mixed chorus $e 1 $v SATB", [{"medium": "mixed chorus", "count": "1", "voicing": "SATB"}]),
        ("382 01 $a claves $a violins $2 lcmpt", [{"medium": "claves"}, {"medium": "violin", "count": "?"}]),
        ("382 01 $a percussion instrument $2 lcmpt", [{"medium": "percussion instrument"}]),
        ("382 0# $a 3 hydraulophones", [{"medium": "hydraulophones", "count": "3"}]),
        (
            "048 ## $b sa01 $a ka01",
            [{"medium": "violin", "count": "1", "role": "solo"}, {"medium": "piano", "count": "1"}],
        ),
        (
            "048 ## $a ca04 $a wy02",
            [{"medium": "mixed chorus", "voicing": "4 parts"}, {"medium": "woodwind instrument", "count": "2"}],
        ),
        (
            "240 10 $a Duets, $m violins (2), viola",
            [{"medium": "violin", "count": "2", "derived": "yes"}, {"medium": "viola", "derived": "yes"}],
        ),
        (
            "240 10 $a Arias $m V (3)",
            [{"heading": "medium", "partial": "yes"}, {"medium": "voice", "count": "3", "derived": "yes"}],
        ),
        (
            "245 10 $a Kontrabasskonzert",
            [{"heading": "medium", "partial": "yes"}, {"medium": "double bass", "derived": "yes"}],
        ),
        (
            "650 #0 $a Sonatas (Flute and harp) $v Scores.",
            [{"medium": "flute", "derived": "yes"}, {"medium": "harp", "derived": "yes"}],
        ),
        ("650 #0 $a Piano music (4 hands)", [{"medium": "piano", "hands": "4", "derived": "yes"}]),
        ("650 #0 $a Sacred vocal music", []),
        ("650 #0 $a Church music.", []),
        ("245 14 $a The magic flute", []),
    ],
)
def test_performers(field, expected):
    assert said(marc21(field).work, "performers") == expected


def test_a_stated_medium_comes_before_codes_and_headings():
    entry = marc21("048 ## $a kn01", "240 10 $a Sonatas, $m keyboard instrument", "382 01 $a harpsichord")
    assert said(entry.work, "performers") == [{"medium": "harpsichord"}]
    assert "048" in entry.unmapped


def test_subjects_that_disagree_give_no_medium():
    assert not marc21("650 #0 $a Piano music.", "650 #0 $a Organ music.").work.rows("performers")


def test_an_arrangement_has_its_own_performers_and_names_its_original():
    work = marc21(BEETHOVEN, "240 10 $a Sonatas, $m clarinet, piano; $o arr.", "382 01 $a viola $a piano").work
    assert work.texts("original_medium", "term") == ["clarinet", "piano"]
    assert work.texts("performers", "medium") == ["viola", "piano"]
    assert work.texts("arrangement_of", "target") == ["Beethoven, Ludwig van, 1770-1827. Sonatas, clarinet, piano"]
    assert work.first("preferred_title") == "Sonatas, clarinet, piano; arr."


def test_the_original_performers_in_an_arrangements_title_are_not_its_own():
    work = marc21("240 10 $a Sonatas, $m violin; $o arranged", "245 10 $a Violin sonata").work
    assert not work.rows("performers")


def test_the_representative_expression_gives_the_original_medium():
    work = marc21("382 21 $a piano", "382 01 $a guitar").work
    assert (work.texts("original_medium", "term"), work.texts("performers", "medium")) == (["piano"], ["guitar"])


def test_numbers_stay_apart():
    work = marc21("383 ## $a no. 14 $b op. 27, no. 2", "383 ## $c RV 269 $d Ryom").work
    assert said(work, "serial_number") == [{"text": "no. 14"}]
    assert said(work, "opus_number") == [{"text": "op. 27, no. 2"}]
    assert said(work, "thematic_number") == [{"text": "RV 269", "catalogue": "Ryom"}]


@pytest.mark.parametrize(
    ("numbering", "serial", "opus", "thematic"),
    [
        ("$n no. 14, op. 27, no. 2,", "no. 14", "op. 27, no. 2", ""),
        ("$n op. 3. $n No. 2.", "", "op. 3, no. 2", ""),
        ("$n KV 551", "", "", "K. 551"),
        ("$n AngS 238", "", "", "AngS 238"),
        ("$n (1920)", "", "", ""),
        ("$n Book 2, no. 4", "", "", ""),
    ],
)
def test_numbers_in_a_heading(numbering, serial, opus, thematic):
    work = marc21(f"240 10 $a Sonatas, {numbering}").work
    keys = ("serial_number", "opus_number", "thematic_number")
    assert [work.first(key) for key in keys] == [serial, opus, thematic]
    assert all("derived" in row for key in keys for row in work.rows(key))


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("384 0# $a C♯ minor", [{"term": "C♯ minor"}]),
        ("384 1# $a As-Dur", [{"term": "A♭ major", "transposed": "yes"}]),
        ("384 0# $a B♭ major/E♭ major", [{"term": "B♭ major"}, {"term": "E♭ major"}]),
        ("384 0# $a Bes kl.t.", [{"term": "B♭ minor"}]),
        ("240 10 $a Pavans, $r G minor (MS 2, f. 10).", [{"term": "G minor", "derived": "yes"}]),
        ("240 10 $a Masses $r c|x", [{"term": "C♯ minor", "derived": "yes"}]),
        ("240 10 $a Masses, $r Fá maior", [{"term": "F major", "derived": "yes"}]),
        ("240 10 $a Masses, D minor", [{"term": "D minor", "derived": "yes"}]),
        ("245 10 $a Service in the key of F", [{"term": "F major", "derived": "yes"}]),
        ("245 10 $a Σονάτα σε ντο ελάσσονα", [{"term": "C minor", "derived": "yes"}]),
        ("245 12 $a A sonata for flute", []),
    ],
)
def test_keys(field, expected):
    assert said(marc21(field).work, "key") == expected


def test_a_books_title_gives_no_music():
    work = marc21("245 10 $a Beethoven's Symphony no. 5 in C minor", leader="00000nam a2200000 i 4500").work
    assert work.values.keys() == {"material", "preferred_title"}


def test_nothing_is_derived_from_partbooks_own_export():
    work = marc21("240 10 $a Sonatas, $m piano, $r C major", "884 ## $a Partbook").work
    assert work.values.keys() == {"preferred_title"}


def test_a_format_is_lcs_term():
    (row,) = marc21("348 ## $a study score $2 rda").instance.rows("music_format")
    assert row.ref().uri == "http://id.loc.gov/vocabulary/mmusicformat/studyscore"


def test_an_incipit_is_kept_letter_for_letter():
    entry = marc21("031 ## $a 1 $b 2 $c 1 $d Largo $g G-2 $m vl $n bB[E] $o c/ $p '4.B8A/2G-// $2 pe")
    assert said(entry.work, "incipit") == [
        {"text": "'4.B8A/2G-//", "clef": "G-2", "key_signature": "bB[E]", "time_signature": "c/"}
        | {"caption": "Largo", "number": "1.2.1", "performer": "vl"}
    ]


def test_a_local_field_is_an_incipit_only_if_it_looks_like_one():
    assert marc21("589 ## $a 1.1.1 $e G-2 $h '4CDE").work.first("incipit") == "'4CDE"
    assert marc21("589 ## $a Bought in 1990 $h 12").unmapped == ["589"]


def test_each_piece_of_an_anthology_keeps_its_composer_and_its_key():
    work = marc21(
        "245 00 $a Suite in G major and other pieces",
        "700 12 $a Bach, J. S. $q (Johann Sebastian), $d 1685-1750. $t Suites, $m cello, $n BWV 1007, $r G major.",
        "700 12 $i Container of (work): $a Ravel, Maurice, $d 1875-1937. $t Pavane pour une infante défunte.",
    ).work
    bach, ravel = "Bach, J. S. (Johann Sebastian), 1685-1750", "Ravel, Maurice, 1875-1937"
    assert said(work, "has_part") == [
        {"target": f"{bach}. Suites, cello, BWV 1007, G major", "creator": bach},
        {"target": f"{ravel}. Pavane pour une infante défunte", "creator": ravel},
    ]
    assert not work.rows("key")


def test_an_excerpt_says_so():
    assert marc21(BEETHOVEN, "240 10 $a Fidelio. $k Selections").work.texts("genre", "term") == ["Excerpts"]
    part = marc21(BEETHOVEN, "240 10 $a Fidelio. $p Overture").work
    assert part.texts("part_of", "target") == ["Beethoven, Ludwig van, 1770-1827. Fidelio"]


def test_publishers_numbers_and_playing_times():
    entry = marc21(
        "028 22 $a E.X. 1234 $b Peters", "028 32 $a EP 9", "306 ## $a 001530 $a 010200", "254 ## $a Partitur."
    )
    assert said(entry.instance, "plate_number") == [{"text": "E.X. 1234", "assigner": "Peters"}]
    assert entry.instance.texts("music_publisher_number") == ["EP 9"]
    assert entry.work.texts("duration") == ["15:30", "1:02:00"]
    assert entry.instance.texts("format_statement") == ["Partitur"]


def test_fixed_data_fills_what_the_other_fields_leave_out():
    entry = marc21("008 061115q18001850mausnbej       nn   gre d")
    assert said(entry.instance, "publication") == [{"date": "[between 1800 and 1850]", "place": "United States"}]
    assert entry.instance.texts("music_format", "term") == ["study score", "part"]
    terms = [entry.work.first(key, "term") for key in ("genre", "audience", "language")]
    assert terms == ["Sonatas", "Juvenile", "Greek, Modern (1453- )"]

"""Performers, words and origins: what makes two records two Works, what leaves a doubt, and what proves nothing."""

import pytest

from catalog.matching.evidence import evidence_of
from catalog.matching.verdicts import Relationship
from catalog.schema.description import Level
from tests.matching.described import FARRENC, clusters, described, record, verdict

SURE, LIKELY, FAMILY = "sure", "likely", "family"
PARTIAL, OR_ELSE = {"heading": "medium", "partial": "yes"}, {"heading": "alternative"}
NAMED, NUMBERED = "River lullaby", "Sonata, op. 5"


def finding(one, other):
    if (found := verdict(one, other)) is None:
        return None
    if found.relationship != Relationship.SAME:
        return FAMILY
    return SURE if found.sure else LIKELY


def chorus(voicing, term="mixed chorus", **more):
    return {"medium": term, "voicing": voicing} | more


def several(term, count):
    return {"medium": term, "count": count}


def guessed(*terms):
    return [{"medium": term, "derived": "yes"} for term in terms]


def piece(name, *terms):
    return [{"heading": "medium", "applies_to": name}, *terms]


def credited(*names, role="", composer=FARRENC):
    rows = [{"agent": name, "role": role} if role else {"agent": name} for name in names]
    return [{"agent": composer, "role": "composer"}, *rows]


@pytest.mark.parametrize(
    ("title", "ours", "theirs", "expected"),
    [
        (NAMED, [chorus("SATB")], [chorus("SATB")], SURE),
        (NAMED, [chorus("SATB")], [chorus("SAB")], FAMILY),
        (NUMBERED, [chorus("SSA", "women's chorus")], [chorus("SSAA", "women's chorus")], FAMILY),
        (NAMED, ["women's chorus"], ["men's chorus"], FAMILY),
        (NAMED, [chorus("2 parts")], [chorus("SATB")], FAMILY),
        (NAMED, [chorus("4 parts")], [chorus("SATB")], LIKELY),
        (NAMED, [chorus("SATB")], [chorus("SATB divisi")], LIKELY),
        (NUMBERED, [chorus("SATB")], ["mixed chorus"], LIKELY),
        (NAMED, [chorus("SATB", unaccompanied="yes")], [chorus("SATB"), "piano"], FAMILY),
        (NAMED, [chorus("SATB", derived="yes")], [chorus("SAB", derived="yes")], FAMILY),
        (NUMBERED, ["soprano voice", "piano"], ["bass voice", "piano"], LIKELY),
        (NUMBERED, ["piano"], [{"medium": "piano", "hands": "4"}], FAMILY),
        (NUMBERED, [several("piano", "2")], [{"medium": "piano", "hands": "4"}], FAMILY),
        (NUMBERED, [several("flute", "2")], [several("flute", "3")], FAMILY),
        (NUMBERED, [several("flute", "2")], [several("flute", "?")], SURE),
        (NAMED, [several("flute", "2")], [several("flute", "?")], LIKELY),
        (NUMBERED, [several("flute", "4-6")], [several("flute", "5")], SURE),
        (NUMBERED, [several("flute", "4-6")], [several("flute", "8")], FAMILY),
        (NUMBERED, [several("tenor voice", "2"), "orchestra"], ["tenor voice", "orchestra"], LIKELY),
        (NUMBERED, [PARTIAL, "piano"], ["flute", "piano"], SURE),
        (NAMED, [PARTIAL, "piano"], ["flute", "piano"], LIKELY),
        (NUMBERED, [PARTIAL, "guitar"], ["flute", "piano"], LIKELY),
        (NAMED, [PARTIAL, "guitar"], [PARTIAL, "piano"], LIKELY),
        (NAMED, [PARTIAL, "piano"], [], LIKELY),
        (NUMBERED, ["flute", OR_ELSE, "oboe"], ["flute", OR_ELSE, "oboe"], SURE),
        (NUMBERED, ["flute", OR_ELSE, "oboe"], ["oboe"], LIKELY),
        (NUMBERED, ["flute", OR_ELSE, "oboe"], ["flute", "oboe"], LIKELY),
        (NUMBERED, ["flute", OR_ELSE, "oboe"], ["harp"], FAMILY),
        (NAMED, piece("I", "flute", "piano") + piece("II", "oboe", "harp"), ["flute", "oboe", "harp", "piano"], LIKELY),
        (NAMED, guessed("flute"), guessed("violin"), LIKELY),
        (NAMED, guessed("flute"), ["flute"], LIKELY),
        (NAMED, guessed("flute"), [], LIKELY),
    ],
)
def test_what_two_lists_of_performers_come_to(title, ours, theirs, expected):
    assert finding(record(title, performers=ours), record(title, performers=theirs)) == expected


@pytest.mark.parametrize(
    ("performers", "key", "expected"),
    [
        (["piano"], {"term": "C major"}, SURE),
        (["piano"], {"term": "C major", "known": "RISM"}, SURE),
        (["piano"], {"term": "C major", "derived": "yes"}, LIKELY),
        (guessed("piano"), {"term": "C major"}, LIKELY),
        ([PARTIAL, "piano"], {"term": "C major"}, LIKELY),
    ],
)
def test_a_serial_number_is_sure_only_beside_a_stated_key_and_all_the_performers(performers, key, expected):
    one = record("Sonata no. 1 in C major for piano", performers=performers, key=key)
    assert finding(one, one) == expected


def test_a_uniform_title_states_its_key_and_performers():
    one = record("Sonate", preferred_title="Sonatas, piano, no. 1, C major")
    assert finding(one, one) == SURE


def test_a_derived_number_proves_nothing():
    assert finding(record("Sonata", opus_number="op. 5"), NUMBERED) == SURE
    assert finding(record("Sonata", opus_number={"text": "op. 5", "derived": "yes"}), NUMBERED) is None


def test_two_arrangements_are_one_only_if_their_performers_are_stated():
    for performers, expected in ((["harp"], SURE), (guessed("harp"), LIKELY)):
        names = credited("Abney, Cora", role="arranger")
        arranged = record(f"{NAMED} for harp", contribution=names, performers=performers)
        assert finding(arranged, arranged) == expected


@pytest.mark.parametrize(
    "name",
    [
        {"role": "composer", "attribution": "Misattributed"},
        {"role": "composer", "attribution": "Conjectural"},
        {"role": "attributed name"},
        {"agent": {"label": "Farrenc, Louise", "type": "Organization"}},
    ],
)
def test_a_doubtful_composer_makes_no_sure_match(name):
    doubtful = record(NAMED, contribution={"agent": "Farrenc, Louise"} | name)
    assert finding(doubtful, NAMED) == LIKELY
    assert clusters(doubtful, NAMED).works == [0, 1]


@pytest.mark.parametrize(
    "title",
    [
        "[Música litúrgica]",
        "[Abendlied der Fischer] : für Chor",
        "[Χορός των ψαράδων].",
        "[Recueil de romances",
        "[Sonata, op. 5]",
        "[Gozos a San Isidro] a 4",
        "Sans titre",
        "Без названия",
    ],
)
def test_a_supplied_title_matches_nothing(title):
    assert finding(title, title) is None
    assert finding(title, title.replace("[", "").replace("]", "")) is None


def test_brackets_take_nothing_from_a_printed_title_or_a_uniform_one():
    assert finding("[Le] Bal masqué", "Le Bal masqué") == SURE
    assert finding("Sonata [op. 5]", NUMBERED) == SURE
    assert finding(record("[Dance music]", preferred_title="Bal masqué"), "Le Bal masqué") == SURE


@pytest.mark.parametrize("title", ["Letanías", "Dixit Dominus", "Missa brevis", "Lamentación", "Χερουβικό", "Отче наш"])
def test_a_text_that_is_set_many_times_is_never_sure(title):
    assert finding(title, title) == LIKELY


def test_uniform_titles_that_differ_in_their_performers_or_voices_are_not_sure():
    plain = record("Al alba", preferred_title="Al alba venid")
    assert finding(plain, record("Al alba", preferred_title="Al alba venid, orquesta")) == LIKELY
    two, three = (record(f"Al alba a {voices}", preferred_title="Al alba venid") for voices in ("dúo", "3"))
    assert finding(two, three) == LIKELY
    assert finding(f"{NAMED} : for SATB", f"{NAMED} : SSA") == LIKELY


def test_the_book_on_the_title_page_beats_that_in_a_heading():
    books = (record(f"Cantates. {book} livre", preferred_title="Cantates, Livre 1") for book in ("Second", "Troisième"))
    assert finding(*books) == FAMILY


def test_two_selections_or_two_airs_from_one_work_are_not_sure():
    selection = record("Easy duets", preferred_title="Jardin secret, piano, 4 hands. Selections", genre="Excerpts")
    assert finding(selection, selection) == LIKELY
    air = "Air du Bal masqué avec accompagnement de guitare"
    assert finding(air, air) == LIKELY


def translation(title, *translators, language="English", **work):
    names = credited(*translators, role="translator")
    return record(title, preferred_title=f"Waldkönigin. {language}".strip(". "), contribution=names, **work)


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (translation("Forest queen", "Abney, Cora"), translation("Queen of the woods", "Abney, C."), SURE),
        (translation("Forest queen", "Abney, Cora"), translation("Forest queen", "Birtle, Hugh"), FAMILY),
        (translation("Forest queen", "Abney, Cora"), translation("Forest queen"), LIKELY),
        (translation("Forest queen"), translation("Queen of the woods"), LIKELY),
        (translation("Forest queen"), translation("Forest queen"), SURE),
        (translation("La reina", language="Español"), translation("Die Waldkönigin", language=""), FAMILY),
        (record(NAMED, language="English"), record(NAMED, language=["English", "Welsh"]), LIKELY),
        (record("Waldkönigin, K. 9", language="German"), record("Forest queen, K. 9, opera"), LIKELY),
        (record(NUMBERED, language="German"), record(NUMBERED, language="French"), SURE),
    ],
)
def test_what_two_sets_of_words_come_to(one, other, expected):
    assert finding(one, other) == expected


@pytest.mark.parametrize(
    ("statement", "expected"),
    [("arranged by Cora Abney", FAMILY), ("traduit par Cora Abney", LIKELY), ("edited by Cora Abney", SURE)],
)
def test_the_statement_of_responsibility_is_heard(statement, expected):
    edition = described(Level.INSTANCE, main_title=NAMED, responsibility=statement)
    assert finding(evidence_of(described(Level.WORK, contribution=credited()), [edition]), NAMED) == expected


def test_names_without_a_role_may_be_two_arrangers():
    one, other = (record(NAMED, contribution=credited(name)) for name in ("Abney, Cora", "Birtle, Hugh"))
    assert finding(one, other) == LIKELY


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("Le Bal masqué, opéra", "Partition du Bal masqué, opéra", SURE),
        ("Air du Bal masqué", "Air du Bal masqué", LIKELY),
        ("Le Bal masqué, opéra", "Le Bal masqué for a flute", LIKELY),
        ("Le Bal masqué, arrangé pour la harpe", "Le Bal masqué, arrangé pour la harpe", LIKELY),
    ],
)
def test_pieces_and_arrangements_under_the_heading_of_the_whole_are_not_one_work(one, other, expected):
    heading = {"text": "Bal masqué", "link": {"label": "Bal masqué", "uri": "http://example.org/works/1"}}
    assert finding(*(record(title, preferred_title=heading) for title in (one, other))) == expected


def test_two_pieces_within_one_number_and_a_libretto_are_not_sure():
    dances = (record("Danse", preferred_title=f"Dances, K. 31, {number}") for number in (16, 17))
    assert finding(*dances) == LIKELY
    assert finding(record("Le Bal", preferred_title="Bal masqué. Libretto"), "Le Bal masqué") == LIKELY


def test_a_record_that_fits_two_versions_joins_neither():
    voicings = [record(NUMBERED, performers=[chorus(voicing)]) for voicing in ("SATB", "SAB")]
    found = clusters(voicings[0], NUMBERED, voicings[1])
    assert (found.works, len(set(found.families))) == ([0, 1, 2], 1)


def test_a_doubt_holds_through_a_silent_record():
    high, low = (record(NUMBERED, performers=[voice]) for voice in ("soprano voice", "bass voice"))
    found = clusters(high, NUMBERED, low)
    assert found.works[0] != found.works[2]

from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.matching.verdicts import Relationship
from tests.matching.described import BEETHOVEN, MOZART, record, verdict

JUPITER = [
    "Symphony No. 41 in C major K. 551",
    'Sinfonie C-Dur "Jupiter" KV 551',
    "Symfonieën, orkest, KV 551, C gr.t.",
    "Symphonies. KV 551, Do majeur",
]


@pytest.mark.parametrize(("one", "other"), list(combinations(JUPITER, 2)))
def test_a_thematic_number_is_sure_in_any_language(one, other):
    found = verdict(one, other, MOZART)
    assert (found.relationship, found.sure) == (Relationship.SAME, True)
    assert found.in_words == "They have the same composer and thematic catalogue number. (K. 551)"


@pytest.mark.parametrize(
    ("one", "other", "reason"),
    [
        ("Sonata for piano, op. 27 no. 2", "Klaviersonate cis-Moll Opus 27 Nr. 2", "opus"),
        ("Trois quatuors pour deux violons, alto et violoncelle. Oeuvre VI", "Three quartets, op. 6", "opus"),
        ("Symphony no. 3 in G minor", "3. Sinfonie g-Moll", "number"),
        ("Le Bal masqué, opéra en trois actes, représenté à Paris", "Partition du Bal masqué, opéra comique", "title"),
        ("The Tempest, an opera as it is perform'd at the Theatre Royal", "Tempest : an opera in score", "title"),
        ("La mer", "La Mer : trois esquisses symphoniques pour orchestre", "title"),
        ("Снегурочка", "Snegurochka", "title"),
        ("Η Οδός Ονείρων", "H Oδός Oνείρων", "title"),
    ],
)
def test_sure_matches(one, other, reason):
    found = verdict(one, other)
    assert (found.relationship, found.sure, found.reason) == (Relationship.SAME, True, reason)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Acante et Céphise", "Achante et Céphise"),
        ("Anacréon chez Polycrate", "Anacréon, opéra"),
        ("Fidelio", "Fidelio Ouvertüre"),
        ("Stabat Mater", "Stabat mater de L. Farrenc"),
        ("Air du Bal masqué", "Air du Bal masqué"),
        ("Sonata op. 27 in C sharp minor", "Sonata op. 27 no. 2 in C sharp minor"),
        ("The Nutcracker, ballet, op. 71", "Щелкунчик, балет, соч. 71"),
    ],
)
def test_likely_matches_are_left_to_a_person(one, other):
    found = verdict(one, other)
    assert (found.relationship, found.sure) == (Relationship.SAME, False)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Sonata op. 27 no. 1", "Sonata op. 27 no. 2"),
        ("Sonata quasi una fantasia, op. 27 no. 1", "Sonata quasi una fantasia, op. 27 no. 2"),
        ("Sonatas op. 27", "Sonata op. 27 no. 2"),
        ("Sonata in E♭", "Sonata in E"),
        ("Sonata in E♭", "Sonata in E♭"),
        ("Sonata", "Sonata"),
        ("Six sonatas for the piano", "Six sonatas for the piano"),
        ("Sonata op. 18", "Sonata op. 180"),
        ("Six trios, op. 1", "Six quartets, op. 1"),
        ("Sonata no. 1 for violin and piano", "Sonata no. 1 for cello and piano"),
        ("Nocturne in E major, op. 5", "Nocturne in E minor, op. 5"),
        ("O Lord, our governor", "O Lord, rebuke me not"),
        ("Sequenza II", "Sequenza III"),
        ("Agnus Dei (3)", "Agnus Dei (4)"),
        ("Psalm 23", "Psalm 150"),
        ("[Sketches for] Evening star", "[Sketches for] Morning dew"),
        ("Pavan for bandora", "Pavan for bandora"),
        ("Iphigénie en Aulide", "Iphigénie en Tauride"),
    ],
)
def test_what_is_never_matched(one, other):
    assert verdict(one, other) is None


def test_another_composer_forbids_a_match():
    assert verdict(record("Fidelio, op. 72", BEETHOVEN), record("Fidelio, op. 72", MOZART)) is None


def test_an_anonymous_title_is_never_sure():
    found = verdict("The leaves be green", "The leaves be green", "")
    assert (found.sure, found.reason) == (False, "anonymous")


@pytest.mark.parametrize(
    ("one", "other", "relationship"),
    [
        (
            "Sonata for clarinet and piano, op. 120 no. 1",
            "Sonata for viola and piano, op. 120 no. 1",
            Relationship.ARRANGEMENT,
        ),
        ("Symphony no. 3, op. 36", "Symphony no. 3, op. 36, for piano 4 hands", Relationship.ARRANGEMENT),
        ("Romance in F major, op. 50", "Romance, op. 50, arranged for guitar in G major", Relationship.ARRANGEMENT),
        ("Le Bal masqué, opéra", "Ouverture du Bal masqué, arrangée pour le piano", Relationship.EXCERPT),
        ("Orfeo, an opera", "Che farò : aria from Orfeo", Relationship.EXCERPT),
        ("Che farò : aria from Orfeo", "Chiamo il mio ben : aria from Orfeo", Relationship.EXCERPT),
        ("The planets", "Mars from the Planets", Relationship.EXCERPT),
        ("Suite bergamasque", "Clair de lune : extrait de la Suite bergamasque", Relationship.EXCERPT),
        ("Motets, book 5", "Motets. VIe livre", Relationship.SET),
        ("Mikrokosmos, vol. 1", "Mikrokosmos, vol. 2", Relationship.SET),
    ],
)
def test_members_of_a_family_are_separate_works(one, other, relationship):
    assert verdict(one, other).relationship == relationship


def test_an_authority_identifier_needs_no_title():
    link = {"label": "A work", "uri": "http://example.org/works/1"}
    one, other = (record(title, preferred_title={"text": title, "link": link}) for title in ("Sonata", "Σονάτα"))
    found = verdict(one, other)
    assert (found.relationship, found.sure, found.reason) == (Relationship.SAME, True, "identifier")


def test_a_uniform_title_or_a_known_variant_finds_another_wording():
    uniform = record("The magic flute", preferred_title="Zauberflöte", variant_title="La flûte enchantée")
    assert verdict(uniform, record("Il flauto magico", preferred_title="Zauberflöte")).reason == "uniform_title"
    assert verdict(uniform, "La Flûte enchantée").reason == "variant"


def test_a_translation_is_a_work_of_its_own():
    link = {"relation": "derivativeOf", "target": "Farrenc, Louise, 1804-1875. Le Bal masqué"}
    found = verdict(record("Der Maskenball", related=link), "Le Bal masqué")
    assert (found.relationship, found.reason) == (Relationship.TRANSLATION, "translation")
    sung = [record("Carmen : opera", language=language) for language in ("French", "German")]
    assert verdict(*sung).relationship == Relationship.TRANSLATION


def test_a_book_about_an_opera_is_not_the_opera():
    assert verdict(record("Le Bal masqué", material="Text"), "Le Bal masqué") is None


WORDS = 'de la Air op. 3 no. Sonata from opera Psalm livre " , . [ ] ou Farrenc L. for piano in C arr. Ωδή'


@settings(max_examples=150, deadline=None)
@given(st.lists(st.sampled_from(WORDS.split()) | st.text(max_size=5), max_size=9).map(" ".join))
def test_any_title_can_be_compared_with_itself(title):
    found = verdict(title, title)
    assert found is None or found.relationship == Relationship.SAME

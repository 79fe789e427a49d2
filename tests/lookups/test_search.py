import pytest

from vocab_cache.concept import Concept
from vocab_cache.errors import TermError
from vocab_cache.lists import term_lists
from vocab_cache.loading import load_file
from vocab_cache.search import exact_match, search_cached
from vocab_cache.shipped import shipped_terms
from vocab_cache.store import store_concepts
from vocab_cache.vocabularies import vocabularies

PIANO = "http://id.loc.gov/authorities/performanceMediums/mp2013015550"


def cache(vocabulary, *headings):
    declared = vocabularies()[vocabulary]
    rows = [heading.split("|") for heading in headings]
    store_concepts(
        [Concept(declared.uri(f"test{n}"), vocabulary, row[0], variants=row[1:]) for n, row in enumerate(rows)]
    )


def labels(list_key, query, **options):
    return [hit.label for hit in search_cached(list_key, query, **options)]


def test_every_vocabulary_that_a_list_names_is_declared():
    assert {key for each in term_lists().values() for key in each.vocabularies} == set(vocabularies())


def test_exact_heading_then_variant_then_prefix_then_words():
    cache("lcsh", "Electric violin", "Violin bow", "Fiddle|Violin", "Violin", "Viola")
    hits = search_cached("subject", "violin")
    assert [(hit.label, hit.exact) for hit in hits] == [
        ("Violin", True),
        ("Fiddle", True),
        ("Violin bow", False),
        ("Electric violin", False),
    ]
    assert hits[1].detail == "Also: Violin"


def test_the_exact_heading_is_first_among_hundreds_of_near_matches():
    cache("lcsh", *(f"Violin {n}" for n in range(150)), *(f"A violin {n}" for n in range(150)), "Violin")
    assert labels("subject", "violin", limit=1) == ["Violin"]


def test_common_words_find_the_one_heading_that_has_them_all():
    cache("lcsh", *(f"Piano {n}" for n in range(200)), *(f"Waltzes {n}" for n in range(200)), "Waltzes for piano")
    assert labels("subject", "piano walt") == ["Waltzes for piano"]


def test_a_whole_word_is_not_crowded_out_by_the_longer_ones_that_begin_with_it():
    cache("lcsh", *(f"Songs, Japanese {n}" for n in range(100)), "Songs--Japan")
    assert labels("subject", "japan songs")[0] == "Songs--Japan"


def test_a_short_word_finds_its_heading_behind_hundreds_that_have_the_other_words():
    cache("lcsh", *(f"Old songs {n}" for n in range(520)), "Old songs, Zulu")
    assert labels("subject", "songs zu") == ["Old songs, Zulu"]


def test_accents_case_final_sigma_and_word_order_do_not_matter():
    names = {
        "Takemitsu, Tōru": ["Takemitsu Toru", "toru takemitsu"],
        "Bartók, Béla": ["Bartok", "Barto\u0301k", "B Bartok"],
        "Σκαλκώτας, Νίκος": ["σκαλκωτας", "ΣΚΑΛΚΩΤΑΣ"],
        "Breitkopf & Härtel": ["Breitkopf & Härtel", "hartel"],
    }
    cache("lcnaf", *names)
    for heading, queries in names.items():
        assert [labels("agent", query) for query in queries] == [[heading]] * len(queries)


@pytest.mark.parametrize("query", ["%", "_", "50% / 100%", "'; --", "\\", "\x00", "x " * 50_000, "♯ ♭", "http://"])
def test_punctuation_is_neither_a_wildcard_nor_an_error(query):
    cache("lcsh", "Violin")
    assert labels("subject", query) == []
    assert exact_match("subject", query) is None


def test_shipped_terms_are_found_in_other_languages_and_ahead_of_rare_ones(ship, shared):
    ship("medium")
    for name in ("lc/performanceMediums.ttl", "unimarc/mop.ttl"):
        load_file(shared / "vocabularies" / name)
    for query, heading in {
        "violoncello": "cello",
        "Geige": "violin",
        "κιθάρα": "guitar",
        "фортепиано": "piano",
    }.items():
        hit = search_cached("medium", query)[0]
        assert (hit.label, hit.source) == (heading, "LCMPT")
        assert exact_match("medium", query).uri == hit.uri
    assert labels("medium", "vi")[:2] == ["violin", "viola"]
    assert search_cached("medium", "guitar", language="el")[0].display == "κιθάρα"


def test_keys_stay_distinct(ship, shared):
    ship("key")
    load_file(shared / "vocabularies/unimarc/key.ttl")
    for query, key in {
        "C minor": "C minor",
        "C# minor": "C♯ minor",
        "C♭ major": "C♭ major",
        "D minor": "D minor",
    }.items():
        assert labels("key", query) == [key]
    assert exact_match("key", "Ab").label == "A♭ major"
    assert exact_match("key", "C sharp minor").label == "C♯ minor"


def test_a_blank_query_browses_the_shipped_table_in_order(ship):
    ship("music_format")
    assert labels("music_format", " ", limit=50) == [row.label for row in shipped_terms("music_format")]


def test_a_list_offers_only_its_own_vocabularies():
    cache("lcsh", "Sonatas")
    assert labels("genre", "Sonatas") == labels("genre", vocabularies()["lcsh"].uri("test0")) == []
    with pytest.raises(TermError, match="no list “colour”"):
        search_cached("colour", "red")


def test_a_cached_uri_resolves_in_any_form(ship):
    ship("medium")
    secure = PIANO.replace("http:", "https:")
    for address in (PIANO, f"<{PIANO}>", f"{secure}.html", f"{secure}.madsrdf.rdf", f"{secure}?x=1", PIANO[7:]):
        assert exact_match("medium", address).uri == PIANO


def test_an_ambiguous_text_names_no_term_and_the_preferred_vocabulary_wins():
    cache("lcmpt", "double bass|bass", "bass voice|bass", "lute")
    cache("unimarc-mop", "lute", "bass")
    assert exact_match("medium", "bass") is None
    assert exact_match("medium", "lut") is None
    assert exact_match("medium", "Lute").source == "LCMPT"


def test_a_deprecated_heading_gives_way_to_its_replacements(skos):
    load_file(
        skos("""sh:test1 a mads:DeprecatedAuthority; mads:variantLabel "Violoncello"; mads:useInstead sh:test2 .
                sh:test2 skos:prefLabel "Cello" .
                sh:test3 a mads:DeprecatedAuthority; mads:variantLabel "Violone"; mads:useInstead sh:test3 .""")
    )
    assert [(hit.label, hit.detail) for hit in search_cached("subject", "violon")] == [
        ("Cello", "Replaces “Violoncello”")
    ]
    assert exact_match("subject", "Violoncello").label == "Cello"
    assert exact_match("subject", "Violone") is None

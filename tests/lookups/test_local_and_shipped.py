import pytest

from vocab_cache.errors import TermError, VocabularyFileError
from vocab_cache.loading import load_file
from vocab_cache.local import add_local_term, edit_local_term, local_terms
from vocab_cache.models import Term
from vocab_cache.search import exact_match, search_cached
from vocab_cache.shipped import install_shipped_terms

GF = "http://id.loc.gov/authorities/genreForms/"
HEADER = "# A comment\nuri\tlabel\tel\tvariants\n"


def test_adding_the_same_label_again_gives_the_same_term():
    term = add_local_term("genre", " Études ", labels={"el": "Σπουδές"})
    assert add_local_term("genre", "E\u0301tudes") == term
    assert add_local_term("subject", "Études") != term
    assert (term.uri, term.is_local, term.label_in("el")) == (f"terms/t{term.pk}", True, "Σπουδές")
    assert exact_match("genre", "σπουδες").source == "Local"
    assert exact_match("genre", term.uri).label == "Études"


@pytest.mark.parametrize(
    ("list_key", "label", "type", "reason"),
    [
        ("language", "Pontic", "", "takes no local terms"),
        ("genre", " - ", "", "at least one letter"),
        ("genre", "x" * 501, "", "at most 500"),
        ("medium", "laouto", "animal", "no terms of the type"),
    ],
)
def test_a_bad_local_term_is_refused(list_key, label, type, reason):
    with pytest.raises(TermError, match=reason):
        add_local_term(list_key, label, type=type)
    assert not local_terms()


def test_an_edit_changes_what_is_found():
    term = add_local_term("genre", "Rebetica")
    edit_local_term(term, label="Rembetika", labels={"el": ""}, note="Urban songs", same_as=f"https{GF[4:]}test1.html")
    assert search_cached("genre", "Rebetica") == []
    assert exact_match("genre", "Rembetika").detail == "Urban songs"
    assert local_terms().get().same_as == f"{GF}test1"


def test_an_edit_cannot_make_a_duplicate_or_a_bad_link():
    term, _other = add_local_term("genre", "Kalanta"), add_local_term("genre", "Amanedes")
    with pytest.raises(TermError, match="already has"):
        edit_local_term(term, label="Amanedes", labels={"el": ""}, note="", same_as="")
    for link in ("javascript:alert(1)", "http://example.org/a b", "gf123"):
        with pytest.raises(TermError, match="whole URI"):
            edit_local_term(term, label="Kalanta", labels={"el": ""}, note="", same_as=link)


def test_a_local_term_is_linked_by_its_heading_and_the_pair_shows_once(ship, skos):
    ship(genre=HEADER + "terms/genre-tangos\tTangos\tΤανγκό\ttango argentino\n")
    add_local_term("genre", "tarantellas")
    load_file(skos('gf:test1 skos:prefLabel "Tangos" . gf:test2 skos:prefLabel "Tarantellas" .'))
    assert [term.same_as for term in local_terms()] == [f"{GF}test1", f"{GF}test2"]
    assert [(hit.uri, hit.display) for hit in search_cached("genre", "ta", language="el")] == [
        (f"{GF}test1", "Τανγκό"),
        (f"{GF}test2", "Tarantellas"),
    ]
    assert exact_match("genre", "tango argentino").uri == exact_match("genre", "Tangos").uri == f"{GF}test1"


def test_a_link_moves_to_the_preferred_vocabulary_but_one_removed_stays_removed(skos):
    add_local_term("genre", "Tangos")
    load_file(skos(':a skos:prefLabel "Tangos" .'), "genre")
    assert local_terms().get().same_as == "http://example.org/forms/a"
    load_file(skos('gf:test1 skos:prefLabel "Tangos" .'))
    assert local_terms().get().same_as == f"{GF}test1"
    edit_local_term(local_terms().get(), label="Tangos", labels={"el": ""}, note="", same_as="")
    load_file(skos('gf:test1 skos:prefLabel "Tangos" .'))
    assert local_terms().get().same_as == ""


def test_a_linked_period_keeps_its_years(ship, skos):
    ship(period="uri\tlabel\tstart\tend\nterms/period-renaissance\tRenaissance\t1400\t1600\n")
    load_file(skos('sh:test1 skos:prefLabel "Renaissance" .'))
    assert [(hit.uri, hit.detail) for hit in search_cached("period", "renai")] == [
        ("terms/period-renaissance", "1400–1600")
    ]
    assert exact_match("period", "Renaissance").uri == "terms/period-renaissance"


def test_installing_unchanged_tables_takes_one_query(django_assert_num_queries):
    install_shipped_terms()
    with django_assert_num_queries(1):
        install_shipped_terms()
    assert exact_match("role", "cmp").uri == "http://id.loc.gov/vocabulary/relators/cmp"


def test_the_source_and_our_table_each_keep_what_the_other_added(ship, skos):
    ship(genre=HEADER + f"{GF}test1\tSonatas\tΣονάτες\tSonaten\n")
    load_file(skos('gf:test1 skos:prefLabel "Sonatas (Music)", "Άλλο"@el; skos:altLabel "Sonatinas" .'))
    ship(genre=HEADER + f"{GF}test1\tSonatas\tΣονάτες\tSonaten|sonates\n")
    for text in ("Σονάτες", "Sonaten", "sonates", "Sonatinas", "Sonatas"):
        hit = exact_match("genre", text, language="el")
        assert (hit.label, hit.display) == ("Sonatas (Music)", "Σονάτες")


def test_an_upgrade_keeps_edits_and_the_terms_that_records_may_use(ship):
    ship(genre=HEADER + "terms/genre-a\tAirs\nterms/genre-b\tBallads\n")
    edit_local_term(Term.objects.get(label="Airs"), label="Ayres", labels={"el": ""}, note="", same_as="")
    ship(genre=HEADER + "terms/genre-c\tCarols\nterms/genre-a\tAirs\n")
    assert [hit.label for hit in search_cached("genre", "")] == ["Carols", "Ayres", "Ballads"]


def test_a_broken_table_is_named(ship):
    with pytest.raises(VocabularyFileError, match=r"genre\.tsv has a row without"):
        ship(genre=HEADER + "terms/genre-a\n")

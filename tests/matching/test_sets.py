"""Two books of a set are two Works, and so are a piece and one that is built on it."""

import pytest

from catalog.matching.verdicts import Relationship
from tests.matching.described import verdict


@pytest.mark.parametrize(
    ("first", "second"),
    [
        *(("prima serie", "seconda serie"), ("raccolta prima", "raccolta seconda"), ("1a serie", "2a serie")),
        *(("primera serie", "segunda serie"), ("primera colección", "tercera colección")),
        *(("primeira série", "segunda série"), ("primeiro caderno", "terceiro caderno"), ("livro I", "livro II")),
        *(("first series", "second series"), ("set one", "set two"), ("première série", "deuxième série")),
        *(("erste Reihe", "zweite Reihe"), ("erste Sammlung", "zweite Sammlung"), ("tomus primus", "tomus secundus")),
        *(("πρώτη σειρά", "δεύτερη σειρά"), ("σειρά Α΄", "σειρά Β΄"), ("первая серия", "вторая серия")),
    ],
)
def test_two_numbered_books_are_works_of_one_set(first, second):
    assert verdict(f"Fiori alpini : {first}", f"Fiori alpini : {second}").relationship == Relationship.SET
    again = verdict(f"Fiori alpini : {first}", f"Fiori alpini : {first}")
    assert (again.relationship, again.sure) == (Relationship.SAME, True)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        *(("", " : nuova serie"), ("", " : neue Folge"), (" : Serie A", " : Serie B")),
        (" : primo mazzetto", " : secondo mazzetto"),
        (" : prima serie, libro 1", " : prima serie, libro 2"),
    ],
)
def test_words_that_may_name_another_book_leave_a_question(one, other):
    assert not verdict(f"Fiori alpini{one}", f"Fiori alpini{other}").sure


def test_a_fantasia_is_not_the_piece_on_which_it_is_built():
    fantasia = "Fantasia sobre o Nocturno op. 9 n.º 2 de Chopin"
    assert verdict(fantasia, "Nocturno op. 9 n.º 2") is None
    other = verdict(fantasia, "Fantasia sobre o Nocturno op. 27 n.º 1 de Chopin")
    assert not (other and other.sure)

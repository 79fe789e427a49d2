import pytest

from catalog.pictures.spacing import tidied


@pytest.mark.parametrize(
    ("read", "right"),
    [
        ("0p.5 no.2", "Op. 5 no. 2"),
        ("Flute,oboe", "Flute, oboe"),
        ("J.S.Bach", "J.S. Bach"),
        ("Wien·Paris ·Milano", "Wien · Paris · Milano"),
        ("Suite(1921)", "Suite (1921)"),
        ("Dvor\u030ca\u0301k", "Dvořák"),
    ],
)
def test_missed_spaces_are_put_back(read, right):
    assert tidied(read) == right


@pytest.mark.parametrize("text", ["www.example.org", "Col·lecció", "$1.50", "Voice(s)"])
def test_what_has_no_space_gets_none(text):
    assert tidied(text) == text

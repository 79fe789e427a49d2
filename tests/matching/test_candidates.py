import pytest
from django.core.management import call_command
from django.utils import timezone

from catalog.matching.candidates import similar_editions, similar_names, similar_works
from catalog.matching.models import Match, MatchKey
from catalog.music.names import Likeness
from catalog.records.agents import add_agent
from catalog.schema.description import Level
from tests.making import change, make_record
from tests.matching.described import MOZART, described

BY_MOZART = {"contribution": {"agent": MOZART, "role": "composer"}}
JUPITER = described(Level.WORK, preferred_title="Sinfonie KV 551", **BY_MOZART)


def found(pairs):
    return [one for one, _why in pairs]


def test_the_keys_follow_an_edit(library, cataloguer):
    work = make_record(work={"preferred_title": "Symphonies, K. 550", **BY_MOZART}).work
    assert similar_works(JUPITER) == []
    change(work, cataloguer, preferred_title="Symphonies, K. 551")
    assert found(similar_works(JUPITER)) == [work]
    assert similar_works(JUPITER, exclude=work.pk) == []


def test_what_was_kept_apart_is_not_offered(library):
    one, other = (make_record(work={"preferred_title": "Symphonies, K. 551", **BY_MOZART}).work for _ in range(2))
    assert found(similar_works(JUPITER, exclude=one.pk)) == [other]
    Match.objects.create(kind="work", first=one.pk, second=other.pk, decided_at=timezone.now())
    assert similar_works(JUPITER, exclude=one.pk) == []


@pytest.mark.parametrize(
    ("stored", "typed", "reasons"),
    [
        ({"ismn": "M-003-02786-9"}, {"ismn": "979-0-003-02786-9"}, ["ismn"]),
        ({"isbn": "960-290-401-1"}, {"isbn": "9789602904015"}, ["isbn"]),
        (
            {"plate_number": "E.P. 1234", "publication": "Edition Peters"},
            {"plate_number": "1234", "publication": "C.F. Peters"},
            ["plate"],
        ),
        (
            {"plate_number": "1234", "publication": "Edition Peters"},
            {"plate_number": "1234", "publication": "Edition Schott"},
            [],
        ),
        ({"plate_number": "1234", "publication": "[s.n.]"}, {"plate_number": "1234", "publication": "[s.n.]"}, []),
    ],
)
def test_an_edition_is_known_by_its_numbers(library, stored, typed, reasons):
    make_record(instance=stored)
    assert [why.reason for _edition, why in similar_editions(described(Level.INSTANCE, **typed))] == reasons


def test_a_name_is_found_in_another_script(library):
    agent, _other = add_agent("Tchaikovsky, Peter Ilich, 1840-1893"), add_agent("Tchaikovsky, Boris, 1925-1996")
    assert similar_names("Чайковский, П. И., 1840-1893", "Person") == [(agent, Likeness.SAME)]
    body = add_agent("Schott Frères", "Organization")
    assert found(similar_names("SCHOTT FRERES", "Organization")) == [body]


def test_rebuilding_makes_the_same_keys(library):
    make_record(work={"preferred_title": "Zauberflöte", **BY_MOZART}, instance={"ismn": "M-003-02786-9"})
    add_agent(MOZART)
    before = set(MatchKey.objects.values_list("kind", "number", "digest"))
    MatchKey.objects.all().delete()
    call_command("rebuild")
    assert set(MatchKey.objects.values_list("kind", "number", "digest")) == before
    assert {kind for kind, _number, _digest in before} == {"work", "instance", "agent"}

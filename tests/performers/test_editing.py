"""What staff are told of a list of performers, and of where a value came from."""

from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection
from django.http import QueryDict

from catalog.editor.assist.new_record import NewRecord
from catalog.editor.posted import recognised
from catalog.records.duplicates import for_other_music
from catalog.records.record import Record
from catalog.schema.checks import value_problems
from catalog.schema.description import Description, Level
from catalog.schema.headings import values_from_headings
from catalog.schema.models import current_profile
from catalog.schema.performer_wording import media_text
from catalog.schema.profile import shipped_profile
from catalog.schema.wording import with_origin
from catalog.schema.worksheets import worksheet
from tests.making import make_record
from tests.pages.reading import text_of

migration = import_module("catalog.records.migrations.0008_performers_in_boxes")
CHORUS, FLUTE = {"label": "mixed chorus", "type": "chorus"}, {"label": "flute"}


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        ([{"heading": "medium", "total": "2"}, {"medium": "horn", "count": "3"}], "has 3 performers, but the total"),
        ([{"heading": "medium", "total": "5"}, {"medium": "horn"}], "the list has only 1"),
        ([{"medium": "horn"}, {"heading": "alternative"}], "Name the performers under this heading"),
        ([{"doubling": "piccolo"}, {"medium": "horn"}], "adds to the performer above it"),
        ([{"medium": "horn", "count": "6-4"}], "a range such as 4-6"),
    ],
)
def test_a_list_that_does_not_add_up_gets_a_warning(rows, warning):
    work = Description(Level.WORK, values_from_headings({"performers": rows}, shipped_profile()))
    [problem] = value_problems(work, shipped_profile())
    assert warning in problem.message


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ({"medium": "SATB"}, "mixed chorus (SATB)"),
        ({"medium": "SAB", "count": "2"}, "2 × mixed chorus (SAB)"),
        ({"medium": "SSA", "voicing": "SSAA"}, "treble chorus (SSAA)"),
    ],
)
def test_letters_typed_as_a_performer_are_kept_as_its_voicing(library, typed, stored):
    rows = values_from_headings({"performers": typed}, current_profile())["performers"]
    assert media_text(recognised(rows, current_profile()["performers"])) == stored


@pytest.mark.parametrize(
    ("page", "stored"),
    [
        ("Evening hymn with piano accompaniment", "piano, and others"),
        ("Sonata for flute and piano", "flute, piano"),
        ("Violin concerto", "violin, orchestra [derived]"),
    ],
)
def test_a_new_record_keeps_what_the_page_left_open(library, page, stored):
    data = QueryDict(mutable=True)
    data["title"] = page
    offered = [offer.id for offer in NewRecord(data, current_profile()).offers]
    data.setlist("shown", offered)
    data.setlist("accept", offered)
    rows = NewRecord(data, current_profile()).values(Level.WORK, worksheet("general"))["performers"]
    assert with_origin(media_text(rows), rows) == stored


def test_a_duplicate_keeps_the_stated_performers_and_does_not_call_them_all():
    written = {"performers": [{"medium": "oboe", "derived": "yes"}, {"medium": "piano"}]}
    kept = for_other_music(values_from_headings(written, shipped_profile()), shipped_profile())
    assert media_text(kept["performers"]) == "piano, and others"


def test_a_heading_alone_does_not_meet_a_requirement(library):
    work = make_record({"preferred_title": "Duo", "performers": {"heading": "medium"}}).work.draft
    assert not current_profile().has_value(current_profile()["performers"], work)


def test_the_review_page_says_what_is_derived_or_known(client_of):
    work = {"preferred_title": "Duo", "key": {"term": "A major", "derived": "yes"}}
    record = make_record(work | {"opus_number": {"text": "op. 3", "known": "DLC"}})
    client_of("cataloguer").post(f"/review/{record.instance.identifier}/submit/")
    page = text_of(client_of("supervisor"), f"/review/{record.instance.identifier}/")
    assert "A major [derived]" in page
    assert "op. 3 [from DLC]" in page


@pytest.mark.parametrize(
    ("stored", "migrated"),
    [
        ({"medium": CHORUS, "note": "SATB"}, [{"medium": CHORUS, "voicing": "SATB"}]),
        (
            {"medium": CHORUS, "note": "SSATB; a cappella; from bar 9"},
            [{"medium": CHORUS, "voicing": "SSATB", "unaccompanied": "yes", "note": "from bar 9"}],
        ),
        (
            {"medium": FLUTE, "doubling": FLUTE, "alternative": FLUTE, "note": "in D; + nose pipe / mouth bow"},
            [
                {"medium": FLUTE, "doubling": FLUTE, "alternative": FLUTE, "note": "in D"},
                {"doubling": {"label": "nose pipe"}},
                {"alternative": {"label": "mouth bow"}},
            ],
        ),
        ({"medium": FLUTE, "note": "+ tape; ATB"}, [{"medium": FLUTE, "note": "+ tape; ATB"}]),
    ],
)
def test_remarks_of_earlier_releases_move_into_their_boxes(stored, migrated):
    assert migration.boxed([stored]) == migrated


def test_a_migrated_record_is_still_published_as_it_stands(library):
    flute = {"medium": "flute", "doubling": "piccolo", "note": "+ alto flute"}
    made = make_record({"preferred_title": "Breath", "performers": flute}, published=True)
    migration.move_remarks(apps, SimpleNamespace(connection=connection))
    work = Record.of(made.instance).work
    assert media_text(work.describe(work.published).rows("performers")) == "flute (also piccolo, also alto flute)"
    assert work.working.same_content(work.published)
    assert work.references.filter(key="performers", published=True).count() == 3

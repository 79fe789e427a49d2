"""Whose works a heading is given."""

import pytest

from catalog.records.models import Agent
from catalog.records.starting import create
from catalog.reference.loading import load_dump
from catalog.reference.open_opus_names import NAMES
from catalog.reference.works import works_of
from catalog.schema.description import Level, Ref
from tests.making import change, make_record, values
from tests.reference.records import BEETHOVEN

pytestmark = pytest.mark.usefixtures("library")

MEANT = {
    "Bach, Johann Sebastian, 1685-1750": "Bach, Johann Sebastian, 1685-1750",
    "J. S. Bach": "Bach, Johann Sebastian, 1685-1750",
    "Bach, Johann": None,
    "Bach": None,
    "Robert Schumann": "Schumann, Robert, 1810-1856",
    "Schumann, Clara, 1819-1896": None,
    "Schumann": None,
    "Pyotr Ilyich Tchaikovsky": "Tchaikovsky, Peter Ilich, 1840-1893",
    "Tchaikovsky, Peter Ilich": "Tchaikovsky, Peter Ilich, 1840-1893",
    "Tchaikovsky, Boris": None,
    "Georg Friedrich Händel": "Handel, George Frideric, 1685-1759",
    "Joseph Haydn": "Haydn, Joseph, 1732-1809",
    "Haydn, Michael": None,
    "Felix Mendelssohn": "Mendelssohn-Bartholdy, Felix, 1809-1847",
    "Ralph Vaughan Williams": "Vaughan Williams, Ralph, 1872-1958",
    "Strauss, Johann, 1825-1899": "Strauss, Johann, Jr., 1825-1899",
    "Strauss, Johann, 1804-1849": None,
    "Strauss, Johann": None,
    "": None,
}


def test_a_heading_is_given_only_its_own_persons_works(dump_of, whole_dump):
    surnames = ("Bach", "Schumann", "Tchaikovsky", "Handel", "Haydn", "Mendelssohn", "Vaughan", "Strauss")
    load_dump(dump_of(*(one["complete_name"] for one in whole_dump["composers"] if one["name"].startswith(surnames))))
    found = {heading: {work.composer for work in works_of(heading)} for heading in MEANT}
    assert found == {heading: {meant} - {None} for heading, meant in MEANT.items()}


def test_every_name_that_is_mended_is_in_the_dump(whole_dump):
    assert NAMES.keys() <= {one["complete_name"] for one in whole_dump["composers"]}


def work_by(agent, *, published=True, **written):
    described = values(**{"preferred_title": "Sonatas", "contribution": {"role": "composer"}} | written)
    described["contribution"][0]["agent"] = agent
    return make_record(under=create(Level.WORK, described, None, None), published=published)


def own_name(heading):
    agent = Agent.objects.create(name=heading)
    return Ref(agent.name, agent.path, agent.type)


def test_the_librarys_published_works_count_without_their_derived_values(cataloguer):
    record = work_by(own_name(BEETHOVEN), opus_number="op. 57", key={"term": "F minor", "derived": "yes"})
    change(record.work, cataloguer, opus_number="op. 58")
    [work] = works_of("Ludwig van Beethoven")
    assert (work.source, work.form, work.opus, work.key) == ("This library", "Sonatas", "op. 57", "")


def test_a_composer_with_only_an_outside_heading_is_found():
    work_by(Ref(BEETHOVEN, "https://names.example/1", "Person"), opus_number="op. 57")
    assert [work.opus for work in works_of(BEETHOVEN)] == ["op. 57"]


def test_drafts_arrangements_and_excerpts_do_not_count():
    beethoven = own_name(BEETHOVEN)
    work_by(beethoven, opus_number="op. 57", published=False)
    work_by(beethoven, opus_number="op. 57", genre="Arrangements (Music)")
    work_by(beethoven, opus_number="op. 57", genre="Excerpts")
    work_by(beethoven)
    assert works_of(BEETHOVEN) == []


def test_a_name_that_fits_a_loaded_person_and_another_of_ours_fits_neither(dump_of):
    load_dump(dump_of("John Adams"))
    assert works_of("Adams, John")
    work_by(own_name("Adams, John Luther, 1953-"), preferred_title="Become ocean")
    assert works_of("Adams, John") == []
    assert [work.title for work in works_of("Adams, John Luther, 1953-")] == ["Become ocean"]

"""What New record makes of a page, given what the library has."""

from django.http import QueryDict

from catalog.editor.assist.new_record import NewRecord
from catalog.records.agents import add_agent
from catalog.records.warnings import problems_of
from catalog.schema.models import current_profile
from catalog.title_pages.models import TitlePage
from tests.double import ServicesDouble
from tests.double.headings import LC, Heading
from tests.test_assist import as_shown, new_record, started

BRAHMS = "Brahms, Johannes, 1833-1897"
MOONLIGHT = "Ludwig van Beethoven\nSonate op. 27 Nr. 2"


def composer_of(record):
    return record.work.draft.rows("contribution")[0].ref("agent")


def ticked(page, key):
    return [offer.shown for offer in page.ticked if offer.spec.key == key]


def with_answers(text, **answers):
    data = QueryDict(mutable=True)
    data.update({"title": text, **answers})
    return NewRecord(data, current_profile())


def test_initials_are_linked_to_the_one_name_of_ours_that_fits(client):
    mozart, quill = add_agent("Mozart, Wolfgang Amadeus, 1756-1791"), add_agent("Quillfeather, Anna Maria")
    assert composer_of(started(client, as_shown(client, {"title": "W. A. MOZART\nSonate"}))).uri == mozart.path
    page = {"title": "Sonata\nby A. M. Quillfeather"}
    assert composer_of(started(client, as_shown(client, page))).uri == quill.path
    add_agent("Quillfeather, Albert Martin")
    assert composer_of(started(client, as_shown(client, page))).uri == ""


def test_a_known_composer_gets_a_full_heading_without_a_warning(client):
    record = started(client, as_shown(client, {"title": "Johannes Brahms\nSonate op. 5"}))
    assert (composer_of(record).label, composer_of(record).is_own) == (BRAHMS, True)
    assert [one for one in problems_of(record, current_profile()) if one.key == "contribution"] == []


def test_the_match_at_lc_is_offered_when_we_are_online(client, shared, settings):
    form = as_shown(client, {"title": "Johannes Brahms\nSonate op. 5"})
    assert f'data-unlisted="{BRAHMS}"' in client.post("/records/new/reading/", form).text
    with ServicesDouble(shared) as double:
        for name, value in double.settings.items():
            setattr(settings, name, value)
        double.publish(Heading(f"{LC}authorities/names/n00000000", BRAHMS, ("PersonalName", "Name")))
        link = client.post("/records/new/name/", {"name": BRAHMS}).text
    assert "at the Library of Congress" in client.post("/records/new/reading/", form).text
    assert composer_of(started(client, form)).uri == link


def test_an_arrangement_of_our_work_is_offered_as_one_and_keeps_all_that_was_ticked(examples, client):
    original = examples[2].work
    form = as_shown(client, {"title": f"{MOONLIGHT}\narranged for guitar by Anna Example"})
    page = client.post("/records/new/reading/", form).text
    assert "Add an arrangement of it" in page
    assert "Add a new edition" not in page
    work = started(client, form | {"work": original.identifier}).work.draft
    assert work.rows("arrangement_of")[0].ref("target").uri == original.path
    assert (work.texts("performers", "medium"), work.texts("original_medium", "term")) == (["guitar"], ["piano"])
    assert work.texts("contribution", "agent")[1:] == ["Example, Anna"]
    assert work.first("preferred_title") == f"{original.title}; arranged"


def test_a_new_edition_takes_the_names_that_our_work_lacks(examples, client):
    form = as_shown(client, {"title": f"{MOONLIGHT}\nWords by Anna Example"})
    record = started(client, form | {"work": examples[2].work.identifier})
    assert (record.work, record.instance.draft.texts("contribution", "agent")) == (examples[2].work, ["Example, Anna"])


def test_only_what_could_be_the_same_music_is_offered(examples):
    assert new_record("Ludwig van Beethoven\nSonate op. 57\nfür Klavier").works == []
    assert new_record(f"{MOONLIGHT}\nfür Klavier").works == [examples[2].work]
    assert new_record("Evening Bells\nfor piano\nISMN 979-0-003-02786-9").works == []


def test_leftover_words_are_kept_for_staff_and_make_no_note(client):
    text = f"{MOONLIGHT}\nPreis Mk. 3 Zyzzyva"
    record = started(client, as_shown(client, {"title": text}))
    page = TitlePage.objects.get(resource=record.instance)
    assert (page.text, page.leftovers) == (text, ["Preis Mk. 3 Zyzzyva"])
    assert "Zyzzyva" not in str([resource.draft for resource in record.resources])


def test_a_label_stays_with_its_line(library):
    text = "Evening Bells\nQuiet Waters\nfor piano"
    label = {new_record(text).lines[1].id: "title"}
    assert ticked(with_answers(text, **label), "main_title") == ["Quiet Waters"]
    assert ticked(with_answers(f"Johannes Brahms\n{text}", **label), "main_title") == ["Quiet Waters"]


def test_a_known_fact_is_stored_with_its_source(client):
    [opus] = started(client, as_shown(client, {"title": "Beethoven\nSymphony No. 5"})).work.draft.rows("opus_number")
    assert (opus.text(), bool(opus.text("known"))) == ("op. 67", True)


def test_one_of_several_works_gives_its_facts_only_once_it_is_chosen(library):
    text = "Beethoven\nSonata in C minor\nfor piano"
    assert ticked(new_record(text), "opus_number") == []
    [choice] = [one for one in new_record(text).work_choices if "op. 13" in one.title]
    assert ticked(with_answers(text, chosen_work=choice.id), "opus_number") == ["op. 13"]

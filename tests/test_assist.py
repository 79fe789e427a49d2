"""The start page and the helpers, as the browser asks them."""

import html
import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import QueryDict
from django.test import Client
from hypothesis import HealthCheck, given, seed
from hypothesis import settings as trials

from catalog.editor.assist.advice import advice_on
from catalog.editor.assist.new_record import NewRecord
from catalog.editor.assist.titles import built_title
from catalog.editor.posted import recognised
from catalog.music.forms import all_forms
from catalog.music.lexicon import lexicon
from catalog.music.page.reader import LONGEST_PAGE
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.records.warnings import problems_of
from catalog.schema.description import Ref, Row
from catalog.schema.headings import shipped_ref
from catalog.schema.models import current_profile
from catalog.schema.profile import Usage
from tests.double import ServicesDouble
from tests.double.headings import LC, Heading
from tests.making import make_record, set_usage
from tests.music.scores import MEI, MUSICXML
from tests.music.test_title_pages import TEXTS

MOONLIGHT = "Sonate Nr. 14 cis-Moll op. 27 Nr. 2 für Klavier"
BUILT = "Sonatas, piano, no. 14, op. 27, no. 2, C♯ minor"


@pytest.fixture
def client(client_of):
    return client_of("cataloguer")


def new_record(title):
    data = QueryDict(mutable=True)
    data["title"] = title
    return NewRecord(data, current_profile())


def as_shown(client, form):
    """The form as the page sends it once the proposals have come."""
    page = client.post("/records/new/reading/", form).text
    ticked = re.findall(r'name="accept" value="([^"]+)" checked', page)
    shown = re.findall(r'name="shown" value="([^"]+)"', page)
    return form | {"accept": ticked, "shown": shown, "worksheet": re.search(r'data-worksheet="(\w+)"', page)[1]}


def started(client, form):
    assert client.post("/records/new/", form).status_code == 302
    return Record.of(Resource.objects.filter(level="instance").latest("pk"))


def uploaded(client, text):
    file = SimpleUploadedFile("score.xml", text.encode())
    return client.post("/records/new/file/", {"file": file}, headers={"HX-Request": "true"})


def fills(response):
    return [json.loads(html.unescape(one)) for one in re.findall(r'data-fill="([^"]*)"', response.text)]


def test_every_heading_that_the_reader_can_propose_is_a_term_with_an_identifier():
    lists = {"performers": "medium", "formats": "music_format", "roles": "role"}
    senses = ((lists[k], s.value) for kinds in lexicon().phrases.values() for k in lists for s in kinds.get(k, []))
    headings = {*senses, *(("genre", form.genre) for form in all_forms().values() if form.genre)}
    assert [one for one in headings if not shipped_ref(*one).uri] == []


def test_a_whole_title_page_goes_to_the_fields_of_the_music_and_of_the_edition(examples, client):
    page = f"Ludwig van Beethoven\r\n{MOONLIGHT}\r\nUrtext\r\nHerausgegeben von Anna Beispiel"
    record = started(client, as_shown(client, {"title": f"{page}\r\nHenle Verlag, München 1980\r\nISMN M-003-02786-9"}))
    work, edition = record.work.draft, record.instance.draft
    assert (work.first("preferred_title"), edition.first("main_title")) == (BUILT, MOONLIGHT)
    assert [row.ref("agent").uri for row in work.rows("contribution")] == ["http://id.loc.gov/rwo/agents/n79107741"]
    assert [(row["agent"], row.text("role")) for row in edition.rows("contribution")] == [
        (Ref("Beispiel, Anna"), "editor")
    ]
    imprint = {"text": "Henle Verlag", "place_text": "München", "date": "1980"}
    assert edition.rows("publication") == [imprint | {"place": shipped_ref("place", "Germany")}]
    assert (edition.first("ismn"), edition.first("subtitle")) == ("M-003-02786-9", "Urtext")
    assert "These were assumed" not in client.get("/").text


def test_nothing_that_was_not_shown_is_filled_in(client):
    record = started(client, {"title": MOONLIGHT})
    assert (record.work.draft.first("preferred_title"), record.work.draft.rows("key")) == (MOONLIGHT, [])


def test_a_tick_does_not_accept_another_value_when_the_text_has_changed(client):
    form = as_shown(client, {"title": "Sonata in C major"}) | {"title": "Sonata in D major"}
    record = started(client, form)
    assert (record.work.draft.rows("key"), record.work.draft.texts("genre", "term")) == ([], ["Sonatas"])
    assert record.instance.draft.first("main_title") == record.work.draft.first("preferred_title") == form["title"]


def test_what_is_left_out_does_not_come_back_from_the_worksheet(client):
    form = as_shown(client, {"title": "String quartet"})
    form["accept"] = [one for one in form["accept"] if not one.startswith("genre")]
    assert (form["worksheet"], started(client, form).work.draft.rows("genre")) == ("chamber", [])


def test_a_new_edition_leaves_the_known_work_as_it_is(examples, client):
    work = examples[2].work
    form = as_shown(client, {"title": "Sonate D-Dur\nISBN 960-290-401-1"}) | {"work": work.identifier}
    record = started(client, form)
    assert (record.work.draft, record.instance.draft.first("isbn")) == (work.draft, "960-290-401-1")


def test_a_hidden_field_is_not_offered(library):
    set_usage("key", Usage.HIDDEN)
    assert "key" not in {offer.spec.key for offer in new_record(MOONLIGHT).offers}


def test_too_long_a_text_is_refused_and_given_back(client):
    text = "word " * LONGEST_PAGE
    page = client.post("/records/new/", {"title": text}).text
    assert "This is more than a title page" in page
    assert text.strip() in page
    assert not Resource.objects.exists()


def test_markup_in_a_title_page_stays_text(client):
    page = client.post("/records/new/reading/", {"title": "<b>Sonata</b> for <img src=x> piano"}).text
    assert "&lt;b&gt;" in page or "&lt;/b&gt;" in page
    assert not re.search("<b>|<img", page)


@pytest.mark.parametrize(
    ("title", "sheet"),
    [
        (MOONLIGHT, "solo"),
        ("Quatuor à cordes", "chamber"),
        ("Симфония № 5", "orchestral"),
        ("Motet for SATB", "choral"),
        ("Lieder für Singstimme und Klavier", "song"),
        ("Carmen : opéra en 4 actes", "stage"),
        ("Méthode de guitare", "method"),
        ("Sonata, arranged for guitar", "arrangement"),
        ("Syrinx", "general"),
    ],
)
def test_the_worksheet_fits_the_title_page(library, title, sheet):
    assert new_record(title).worksheet == sheet


def test_a_worksheets_roles_still_wait_for_the_names_that_the_page_does_not_give(client):
    record = started(client, as_shown(client, {"title": "Sonata for guitar, arranged by Anna Example"}))
    rows = record.work.draft.rows("contribution")
    assert [(row.text("role"), row.text("agent")) for row in rows] == [("composer", ""), ("arranger", "Example, Anna")]


@pytest.mark.parametrize("text", [MUSICXML, MEI], ids=["MusicXML", "MEI"])
def test_a_score_file_fills_in_what_the_title_page_does_not(client, text):
    score = re.search(r'name="score" value="([^"]+)"', uploaded(client, text).text)[1]
    work = started(client, as_shown(client, {"title": "Sonatina in G major, op. 100", "score": score})).work.draft
    assert work.first("preferred_title") == "Sonatinas, violin, piano, op. 100, G major"
    assert (work.first("contribution", "agent"), work.first("incipit", "key_signature")) == ("Dvořák, Antonín", "xFC")


def test_a_signature_without_a_mode_offers_both_keys_and_accepts_neither(client):
    score = re.search(r'value="([^"]+)"', uploaded(client, MUSICXML.replace("<mode>major</mode>", "")).text)[1]
    form = as_shown(client, {"score": score})
    assert sum(one.startswith("key-") for one in form["shown"]) == 2
    assert started(client, form).work.draft.rows("key") == []


def test_a_damaged_file_is_refused_in_words(client):
    response = uploaded(client, MEI[:300])
    assert (response.status_code, response.text[:19]) == (422, "The file is damaged")


@pytest.mark.parametrize(
    ("work", "title"),
    [
        (
            {
                "genre": "Sonatas",
                "performers": "piano",
                "serial_number": "14",
                "opus_number": "27/2",
                "key": "C♯ minor",
            },
            BUILT,
        ),
        ({"preferred_title": "Sinfonie", "performers": "orchestra", "serial_number": "5"}, "Symphonies, no. 5"),
        ({"preferred_title": "Die Zauberflöte", "genre": "Operas", "thematic_number": "K. 620"}, "Die Zauberflöte"),
        ({"preferred_title": "Die Zauberflöte", "genre": "Arrangements (Music)"}, "Die Zauberflöte; arranged"),
        ({"preferred_title": "Symphonies, no. 5. Andante", "serial_number": "5"}, "Symphonies, no. 5. Andante"),
        ({"preferred_title": "Prelude and fugue, organ", "performers": "organ"}, "Prelude and fugue, organ"),
    ],
)
def test_the_preferred_title_is_built_from_the_fields(library, work, title):
    assert built_title(make_record(work, {"main_title": "Sonate"})) == title


@pytest.mark.parametrize(
    "page",
    [MOONLIGHT, "Streichquartett op. 18, bearbeitet für Klavier", "Air from the Suite no. 3", "Violin sonata K. 304"],
)
def test_a_record_just_started_is_not_offered_another_title(client, page):
    record = started(client, as_shown(client, {"title": page}))
    assert advice_on(record, "work", current_profile())["title"] == ""


def test_a_work_of_the_same_title_is_offered_unless_someone_else_composed_it(examples):
    def same(composer):
        record = make_record({"preferred_title": BUILT, "contribution": {"agent": composer, "role": "composer"}})
        return examples[2].work in advice_on(record, "work", current_profile())["same_works"]

    assert same("Beethoven, L. van")
    assert not same("Czerny, Carl")


def test_years_alone_never_propose_a_kind_of_chant(library):
    def period(composer):
        record = make_record({"contribution": {"agent": composer, "role": "composer"}})
        return (advice_on(record, "work", current_profile())["period"] or {}).get("label")

    assert (period("Chopin, Frédéric, 1810-1849"), period("Ligeti, György, 1923-2006")) == ("Romantic", None)


def test_a_thematic_number_of_another_composer_is_warned_of(library):
    def warnings(number):
        composer = {"agent": "Mozart, Wolfgang Amadeus, 1756-1791", "role": "composer"}
        record = make_record({"contribution": composer, "thematic_number": number})
        return [one.message for one in problems_of(record, current_profile()) if one.key == "thematic_number"]

    assert warnings("K. 551") == []
    [message] = warnings("BWV 551")
    assert "Bach, Johann Sebastian" in message
    assert message.endswith("begin with: K.")


def test_shorthand_in_the_performers_own_box_becomes_rows(library):
    rows = recognised([Row(medium=Ref("2 Vl., Va., Vc."))], current_profile()["performers"])
    assert [(row.text("medium"), row.text("count")) for row in rows] == [("violin", "2"), ("viola", ""), ("cello", "")]


def test_the_matching_name_title_is_offered_and_an_outage_is_not_called_no_match(client, shared, settings):
    label = f"Beethoven, Ludwig van, 1770-1827. {BUILT}"
    record = make_record({"preferred_title": BUILT, "contribution": {"agent": "Beethoven, L.", "role": "composer"}})
    url = f"/records/{record.work.identifier}/assist/elsewhere/"
    with ServicesDouble(shared) as double:
        for name, value in double.settings.items():
            setattr(settings, name, value)
        double.publish(Heading(f"{LC}authorities/names/n00000000", label, ("NameTitle",)))
        double.fail("hubs", status=500)
        response = client.post(url)
    assert "Unavailable just now" in response.text
    [[fill]] = fills(response)
    assert (fill["key"], fill["how"], fill["rows"][0]["link"]) == ("preferred_title", "amend", label)


def test_an_original_that_we_do_not_hold_is_named_in_words_with_its_medium(client):
    url = f"/records/{make_record().work.identifier}/assist/arrangement/"
    [found] = fills(client.post(url, {"original": "Trio for flute, oboe and bassoon"}))
    assert {one["key"]: [next(iter(row.values())) for row in one["rows"]] for one in found} == {
        "genre": ["Arrangements (Music)"],
        "arrangement_of": ["Trio for flute, oboe and bassoon"],
        "original_medium": ["flute", "oboe", "bassoon"],
    }


def test_the_helpers_are_for_staff_and_know_only_their_own_questions(client):
    helpers = f"/records/{make_record().work.identifier}/assist"
    for url in ("/records/new/reading/", "/records/new/file/", f"{helpers}/advice/"):
        assert Client().post(url).url.startswith("/sign-in/")
    assert client.post(f"{helpers}/other/").status_code == 404
    assert client.post(f"{helpers}/keys/", {"signature": "8"}).status_code == 404


@seed(27)
@trials(max_examples=300, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(text=TEXTS)
def test_any_text_is_shown_whole_and_each_of_its_offers_has_a_reason(library, text):
    page = new_record(text)
    assert "".join(segment.text for segment in page.segments()) == page.typed
    assert all(offer.why and offer.shown for offer in page.offers)


def test_the_start_page_finds_our_work_by_its_opus_or_by_an_editions_number(library):
    composer = {"agent": {"label": "Beethoven, Ludwig van, 1770-1827"}, "role": "composer"}
    work = {"preferred_title": BUILT, "contribution": composer, "opus_number": "op. 27, no. 2"}
    ours = make_record(work, {"main_title": "Moonlight", "ismn": "979-0-003-02786-9"}).work
    foot = "\nfür Klavier\nUrtext mit Fingersätzen\nEdition Peters Nr. 4003\nCopyright 1951"
    assert new_record(f"Beethoven\nSonate op. 27 Nr. 2{foot}").works == [ours]
    assert new_record(f"Beethoven\nSonate op. 53{foot}").works == []
    assert new_record(f"Mondschein{foot}\nISMN M-003-02786-9").works == [ours]


def test_each_piece_of_an_imprint_is_offered_under_its_own_name(library):
    offers = new_record("Nocturne\nEdition Peters Nr. 4003\nLeipzig 1960\n© 1951").offers
    named = {offer.name: offer.shown for offer in offers}
    assert (named["Publisher"], named["Place, as printed"]) == ("Edition Peters", "Leipzig")
    assert (named["Copyright date"], named["Music publisher number"]) == ("1951", "4003")
    assert "Note" not in named


def test_the_start_page_does_not_offer_another_composers_work_for_its_words(library):
    composer = {"agent": {"label": "Tchaikovsky, Peter Ilich"}, "role": "composer"}
    title = "Grande Sonate für Klavier"
    ours = make_record({"preferred_title": "Grand sonata", "contribution": composer}, {"main_title": title}).work
    assert new_record(f"Ludwig van Beethoven\n{title}").works == []
    assert new_record(f"Peter Tschaikowsky\n{title}").works == new_record(title).works == [ours]

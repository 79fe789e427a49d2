from playwright.sync_api import expect
from rdflib import RDF, RDFS, Graph, URIRef

from tests.making import BF
from tests.running import PASSWORD, Installation

NAKAS = "Φίλιππος Νάκας Μουσικός Οίκος"


def follow(desk, role, name):
    desk.tab_to(desk.page.get_by_role(role, name=name).first)
    with desk.page.expect_navigation():
        desk.keys("Enter")


def enter_the_music(desk):
    desk.tab_to(desk.box("preferred_title"))
    desk.keys("Control+a", "Sonatas, piano, no. 14, op. 27, no. 2, C♯ minor")
    desk.tab_to(desk.box("contribution"))
    desk.pick("beethoven", "Beethoven, Ludwig van, 1770-1827")
    desk.tab_to(desk.box("performers"))
    desk.keys("pian")
    expect(desk.page.get_by_role("option").first).to_be_visible()
    desk.is_accessible()
    desk.pick("piano", "piano")
    desk.tab_to(desk.box("genre"))
    desk.pick("sonata", "Sonatas")
    desk.tab_to(desk.box("key"))
    desk.pick("cis-Moll", "C♯ minor")
    for key, text in {"serial_number": "14", "opus_number": "Op. 27 No 2"}.items():
        desk.tab_to(desk.box(key))
        desk.keys(text)
    desk.find_field("variant", "variant_title")
    for row, title in enumerate(
        ["Moonlight sonata", "Mondscheinsonate", "Sonata quasi una fantasia", "Al chiaro di luna"]
    ):
        if row:
            desk.tab_to(desk.field("variant_title").get_by_role("button", name="Add another"))
            desk.keys("Enter")
            expect(desk.box("variant_title", row=row)).to_be_focused()
        desk.keys(title, "Tab", ["English", "German", "Italian", "Italian"][row])
    desk.find_field("origin date", "origin_date")
    desk.keys("1801")
    desk.find_field("duration", "duration")
    desk.keys("15 to 16 minutes")
    desk.find_field("note", "note")
    desk.keys("Adagio sostenuto; Allegretto; Presto agitato", "Tab")
    desk.pick("movem", "Movements")
    desk.find_field("subject", "subject")
    desk.pick("piano music", "Piano music")
    desk.find_field("period", "period")
    desk.pick("classical", "Classical")
    desk.find_field("description language", "description_language")
    # Leaving the box closes its list, which would cover other controls.
    desk.keys("Control+a", "ell ; eng", "Tab")
    desk.saved()


def enter_the_edition(desk):
    desk.tab_to(desk.box("publication"))
    desk.keys(NAKAS, "Tab", "Αθήνα", "Tab")
    desk.pick("greece", "Greece")
    desk.keys("Tab", "1998")
    for key, text in {"extent": "36 σελίδες", "dimensions": "30 cm", "isbn": "960-290-401-1"}.items():
        desk.tab_to(desk.box(key))
        desk.keys(text)
    for name, key, text in [
        ("subtitle", "subtitle", "Op. 27 No 2"),
        ("parallel", "parallel_title", 'Σονάτα "Υπό το σεληνόφως"'),
        ("legal deposit", "legal_deposit_number", "2001/008222"),
        ("copyright registration", "copyright_registration", NAKAS),
    ]:
        desk.find_field(name, key)
        desk.keys(text)
    desk.find_field("layout", "layout")
    desk.pick("double s", "double sided")


def test_a_librarian_sets_up_describes_a_score_by_keyboard_and_downloads_its_turtle(
    double, installation, desk_of, tmp_path
):
    fresh = Installation(tmp_path / "fresh", double.environment)
    installation.environment = fresh.environment
    desk = desk_of(None)
    page = desk.page
    page.goto(installation.setup_link)
    desk.is_accessible()
    desk.tab_to(page.get_by_label("Library's name"))
    desk.keys("Music library", "Tab", "https://library.example", "Tab", "librarian", "Tab", "Tab", PASSWORD)
    desk.tab_to(page.get_by_label("Add five example records"))
    desk.keys(" ", "Enter")
    desk.sees("You have no drafts")
    desk.is_accessible()
    desk.context.clear_cookies()
    page.goto("/sign-in/")
    desk.is_accessible()
    desk.sign_in("librarian")

    follow(desk, "link", "New record")
    expect(page.locator("#title")).to_be_focused()
    desk.keys('Sonata "Clair de lune"')
    desk.sees("None of our works looks like this one")
    desk.is_accessible()
    desk.tab_to(page.locator("[name=worksheet]:checked"))
    while not page.get_by_role("radio", name="Solo").is_checked():
        desk.keys("ArrowDown")
    follow(desk, "button", "Start the record")
    enter_the_music(desk)
    desk.is_accessible()
    follow(desk, "link", "Next: this edition")
    enter_the_edition(desk)
    desk.is_accessible()
    follow(desk, "button", "Next: add a copy")
    desk.tab_to(desk.box("barcode"))
    desk.keys("00009705")
    desk.tab_to(desk.box("shelf_mark"))
    desk.keys("A2.02.040-F-471")
    desk.is_accessible()
    follow(desk, "button", "Publish")
    desk.sees("is published")

    follow(desk, "link", "Records")
    expect(page.get_by_label("Title, name, number or barcode")).to_be_focused()
    desk.keys("mondschein")
    desk.is_accessible()
    follow(desk, "link", 'Sonata "Clair de lune"')
    expect(desk.box("key")).to_have_value("C♯ minor")
    expect(desk.box("variant_title", "language", row=1)).to_have_value("de")
    expect(desk.box("description_language", row=1)).to_have_value("English")
    desk.tab_to(page.locator("summary", has_text="Download"))
    desk.keys("Enter", "Tab")
    with page.expect_download() as download:
        desk.keys("Enter")

    graph = Graph().parse(download.value.path(), format="turtle")
    work = URIRef("https://library.example/works/w1")
    assert graph.value(work, BF.keyMode) == URIRef("http://iflastandards.info/ns/unimarc/terms/key#cxm")
    assert list(graph.objects(work, BF.contribution / BF.agent)) == [URIRef("http://id.loc.gov/rwo/agents/n79107741")]
    assert {str(one) for one in graph.objects(None, RDF.value)} == {
        *("op. 27, no. 2", "no. 14", "9602904011", "2001/008222", "00009705", "A2.02.040-F-471")
    }
    labels = {str(one) for one in graph.objects(None, RDFS.label)}
    assert {"piano", "Sonatas", "Piano music", "Classical", "Greece", "36 σελίδες", "double sided"} <= labels
    assert len(list(graph.objects(work, BF.title / BF.mainTitle))) == 5
    assert any(seen.service == "loc" and "names/suggest2" in seen.path for seen in double.requests)

from playwright.sync_api import expect

from tests.music.scores import MUSICXML

MOONLIGHT = "Sonate Nr. 14 cis-Moll op. 27 Nr. 2 für Klavier"


def offer(desk, key):
    return desk.page.locator(f".offer[data-key={key}]")


def start(desk, text):
    desk.page.goto("/records/new/")
    desk.page.get_by_label("Type or paste the title page").fill(text)
    with desk.page.expect_navigation():
        desk.keys("Control+Enter")


def open_helper(desk, summary):
    desk.page.locator(".assist summary:visible", has_text=summary).click()


def holds(desk, key, *texts):
    boxes = desk.field(key).locator(".row > .boxes > .box:first-child > input:not([type=hidden])")
    expect(boxes).to_have_count(len(texts))
    for position, text in enumerate(texts):
        expect(boxes.nth(position)).to_have_value(text)


def test_the_moonlight_sonata_is_described_from_its_title_page_with_one_keystroke(desk):
    page = desk.page
    page.goto("/records/new/")
    desk.is_accessible()
    desk.keys(MOONLIGHT)
    expect(offer(desk, "performers")).to_contain_text("“Klavier” is German for piano.")
    expect(offer(desk, "key")).to_contain_text("“cis-Moll” is German for C♯ minor.")
    expect(page.locator("#echo mark")).to_have_text(["Sonate", "Nr. 14", "cis-Moll", "op. 27 Nr. 2", "Klavier"])
    offer(desk, "key").hover()
    expect(page.locator("#echo .lit")).to_have_text(["cis-Moll"])
    expect(page.locator(".known")).to_contain_text("Beethoven, Ludwig van")
    expect(page.get_by_role("radio", name="Solo")).to_be_checked()
    desk.sees("“Solo” fills in: score.")
    desk.is_accessible()
    with page.expect_navigation():
        desk.keys("Control+Enter")

    holds(desk, "preferred_title", "Sonatas, piano, no. 14, op. 27, no. 2, C♯ minor")
    holds(desk, "serial_number", "no. 14")
    holds(desk, "opus_number", "op. 27, no. 2")
    for key, term in {"genre": "Sonatas", "key": "C♯ minor", "performers": "piano"}.items():
        holds(desk, key, term)
        expect(desk.field(key).locator(".chosen")).to_have_count(1)
    desk.sees("We may have this music already")
    desk.is_accessible()


def test_a_proposal_that_is_left_out_stays_out_of_the_record_and_its_preferred_title(desk):
    desk.page.goto("/records/new/")
    expect(desk.page.locator("#title")).to_be_focused()
    desk.keys("Sonata in A")
    expect(offer(desk, "key")).to_contain_text("assumed")
    offer(desk, "key").get_by_role("checkbox").uncheck()
    desk.page.get_by_role("radio", name="Orchestral").check()
    desk.page.locator("#title").focus()
    desk.keys(" for flute and piano")
    expect(offer(desk, "preferred_title").locator("strong")).to_have_text("Sonatas, flute, piano")
    expect(desk.page.get_by_role("radio", name="Orchestral")).to_be_checked()
    desk.press("Start the record")
    holds(desk, "preferred_title", "Sonatas, flute, piano")
    holds(desk, "key", "")


def test_the_helpers_fill_in_what_the_title_page_does_not_say(desk):
    start(desk, "Quartett")
    open_helper(desk, "shorthand")
    desk.keys("Tab", "2 Vl., Va., Vc.", "Enter")
    holds(desk, "performers", "violin", "viola", "cello")
    expect(desk.page.locator("[data-advice=players]")).to_have_text("4 performers in all")

    open_helper(desk, "Find it from the first staff")
    desk.page.get_by_text("3 flats").click()
    expect(desk.page.locator(".keys strong")).to_have_text(["E♭ major", "C minor", "Neither, or not sure"])
    desk.is_accessible()
    desk.press("C minor")
    holds(desk, "key", "C minor")
    expect(desk.page.locator("[data-advice=title]")).to_contain_text("C minor")
    desk.press("Use this title")
    holds(desk, "preferred_title", "Quartets, violins (2), viola, cello, C minor")
    desk.page.locator("#filled button").click()
    holds(desk, "preferred_title", "Quartets")

    desk.find_field("origin date", "origin_date")
    desk.keys("1873")
    desk.press("Use this period")
    holds(desk, "period", "Romantic")
    desk.find_field("incipit", "incipit")
    desk.keys("'4CDEF/2G")
    expect(desk.page.locator(".engraving .note")).to_have_count(5)
    desk.is_accessible()
    desk.saved()
    desk.page.reload()
    holds(desk, "key", "C minor")
    holds(desk, "period", "Romantic")

    desk.press("Next: this edition", "link")
    open_helper(desk, "Which of these does it look like?")
    open_helper(desk, "Where are the plate number")
    expect(desk.page.locator(".formats .definition-scale")).to_have_count(5)
    desk.is_accessible()
    desk.page.get_by_role("button", name="Vocal score").click()
    holds(desk, "music_format", "vocal score")


def test_an_arrangement_gets_its_genre_original_and_medium_together(desk):
    start(desk, "Sonata for guitar")
    open_helper(desk, "Is this an arrangement?")
    desk.keys("Tab", "Moonlight sonata")
    desk.page.get_by_role("button", name="It is an arrangement of this : Sonatas, piano").click()
    holds(desk, "genre", "Sonatas", "Arrangements (Music)")
    holds(desk, "original_medium", "piano")
    expect(desk.field("arrangement_of").locator(".chosen")).to_have_count(1)
    desk.sees("Sonatas, piano, no. 14, op. 27, no. 2, C♯ minor; arranged")


def test_a_helper_never_overwrites_what_someone_else_has_saved_meanwhile(desk, desk_of):
    start(desk, "Sonata for guitar")
    other = desk_of("supervisor")
    other.page.goto(desk.page.url)
    other.box("key").focus()
    other.pick("D major", "D major")
    other.saved()
    open_helper(desk, "Find it from the first staff")
    desk.page.get_by_text("1 sharp", exact=True).click()
    desk.press("E minor")
    expect(desk.field("key").locator(".clash")).to_contain_text("D major")


def test_a_score_file_starts_a_record_and_a_damaged_one_is_refused_by_name(desk):
    desk.page.goto("/records/new/")
    upload = desk.page.get_by_label("Or read a MusicXML or MEI file")
    upload.set_input_files({"name": "cut.musicxml", "mimeType": "text/xml", "buffer": MUSICXML[:400].encode()})
    desk.sees("cut.musicxml: The file is damaged or incomplete.")
    upload.set_input_files({"name": "whole.musicxml", "mimeType": "text/xml", "buffer": MUSICXML.encode()})
    expect(offer(desk, "incipit")).to_be_visible()
    desk.is_accessible()
    desk.press("Start the record")
    holds(desk, "preferred_title", "Sonatinas, violin, piano, D major")
    holds(desk, "contribution", "Dvořák, Antonín")
    holds(desk, "performers", "violin", "piano")
    expect(desk.page.locator(".engraving .note")).to_have_count(6)

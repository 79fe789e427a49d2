from playwright.sync_api import expect

PHONE = {"viewport": {"width": 390, "height": 844}}
# It outlasts each page, since a tab's storage does.
COUNTING = """
for (const name of ["click", "keydown"]) {
  const count = () => (sessionStorage[name] = Number(sessionStorage[name] ?? 0) + 1);
  addEventListener(name, (event) => event.isTrusted && count(), true);
}
"""


def fits_the_width(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_photograph_becomes_a_submitted_record_with_a_copy_on_a_phone(desk_of, shared):
    desk = desk_of("cataloguer", **PHONE)
    page = desk.page
    desk.context.add_init_script(COUNTING)
    page.goto("/")
    desk.press("New record", "link")
    with page.expect_file_chooser() as camera:
        page.get_by_label("Photograph the title page").click()
    camera.value.set_files(shared / "evaluation/photos/01.jpg")
    expect(page.locator("h1")).to_have_text("Check the record", timeout=90_000)
    title = page.locator(".offer[data-key=main_title] strong")
    expect(title).to_have_text("For the beauty of the earth")
    title.hover()
    expect(page.locator(".leaf rect").first).to_be_in_viewport()
    page.evaluate("scrollTo(0, 0)")
    desk.is_accessible()
    assert fits_the_width(page)

    page.get_by_label("How many pages?").click()
    desk.keys("12", "Enter", "Enter", "30001234", "Enter")
    page.reload()
    expect(page.get_by_label("Our copy's barcode")).to_have_value("30001234")
    desk.press("Submit for review")
    desk.sees("“For the beauty of the earth” is submitted for review.")
    clicks, keystrokes = page.evaluate("[sessionStorage.click, sessionStorage.keydown].map(Number)")
    assert 0 < clicks <= 6
    assert 0 < keystrokes <= 40

    supervisor = desk_of("supervisor", color_scheme="dark")
    supervisor.page.goto("/review/")
    supervisor.page.get_by_role("link", name="For the beauty of the earth").click()
    supervisor.page.locator(".sources tr", has_text="Rutter").first.hover()
    expect(supervisor.page.locator(".leaf rect").first).to_be_visible()
    for text in ("1 score (12 pages)", "30001234"):
        supervisor.sees(text)
    supervisor.is_accessible()
    supervisor.press("Approve and next")
    supervisor.sees("is published.")


def test_a_line_is_relabelled_and_a_pile_takes_barcodes_and_files(desk):
    page = desk.page
    page.goto("/records/new/")
    page.locator("#title").fill("Evening Bells\nQuiet Waters\nfor piano\nISMN 979-0-003-02786-9")
    label = page.get_by_label("What is “Quiet Waters”?")
    page.get_by_role("group", name="Which line is the title?").get_by_role("button", name="Evening Bells").click()
    expect(page.locator(".offer[data-key=main_title] input")).to_be_checked()
    page.get_by_label("What is “Evening Bells”?").select_option(label="Series")
    expect(page.locator(".offer[data-key=series] strong")).to_have_text("Evening Bells")
    label.select_option(label="Title")
    expect(page.locator(".offer[data-key=main_title] strong")).to_have_text("Quiet Waters")
    desk.press("Add our copy and submit…")
    desk.press("Submit for review")
    desk.sees("“Quiet Waters” is submitted for review.")

    desk.press("Sort a pile of gifts", "link")
    desk.press("Start a pile")
    page.get_by_label("Or add pictures").set_input_files({"name": "a.jpg", "mimeType": "image/jpeg", "buffer": b"?"})
    page.get_by_label("Scan an ISMN or ISBN").focus()
    desk.keys("123", "Enter", "9780306406157", "Enter", "9790003027869", "Enter")
    desk.sees("123: This is no ISMN or ISBN.")
    expect(page.locator(".heap tr")).to_have_count(3)
    page.get_by_role("button", name="Make a draft : ISBN").click()
    desk.sees("Open the record")
    page.set_viewport_size(PHONE["viewport"])
    desk.is_accessible()
    assert fits_the_width(page)

from playwright.sync_api import expect


def is_unsaved(desk):
    expect(desk.page.locator("#save-state")).to_have_text("Not saved")


def reopened(desk, key):
    desk.saved()
    desk.page.reload()
    return desk.box(key).input_value()


def test_different_fields_merge_and_a_clash_shows_both_values(desk_of):
    first, second = desk_of("cataloguer"), desk_of("supervisor")
    for desk in (first, second):
        desk.page.goto("/records/i8/")
    first.box("dimensions").fill("31 cm")
    first.box("subtitle").fill("First's subtitle")
    first.box("main_title").fill("First's title")
    first.saved()
    second.box("extent").fill("40 pages")
    second.saved()
    expect(second.box("dimensions")).to_have_value("31 cm")

    first.box("subtitle").fill("First's second subtitle")
    first.box("main_title").fill("First's second title")
    first.saved()
    second.context.set_offline(True)
    second.box("subtitle").fill("Second's subtitle")
    second.box("main_title").fill("Second's title")
    second.context.set_offline(False)
    clash = second.field("main_title").locator(".clash")
    expect(clash).to_contain_text("Second's title")
    expect(clash).to_contain_text("Saved by cataloguer")
    expect(clash).to_contain_text("First's second title")
    is_unsaved(second)
    second.is_accessible()
    second.field("subtitle").get_by_role("button", name="Keep theirs").click()
    expect(second.box("subtitle")).to_have_value("First's second subtitle")
    clash.get_by_role("button", name="Keep mine").click()
    second.saved()
    first.page.reload()
    shown = [first.box(key).input_value() for key in ("main_title", "subtitle", "extent", "dimensions")]
    assert shown == ["Second's title", "First's second subtitle", "40 pages", "31 cm"]


def test_typing_through_a_dropped_connection_is_saved_when_it_returns(desk):
    desk.page.goto("/records/i8/")
    desk.context.set_offline(True)
    desk.box("dimensions").fill("32 cm")
    is_unsaved(desk)
    desk.sees("Partbook cannot be reached")
    desk.context.set_offline(False)
    assert reopened(desk, "dimensions") == "32 cm"


def test_what_a_closed_tab_could_not_save_is_offered_again(installation, desk):
    desk.page.goto("/records/i8/")
    desk.find_field("edition statement", "edition_statement")
    installation.stop(kill=True)
    desk.keys("Half-typed revi")
    is_unsaved(desk)
    desk.page.close()
    installation.start()
    desk.open_tab().goto("/")
    desk.page.locator("#kept-elsewhere a").click()
    expect(desk.page.locator("#unsaved")).to_contain_text("Half-typed revi")
    desk.is_accessible()
    desk.press("Put it back")
    expect(desk.page.locator("#unsaved")).to_be_empty()
    assert reopened(desk, "edition_statement") == "Half-typed revi"
    expect(desk.page.locator("#unsaved")).to_be_empty()


def test_leaving_at_once_after_typing_loses_nothing(desk):
    desk.page.goto("/records/i8/")
    desk.box("dimensions").fill("33 cm")
    with desk.page.expect_navigation():
        desk.page.get_by_role("link", name="The music").click()
    expect(desk.page.locator("#preview")).to_contain_text("33 cm")


def test_an_expired_sign_in_loses_nothing(desk):
    editor = desk.page
    editor.goto("/records/i8/")
    desk.context.clear_cookies(name="sessionid")
    desk.box("dimensions").fill("34 cm")
    desk.sees("Your sign-in has expired")
    desk.open_tab()
    desk.sign_in("cataloguer")
    desk.page = editor
    assert reopened(desk, "dimensions") == "34 cm"


def test_a_save_whose_answer_was_lost_does_not_clash_with_the_next(desk):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    desk.page.goto("/records/i8/")
    desk.page.route("**/save/", lose_the_answer, times=1)
    desk.box("dimensions").fill("35")
    is_unsaved(desk)
    desk.keys(" cm")
    assert reopened(desk, "dimensions") == "35 cm"


def test_typing_in_a_record_that_was_merged_away_is_shown_on_the_kept_one(installation, desk):
    desk.page.goto("/records/w10/")
    merge = "from catalog.records.merges.merging import merge; get = Resource.objects.get"
    installation.run("shell", "-c", f"{merge}; merge(get(pk=7), get(pk=10), User.objects.first())")
    desk.box("preferred_title").fill("Words that came too late")
    is_unsaved(desk)
    desk.page.close()
    for address in ("/records/w10/", "/"):
        desk.open_tab().goto(address)
        expect(desk.page.locator("[data-gone]")).to_contain_text("Words that came too late")
    desk.press("Discard it")
    assert desk.page.evaluate("Object.keys(localStorage).filter(name => name.includes(':w10:'))") == []

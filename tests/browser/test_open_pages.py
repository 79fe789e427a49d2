"""Pages that stay open while something changes behind them."""

from playwright.sync_api import expect

SPEND_ALLOWANCE = "import time; Throttle.objects.create(service='loc', booked_until=time.time() + 300)"


def test_forms_on_pages_that_were_open_still_work_after_signing_in_again_in_another_tab(desk_of):
    desk = desk_of("supervisor")
    editor = desk.page
    editor.goto("/records/i8/")
    desk.box("dimensions").fill("31 cm")
    desk.saved()
    review = desk.open_tab()
    review.goto("/review/i8/")
    desk.context.clear_cookies(name="sessionid")
    public = desk.open_tab()
    public.goto("/catalogue/")
    desk.open_tab()
    desk.sign_in("supervisor")

    review.get_by_role("button", name="Comment: Dimensions").click()
    review.keyboard.type("Measure it again")
    with review.expect_response("**/comment/") as commented:
        review.keyboard.press("Enter")
    assert commented.value.status == 200
    with editor.expect_response("**/submit/") as submitted:
        editor.get_by_role("button", name="Submit").first.click()
    assert submitted.value.status == 302
    with public.expect_response("**/language/") as switched:
        public.get_by_role("button", name="Ελληνικά").click()
    assert switched.value.status == 302


def test_past_the_allowance_the_box_waits_and_fills_by_itself_and_its_arrow_opens_it_again(double, installation, desk):
    desk.page.clock.install()
    desk.page.goto("/records/w7/")
    box, heading = desk.box("subject"), desk.page.locator('[role=option][data-label="Moonlight in art"]')
    installation.run("shell", "--command", SPEND_ALLOWANCE)
    box.fill("Moonlight in art")
    desk.sees("Waiting for our turn at id.loc.gov")
    installation.run("shell", "--command", "Throttle.objects.update(booked_until=0)")
    desk.page.clock.fast_forward("05:00")
    expect(heading).to_be_visible()
    expect(desk.page.get_by_text("Lookups are busy")).to_have_count(0)

    desk.keys("Escape")
    expect(heading).to_have_count(0)
    size = box.bounding_box()
    box.click(position={"x": size["width"] - 12, "y": size["height"] / 2})
    expect(heading).to_be_visible()

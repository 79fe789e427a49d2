from playwright.sync_api import expect

from tests.importing.samples import many


def test_a_job_is_cancelled_and_retried_from_the_keyboard_while_the_page_refreshes(installation, desk_of):
    installation.start("--no-worker")
    desk = desk_of("cataloguer")
    page, session = desk.page, installation.signed_in("cataloguer")
    page.goto("/")
    desk.press("Jobs", "link")
    desk.sees("No worker is running")
    desk.sees("There are no jobs")
    session.post(f"{installation.url}/imports/", files={"file": ("studies", many(1))})
    page.get_by_role("button", name="Cancel: Preview of studies").focus()
    desk.is_accessible()
    session.post(f"{installation.url}/imports/", files={"file": ("more", many(1))})
    expect(page.get_by_role("link", name="Preview of more")).to_be_visible()
    desk.keys("Enter")
    badge = page.locator("tr", has_text="studies").locator(".badge")
    expect(badge).to_have_text("Cancelled")
    desk.press("Try again: Preview of studies")
    expect(badge).to_have_text("Waiting")

import requests
from playwright.sync_api import expect


def test_a_record_is_submitted_returned_corrected_approved_edited_and_restored(installation, desk_of):
    cataloguer, supervisor = desk_of("cataloguer"), desk_of("supervisor")

    def public():
        answer = requests.get(f"{installation.url}/instances/i17")
        return answer.text if answer.ok else None

    def open_review():
        cataloguer.press("Submit for review")
        cataloguer.sees("is submitted for review")
        supervisor.page.goto("/review/")
        supervisor.page.locator("tbody a").click()

    cataloguer.page.goto("/records/new/")
    cataloguer.keys("Pavane")
    cataloguer.press("Start the record")
    cataloguer.page.get_by_role("link", name="This edition").first.click()
    cataloguer.box("publication").fill("Hamele")
    open_review()
    supervisor.press("Comment: Publication")
    supervisor.keys("Is it not Hamelle?", "Enter")
    expect(supervisor.page.locator(".comment")).to_contain_text("Is it not Hamelle?")
    supervisor.is_accessible()
    supervisor.page.get_by_label("Message, if you return it").fill("Nearly there.")
    supervisor.press("Return")
    supervisor.sees("is returned")
    assert public() is None

    cataloguer.page.goto("/")
    cataloguer.sees("Returned to you")
    cataloguer.press("Pavane", "link")
    cataloguer.sees("Nearly there.")
    cataloguer.page.locator("#preview .notes").get_by_role("link", name="Publication").click()
    expect(cataloguer.field("publication").locator(".comment")).to_contain_text("Is it not Hamelle?")
    cataloguer.box("publication").fill("Hamelle")
    cataloguer.press("Resolve")
    cataloguer.sees("Resolved by cataloguer")
    open_review()
    supervisor.press("Approve and publish")
    supervisor.sees("is published")
    assert "Hamelle" in public()

    cataloguer.page.goto("/records/i17/")
    cataloguer.box("publication").fill("Durand")
    cataloguer.saved()
    assert "Durand" not in public()
    open_review()
    expect(supervisor.page.locator("del")).to_have_text("Hamelle")
    expect(supervisor.page.locator("ins")).to_have_text("Durand")
    supervisor.page.goto("/review/")
    supervisor.is_accessible()
    supervisor.page.get_by_label("Tick all").check()
    supervisor.press("Approve the ticked records")
    supervisor.sees("1 record is published")
    assert "Durand" in public()

    cataloguer.page.goto("/records/i17/history/")
    cataloguer.is_accessible()
    cataloguer.page.get_by_label("from").last.check()
    cataloguer.press("Compare")
    expect(cataloguer.page.locator("ins")).to_have_text("Durand")
    cataloguer.page.go_back()
    cataloguer.press("Restore as a draft")
    expect(cataloguer.box("publication")).to_have_value("Hamelle")
    assert "Durand" in public()
    open_review()
    supervisor.press("Approve and publish")
    supervisor.sees("is published")
    assert "Hamelle" in public()


def test_a_supervisor_loses_no_words_and_publishes_no_typing_unseen(installation, desk_of):
    installation.run("shell", "--command", "Library.objects.update(self_approval=True)")
    cataloguer, supervisor = desk_of("cataloguer"), desk_of("supervisor")
    supervisor.page.goto("/records/i2/")
    cataloguer.page.goto("/records/c3/")
    cataloguer.box("shelf_mark").fill("Half a ma")
    cataloguer.saved()
    supervisor.box("extent").fill("2 scores")
    supervisor.press("Publish")
    supervisor.sees("changed after you opened it")
    expect(supervisor.page.locator("#c3-shelf_mark ins")).to_have_text("Half a ma")
    assert "Half a ma" not in requests.get(f"{installation.url}/items/c3").text

    cataloguer.press("Submit for review")
    cataloguer.sees("is submitted for review")
    supervisor.page.reload()
    supervisor.page.locator("#c3-shelf_mark").get_by_role("button", name="Comment").click()
    supervisor.keys("Is that all of it?")
    supervisor.page.get_by_label("Message, if you return it").fill("See the copy.")
    supervisor.press("Mend: Extent", "link")
    supervisor.press("Go to the review", "link")
    supervisor.press("Return")
    supervisor.sees("is returned")

    cataloguer.page.goto("/records/w1/")
    cataloguer.sees("See the copy.")
    cataloguer.page.locator(".notice").get_by_role("link", name="Shelf mark").click()
    expect(cataloguer.field("shelf_mark").locator(".comment")).to_contain_text("Is that all of it?")

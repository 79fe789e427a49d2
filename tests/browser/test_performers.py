"""Derived values are confirmed with one key, and a second medium is added in the form."""

from playwright.sync_api import expect

RECORD = r"""=LDR  00000ncm a2200000 i 4500
=100  1\$aHalm, Ruprecht.
=240  10$aSonatas,$mflute, piano,$nop. 3,$rG minor
=245  10$aSonate.
"""


def test_confirming_correcting_and_adding_an_alternative(installation, desk_of, tmp_path):
    (tmp_path / "one.mrk").write_text(RECORD)
    installation.run("import", tmp_path / "one.mrk")
    [(work,)] = installation.query("SELECT max(id) FROM records_resource WHERE level = 'work'")
    desk = desk_of("cataloguer")
    desk.page.goto(f"/records/w{work}/")
    marks = desk.page.locator(".origin-note")
    expect(marks).to_have_count(4)
    desk.is_accessible()

    desk.box("performers").focus()
    desk.keys("Enter")
    expect(desk.box("performers", row=1)).to_be_focused()
    desk.keys("Enter")
    desk.box("opus_number").fill("op. 4")
    desk.press("+ Another group of performers")
    desk.box("performers", "heading", row=2).select_option("alternative")
    desk.box("performers", "partial", row=2).check()
    desk.box("performers", row=3).focus()
    desk.pick("oboe", "oboe")
    desk.box("performers", "count", row=3).fill("2-3")
    desk.saved()

    desk.page.reload()
    expect(marks).to_have_count(1)
    expect(desk.field("key").locator(".origin")).to_have_text("derived")
    desk.is_accessible()
    marc = installation.run("export", f"w{work}", "--drafts", "--format", "marcxml").stdout.decode()
    assert marc.count('tag="382"') == 2
    assert "2-3 performers" in marc
    assert marc.count("Derived from other words") == 1


def test_a_performer_takes_its_further_alternatives_along(desk):
    def terms():
        boxes = desk.field("performers").locator("[role=combobox]")
        return list(filter(None, boxes.evaluate_all("boxes => boxes.map(box => box.value)")))

    def press(row, name):
        desk.field("performers").locator(".row").nth(row).get_by_role("button", name=name).click()

    desk.page.goto("/records/w1/")
    desk.page.get_by_text("Type the performers in shorthand").click()
    desk.page.locator("[data-asks=shorthand]").fill("cello, violin or flute or oboe")
    desk.press("Replace the list")
    expect(desk.box("performers", "alternative", row=2)).to_have_value("oboe")
    press(0, "Move down")
    assert terms() == ["violin", "flute", "oboe", "cello"]
    press(0, "Remove")
    assert terms() == ["cello"]
    desk.page.locator("#undo button").click()
    assert terms() == ["violin", "flute", "oboe", "cello"]

"""One person at one browser."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.running import PASSWORD

WCAG = {
    "runOnly": {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]},
    # Describing every element that passes would take most of the time.
    "resultTypes": ["violations"],
}


class Desk:
    def __init__(self, context):
        self.context, self.faults = context, []
        self.open_tab()

    def open_tab(self):
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", lambda line: "Security Policy" in line.text and self.faults.append(line.text))
        return self.page

    def sign_in(self, name):
        self.page.goto("/sign-in/")
        self.page.locator("#id_username").focus()
        self.keys(name, "Tab", PASSWORD, "Enter")
        expect(self.page.locator("h1")).to_have_text("My work")

    def keys(self, *strokes):
        for stroke in strokes:
            named = stroke in ("Tab", "Enter", "Escape", "ArrowDown", "ArrowUp") or stroke.startswith(
                ("Control+", "Shift+")
            )
            self.page.keyboard.press(stroke) if named else self.page.keyboard.type(stroke)

    def tab_to(self, locator):
        """Reaches a control with the Tab key alone."""
        locator.wait_for()
        for _ in range(200):
            direction = locator.evaluate("target => target.compareDocumentPosition(document.activeElement)")
            if not direction:
                return
            self.keys("Shift+Tab" if direction & 4 else "Tab")
        raise AssertionError(f"Tab never reached {locator}")

    def field(self, key):
        return self.page.locator(f"#field-{key}")

    def box(self, key, part=None, row=0):
        boxes = self.field(key).locator(".row").nth(row).locator(f".box[data-part={part}]" if part else ".box")
        return boxes.locator("input:not([type=hidden]), textarea, select").first

    def find_field(self, name, key):
        self.keys("Control+k", name)
        expect(self.page.locator(".finder [aria-selected=true]")).to_have_attribute("data-key", key)
        self.keys("Enter")
        expect(self.box(key)).to_be_focused()

    def pick(self, typed, wanted):
        """Types in the focused lookup, and takes the wanted entry with the arrow keys and Enter."""
        self.keys("Control+a", typed)
        option = self.page.locator(f'[role=option][data-label="{wanted}"]').first
        expect(option).to_be_visible()
        for _ in range(20):
            if option.get_attribute("aria-selected") == "true":
                break
            self.keys("ArrowDown")
        self.keys("Enter")
        expect(self.page.locator(".chosen > :focus")).to_have_value(wanted)

    def saved(self):
        expect(self.page.locator("#save-state")).to_have_attribute("data-state", "saved")

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).first.click()

    def sees(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def is_accessible(self):
        # axe counts a control as too small if it happens to be scrolled halfway under the sticky bar.
        self.page.evaluate("document.querySelector('.editor-bar') && scrollTo(0, 0)")
        results = Axe().run(self.page, options=WCAG)
        assert results.violations_count == 0, f"{self.page.url}\n{results.generate_report()}"

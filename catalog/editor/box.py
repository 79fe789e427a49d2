"""One box of a form, and its HTML. A form has a hundred, and a template for each took too long."""

from dataclasses import dataclass
from functools import lru_cache

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from catalog.editor.choices import choices_for
from catalog.schema.description import Ref
from catalog.schema.kinds import Part

_ONE_LINE = 80
_FLAG = '<label class="check"><input type="checkbox" name="{name}" value="yes" {checked}> {label}</label>'
_TEXTAREA = '<textarea id="{name}" name="{name}" rows="3" aria-describedby="{help}">{text}</textarea>'
_INPUT = '<input id="{name}" name="{name}" value="{text}" aria-describedby="{help}" {mode}>'
_MODES = {"count": 'inputmode="numeric"', "how_many": 'title="2, 4-6, ?"'}
_LOOKUP = (
    '<input id="{name}" name="{name}" value="{text}" aria-describedby="{help}" role="combobox" '
    'aria-autocomplete="list" aria-expanded="false" spellcheck="false" hx-get="{url}" '
    'hx-trigger="input delay:120ms, browse" hx-sync="this:replace" hx-target="next .popup" hx-params="none">'
    '<input type="hidden" name="{name}.uri" value="{uri}">'
    '<input type="hidden" name="{name}.label" value="{label}">'
    '<input type="hidden" name="{name}.type" value="{type}">'
    '<div class="popup" hidden></div>'
)


@dataclass(frozen=True)
class Box:
    name: str
    part: Part
    label: str
    text: str
    ref: Ref | None
    lookup_url: str
    # The ids of its messages and its help.
    described_by: str
    # The library has hidden it, and it is empty.
    hidden: bool

    def html(self) -> SafeString:
        classes = f"box {self.part.size}" + " lookup" * bool(self.lookup_url)
        classes += " chosen" * bool(self.ref and self.ref.uri)
        if self.part.widget == "flag":
            inside = format_html(_FLAG, name=self.name, checked="checked" * bool(self.text), label=self.label)
        else:
            unseen = SafeString("" if self.part.label else ' class="unseen"')
            inside = format_html('<label for="{}"{}>{}</label>', self.name, unseen, self.label) + self._control()
        return format_html('<div class="{}" data-part="{}">{}</div>', classes, self.part.name, inside)

    def _control(self) -> SafeString:
        widget, typed = self.part.widget, {"name": self.name, "text": self.text, "help": self.described_by}
        if widget in ("choice", "language"):
            options = _options(tuple((key, str(label)) for key, label in choices_for(self.part).items()), self.text)
            return format_html('<select id="{0}" name="{0}">{1}</select>', self.name, options)
        if self.lookup_url:
            ref = self.ref or Ref("")
            return format_html(
                _LOOKUP, **typed, url=self.lookup_url, uri=ref.uri, label=ref.uri and ref.label, type=ref.type
            )
        # A transcribed title may run to a paragraph, which nobody can proofread through a box of one line.
        if widget in ("long_text", "lines") or len(self.text) > _ONE_LINE:
            return format_html(_TEXTAREA, **typed)
        return format_html(_INPUT, **typed, mode=SafeString(_MODES.get(self.part.reads, "")))


@lru_cache(maxsize=200)
def _options(choices: tuple[tuple[str, str], ...], chosen: str) -> SafeString:
    """Each title has the whole list of languages."""
    marked = ((key, "selected" * (key == chosen), label) for key, label in choices)
    return format_html_join("", '<option value="{}" {}>{}</option>', marked)

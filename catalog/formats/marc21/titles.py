"""Titles, series and contents."""

import re

from catalog.formats.marc.draft import Draft
from catalog.formats.marc.general import add_contents_entries
from catalog.formats.marc.identities import linked_uri
from catalog.formats.marc.record import Field
from catalog.formats.marc.titles import add_title_elements
from catalog.formats.marc.wording import joined, non_filing, punctuated, transcribed, trim
from catalog.formats.marc.works import TitleCodes, add_link, add_uniform_title, name_and_title
from catalog.formats.marc21.names import NAME_CODES, split_at_title
from catalog.schema.description import Row

UNIFORM = TitleCodes(
    signs=dict.fromkeys("atpklfsg", ".") | dict.fromkeys("mnr", ",") | {"o": ";"},
    medium="m",
    number="n",
    key="r",
    part="p",
    form="k",
    arranged="o",
)
_TITLE_ELEMENTS = dict.fromkeys("abkfgs", "subtitle") | {"n": "part_number", "p": "part_name"}
COMPLETENESS = {"1": "incomplete", "2": "partial"}
_ENTRIES = re.compile(r"\s*--+\s*|\s+[—–]\s+")


def add_title(draft: Draft, field: Field) -> None:
    found: list[tuple[str, str]] = []
    previous = ""
    for code, text in field.subfields:
        if code in "ak" and "instance.main_title" not in draft.rows:
            title, *parallels = text.split(" = ")
            skipped = non_filing(draft.raw.first(code), field.indicators[1])
            draft.add_text("instance.main_title", transcribed(title), non_filing=skipped)
            found += _parallel_titles(parallels)
        elif code in _TITLE_ELEMENTS:
            is_parallel = previous.endswith("=") or text.startswith("= ")
            first, *parallels = text.lstrip(":= ").split(" = ")
            found += _parallel_titles([first]) if is_parallel else [(_TITLE_ELEMENTS[code], first)]
            found += _parallel_titles(parallels)
        elif code == "c":
            draft.add_text("instance.responsibility", transcribed(text))
        previous = text
    add_title_elements(draft, found)


def _parallel_titles(texts: list[str]) -> list[tuple[str, str]]:
    """What follows an equals sign is in another language, and a subtitle may follow that."""
    found = []
    for text in texts:
        title, _colon, subtitle = text.partition(" : ")
        found += [("parallel_title", title), ("subtitle", subtitle)]
    return found


def add_uniform(draft: Draft, field: Field) -> None:
    indicator = field.indicators[field.tag != "130"]
    add_uniform_title(draft, field, UNIFORM, linked_uri(field), non_filing(draft.raw.first("a"), indicator))


def add_variant(draft: Draft, field: Field) -> None:
    is_parallel = field.tag == "246" and field.indicators[1] == "1"
    title = punctuated(field.subfields, {"a": ".", "b": " :", "n": ".", "p": "."})
    language = field.first("7").removeprefix("(bcp47)") if field.first("7").startswith("(bcp47)") else ""
    target = "instance.parallel_title" if is_parallel else "instance.variant_title"
    if field.first("i") == "Work also known as:":
        target = "work.variant_title"
    # Field 245 may have given the same title, without its language or with its subtitle.
    if same := next((row for row in draft.rows.get(target, ()) if _is_same_title(row, title, is_parallel)), None):
        same.update({"language": language} if language else {})
        draft.made.append((target, same))
    else:
        draft.add_text(target, title, language=language)


def _is_same_title(row: Row, title: str, is_parallel: bool) -> bool:
    return row.text() == title or (is_parallel and row.text().startswith(f"{title} : "))


def add_other_title(draft: Draft, field: Field) -> None:
    title = punctuated(field.subfields, dict.fromkeys("anp", "."))
    if field.indicators[1] == "2":
        add_link(draft, "work.has_part", "", title)
    else:
        draft.add_text("instance.variant_title", title)


def add_series(draft: Draft, field: Field) -> None:
    starts = [place for place, (code, _text) in enumerate(field.subfields) if code == "a"]
    for start, stop in zip(starts, [*starts[1:], None], strict=False):
        one = Field(field.tag, field.indicators, field.subfields[start:stop])
        draft.add_text("instance.series", transcribed(joined(one, "anp")), number=transcribed(joined(one, "v")))


def add_series_heading(draft: Draft, field: Field) -> None:
    """Beside a transcribed statement, the heading is the series' own name."""
    name, title = split_at_title(field) if field.tag != "830" else (Field(""), field)
    words = punctuated(title.subfields, UNIFORM.signs)
    creator, number = trim(joined(name, NAME_CODES)), trim(joined(field, "v"))
    if not (draft.tagged("490") or draft.tagged("440")):
        draft.add_text("instance.series", name_and_title(creator, words), number=number)
    elif not any(row.text() == words for row in draft.rows.get("instance.series", ())):
        add_link(draft, "instance.part_of", creator, f"{words} ; {number}" if number else words, linked_uri(field))


def add_contents(draft: Draft, field: Field) -> None:
    text = joined(field, "agrt")
    is_hyphenated = "--" not in text and text.count(" - ") > 1 and not draft.is_own
    entries = [trim(entry) for entry in (text.split(" - ") if is_hyphenated else _ENTRIES.split(text))]
    add_contents_entries(draft, entries, COMPLETENESS.get(field.indicators[0], ""))

"""What is copied from the score: its title, edition, imprint, extent and series, with ISBD's punctuation."""

from catalog.formats.marc.wording import trim
from catalog.formats.marc21.writing.draft import Draft, Subfields, lc_code, punctuated
from catalog.formats.marc21.writing.headings import non_filing
from catalog.schema.description import Row
from catalog.schema.titles import signed_elements
from catalog.schema.wording import title_of

_TITLE_KEYS = ("main_title", "part_number", "part_name", "subtitle", "responsibility")
_PART_CODES = {"part_number": "n", "part_name": "p"}
_ACTIVITIES = {"Production": "0", "Distribution": "2", "": "3"}


def add_titles(draft: Draft, has_main_entry: bool) -> None:
    main = draft.rows("main_title")[:1] or [Row(text=_stand_in(draft))]
    in_script = any("original_script" in row for key in _TITLE_KEYS for row in draft.rows(key))
    draft.add(
        "245",
        f"{has_main_entry:d}{non_filing(main[0])}",
        _title_statement(draft, main[0], "text"),
        _title_statement(draft, main[0], "original_script") if in_script else None,
    )
    for place, row in enumerate(draft.rows("collective_title")):
        _add_title(draft, *(("740", "0 ") if place else ("243", "10")), row)
    for row in draft.rows("parallel_title"):
        _add_title(draft, "246", "31", row)
    for row in draft.rows("variant_title"):
        of_work = draft.is_of_work("variant_title", row)
        _add_title(draft, "246", "1 " if of_work else "3 ", row, "Work also known as:" if of_work else "")


def _stand_in(draft: Draft) -> str:
    """MARC demands a title."""
    titles = [title_of(one) for one in (draft.instance, draft.work) if one]
    return next(filter(None, [*draft.texts("preferred_title"), *titles]), "[Untitled]")


def _add_title(draft: Draft, tag: str, indicators: str, row: Row, said: str = "") -> None:
    language = f"(bcp47){row.text('language')}" if "language" in row and tag == "246" else ""
    draft.add(tag, indicators, [("i", said), ("a", row.text()), ("7", language)], [("a", row.text("original_script"))])


def _title_statement(draft: Draft, main: Row, part: str) -> Subfields:
    elements = [("", "a", main.text(part) or main.text())]
    # Subfield b does not repeat, so all but the first of the subtitles and parallel titles run on.
    other = "b"
    for sign, key, row in signed_elements(draft.rows, subtitles_first=True):
        if text := row.text(part):
            elements.append((sign, _PART_CODES.get(key, other), text))
            if key not in _PART_CODES:
                other = ""
    for place, text in enumerate(draft.texts("responsibility", part)):
        elements.append((" ;", "", text) if place else (" /", "c", text))
    return punctuated(elements, end=".?!")


def add_publication(draft: Draft) -> None:
    draft.add_texts("edition_statement", "250")
    statements = draft.texts("format_statement")
    draft.add("254", "  ", punctuated((" =", "", text) for text in statements))
    for key in ("publication", "provider"):
        for row in draft.rows(key):
            function = "1" if key == "publication" else _ACTIVITIES.get(row.text("activity"), "3")
            imprint = [("", "a", row.text("place_text")), (" :", "b", row.text()), (",", "c", row.text("date"))]
            subfields = punctuated(imprint, end=".?!-])" if "date" in row else "")
            draft.add("264", f" {function}", subfields, _imprint_in_script(row))
    for text in draft.texts("copyright_date"):
        draft.add("264", " 4", [("c", f"©{text}" if text[0].isdigit() else text)])
    _add_extent(draft)
    for row in draft.rows("series"):
        statement = punctuated([("", "a", row.text()), (" ;", "v", row.text("number"))])
        draft.add("490", "0 ", statement, [("a", row.text("original_script"))])


def _imprint_in_script(row: Row) -> Subfields:
    text = row.text("original_script")
    place, _colon, name = text.partition(" : ") if "place_text" in row else ("", "", text)
    return punctuated([("", "a", place), (" :", "b", name)])


def _add_extent(draft: Draft) -> None:
    extents, sizes = draft.texts("extent"), draft.texts("dimensions")
    for place in range(max(len(extents), len(sizes))):
        extent, size = ("".join(texts[place : place + 1]) for texts in (extents, sizes))
        details, extras = _take_note(draft, "physical"), _take_note(draft, "accmat")
        draft.add(
            "300", "  ", punctuated([("", "a", extent), (" :", "b", details), (" ;", "c", size), (" +", "e", extras)])
        )


def _take_note(draft: Draft, kind: str) -> str:
    """A whole sentence stays a note."""
    for row in draft.rows("note"):
        if lc_code(row.ref("type"), "mnotetype") == kind and len(row) == 2 and trim(row.text()) == row.text():
            draft.take("note", row)
            return row.text()
    return ""

"""The parts, subtitles and parallel titles of a title statement."""

from catalog.formats.marc.draft import Draft
from catalog.formats.marc.wording import transcribed
from catalog.schema.description import Row
from catalog.schema.titles import PARTS, Element, followed_by, is_usual, keep_order


def add_title_elements(draft: Draft, found: list[tuple[str, str]]) -> None:
    """`found` has each field's key and its text, in the source's order."""
    elements: list[Element] = []
    of_main_title: set[str] = set()
    parallel, previous = None, ""
    for key, words in found:
        if not (text := transcribed(words)):
            continue
        if key == "parallel_title":
            parallel = Row(text=text)
            elements.append((key, parallel))
        elif parallel is None:
            of_main_title.add(key)
            elements.append((key, Row(text=text)))
        elif key in of_main_title:
            # The main title has its own, so this one is in the parallel title's language.
            sign = " :" if key == "subtitle" else "," if (previous, key) == PARTS else "."
            parallel["text"] = followed_by(parallel.text(), sign, text)
        else:
            elements.append((key, Row(text=text)))
        previous = key
    # In Partbook's own export, MARC's usual order says that none was recorded.
    if len(elements) > 1 and not (draft.is_own and is_usual(elements, subtitles_first=True)):
        keep_order(elements)
    for key, row in elements:
        draft.append(f"instance.{key}", row)

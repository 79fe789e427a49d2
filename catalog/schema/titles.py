"""What follows a main title, in the order in which it is printed.

Four fields hold it. Their rows have a `position` only where the source departs from the usual order.
"""

from collections.abc import Callable

from catalog.schema.description import Row, Values

PARTS = ("part_number", "part_name")
AFTER_MAIN_TITLE = (*PARTS, "parallel_title", "subtitle")
# A field's key, and one of its rows.
Element = tuple[str, Row]
RowsOf = Callable[[str], list[Row]]
_SIGNS = {"parallel_title": " =", "subtitle": " :"}
_LAST = 10**6


def title_elements(rows_of: RowsOf, *, subtitles_first: bool = False) -> list[Element]:
    """Where nothing says which comes first, ISBD has the parallel titles, and MARC the subtitles."""
    return sorted(_in_usual_order(rows_of, subtitles_first), key=_position)


def signed_elements(rows_of: RowsOf, *, subtitles_first: bool = False) -> list[tuple[str, str, Row]]:
    """Each with the ISBD sign that goes before it."""
    signed, previous = [], ""
    for key, row in title_elements(rows_of, subtitles_first=subtitles_first):
        sign = "," if (previous, key) == PARTS else _SIGNS.get(key, ".")
        signed.append((sign, key, row))
        previous = key
    return signed


def with_parts(title: str, rows_of: RowsOf, text_of: Callable[[Row], str] = Row.text) -> str:
    """Complete edition. Series 4, Stage works. Volume 7, The miller"""
    for sign, key, row in signed_elements(rows_of):
        if key in PARTS:
            title = followed_by(title, sign, text_of(row))
    return title


def followed_by(text: str, sign: str, addition: str) -> str:
    if not (text and addition):
        return text or addition
    if sign == "." and text.endswith((".", "…")):
        return f"{text} {addition}"
    return f"{text}{sign} {addition}"


def keep_order(elements: list[Element]) -> None:
    """Numbers the rows, unless they would always come in this order anyway."""
    for _key, row in elements:
        row.pop("position", None)
    if not (is_usual(elements, subtitles_first=True) and is_usual(elements, subtitles_first=False)):
        for position, (_key, row) in enumerate(elements, 1):
            row["position"] = str(position)


def is_usual(elements: list[Element], *, subtitles_first: bool) -> bool:
    return elements == _in_usual_order(lambda wanted: [row for key, row in elements if key == wanted], subtitles_first)


def numbered_elements(rows_of: RowsOf) -> Values:
    """For RDF, which has no order of its own: every row with a position, if any could be mistaken."""
    if not any(map(rows_of, AFTER_MAIN_TITLE)):
        return {}
    elements = title_elements(rows_of)
    repeats = len({key for key, _row in elements}) < len(elements)
    if not (repeats or any("position" in row for _key, row in elements)):
        return {}
    numbered: Values = {}
    for position, (key, row) in enumerate(elements, 1):
        numbered.setdefault(key, []).append(Row(row, position=str(position)))
    return numbered


def _in_usual_order(rows_of: RowsOf, subtitles_first: bool) -> list[Element]:
    numbers, names, parallels, subtitles = ([(key, row) for row in rows_of(key)] for key in AFTER_MAIN_TITLE)
    if len(numbers) == len(names):
        parts = [element for pair in zip(numbers, names, strict=True) for element in pair]
    else:
        parts = numbers + names
    # Where a parallel title brings its own subtitle, each subtitle follows the title in its language.
    if subtitles_first or any(" : " in row.text() for _key, row in parallels):
        return parts + subtitles + parallels
    return parts + parallels + subtitles


def _position(element: Element) -> int:
    text = element[1].text("position")
    return int(text) if text.isdecimal() and len(text) < 6 else _LAST

"""A title that is given in several languages or scripts."""

import unicodedata

from catalog.formats.bibframe.reading.graph import Thing
from catalog.schema.description import Row


def title_forms(title: Thing) -> list[Row]:
    """A row for each language. LC gives a title in its own script a language, and its romanised form none."""
    texts = title.all("bf:mainTitle") or title.all("rdfs:label") or [title]
    rows: list[Row] = []
    for text in sorted(texts, key=lambda one: bool(one.language)):
        if any(row.text() == text.label for row in rows):
            continue
        twin = next((row for row in rows if _is_same_in_other_script(row, text)), None)
        if twin is None:
            rows.append(Row(text=text.label, language=text.language))
        elif _is_latin(text.label):
            twin.update(text=text.label, language=text.language, original_script=twin.text())
        else:
            twin["original_script"] = text.label
    return rows


def _is_same_in_other_script(row: Row, text: Thing) -> bool:
    if "original_script" in row or _is_latin(row.text()) == _is_latin(text.label):
        return False
    ours, theirs = (tag.lower().partition("-")[0] for tag in (row.text("language"), text.language))
    if _is_latin(row.text()):
        return ours in ("", theirs)
    return ours == theirs or "-latn" in text.language.lower()


def _is_latin(text: str) -> bool:
    """Romanisation also uses modifier letters, such as the prime for a soft sign."""
    return all(unicodedata.name(letter, "").startswith(("LATIN", "MODIFIER")) for letter in text if letter.isalpha())

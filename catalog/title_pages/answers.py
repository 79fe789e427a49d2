"""The plain questions that a title page leaves open, and the values that their answers give."""

from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.editor.assist.new_record import NewRecord
from catalog.editor.autosave import in_words
from catalog.errors import PartbookError
from catalog.music.text import clean
from catalog.schema.description import Row, Values
from catalog.schema.music_rows import term_row
from catalog.schema.profile import Usage

LONGEST_ANSWER = 200
_OF_THE_COPY = ("barcode", "shelf_mark")


class Answers:
    def __init__(self, data: QueryDict, new_record: NewRecord) -> None:
        self._data, self._new_record = data, new_record

    def of_the_copy(self) -> list[str]:
        return [key for key in _OF_THE_COPY if self._is_used(key)]

    def of_the_edition(self) -> list[str]:
        ticked = self._new_record.ticked
        imprint = {part for offer in ticked if offer.spec.key == "publication" for part in offer.row}
        is_dated = "date" in imprint or any(offer.spec.key == "copyright_date" for offer in ticked)
        asked = ["pages", "parts"] if self._is_used("extent") else []
        if self._is_used("publication") and "text" not in imprint:
            asked.append("publisher")
        if self._is_used("publication") and not is_dated:
            asked.append("year")
        return asked

    def copy_values(self) -> Values:
        return {key: [Row(text=self._typed(key))] for key in self.of_the_copy() if self._typed(key)}

    def edition_values(self) -> Values:
        values: Values = {}
        asked, imprint = self.of_the_edition(), Row()
        for name, part in (("publisher", "text"), ("year", "date")):
            if name in asked and self._typed(name):
                imprint[part] = self._typed(name)
        if imprint:
            values["publication"] = [imprint]
        if "pages" in asked and (extent := self._extent()):
            values["extent"] = [Row(text=extent)]
        return values

    def _extent(self) -> str:
        pages, parts = self._count("pages"), self._count("parts")
        pieces = []
        if pages:
            wording = ngettext("1 %(score)s (%(count)s page)", "1 %(score)s (%(count)s pages)", pages)
            pieces.append(wording % {"score": self._kind_of_score(has_parts=bool(parts)), "count": pages})
        if parts:
            pieces.append(ngettext("%(count)s part", "%(count)s parts", parts) % {"count": parts})
        return " + ".join(pieces)

    def _kind_of_score(self, has_parts: bool) -> str:
        rows = [offer.row for offer in self._new_record.accepted if offer.spec.key == "music_format"]
        if has_parts or len(rows) > 1:
            rows = [row for row in rows if row.text("term") != "part"]
        return in_words(self._new_record.profile["music_format"], rows or [term_row("music_format", "score")])[0]

    def _count(self, name: str) -> int:
        text = self._typed(name) or "0"
        if not (text.isascii() and text.isdigit()):
            raise PartbookError(_("Give the pages and the parts in figures, such as 36."))
        return int(text)

    def _typed(self, name: str) -> str:
        return clean(str(self._data.get(name, "")))[:LONGEST_ANSWER]

    def _is_used(self, key: str) -> bool:
        return self._new_record.profile[key].usage != Usage.HIDDEN

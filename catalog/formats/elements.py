"""What short descriptions and citations take from a record."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

from catalog.formats.outgoing import Outgoing
from catalog.formats.personal_names import split_name, suffix_of
from catalog.music.text import clean
from catalog.schema.credits import CREATORS, doubt_of, role_code
from catalog.schema.description import Description, Ref, Row
from catalog.schema.imprints import has_unread_words, imprints_of, span_of
from catalog.schema.kinds import CONTENT_CLASSES
from catalog.schema.readers import STANDARD_NUMBERS
from catalog.schema.titles import with_parts

_CONTRIBUTOR = "ctb"
_ONE_YEAR = re.compile(r"\d{4}(?:-[\dX]{2}){0,2}[?~%]?")


@dataclass(frozen=True)
class Credit:
    agent: Ref
    # A MARC relator code, or nothing.
    role: str
    heading: str
    # The words that cast doubt on it, if any do.
    doubt: str = ""
    # The role, where it is only words.
    unread_role: str = ""

    @property
    def is_person(self) -> bool:
        return self.agent.type in ("", "Agent", "Person")

    @property
    def name(self) -> str:
        """Surname first, without dates and titles."""
        if not self.forenames:
            return f"{self.surname} {self.suffix}".strip()
        return ", ".join(filter(None, (self.surname, self.forenames, self.suffix)))

    @property
    def in_direct_order(self) -> str:
        return " ".join(filter(None, (self.forenames, self.surname, self.suffix)))

    @property
    def surname(self) -> str:
        return self._parts[0]

    @property
    def forenames(self) -> str:
        return self._parts[1]

    @property
    def suffix(self) -> str:
        return suffix_of(self.heading) if self.is_person else ""

    @property
    def with_doubt(self) -> str:
        return f"{self.name} ({self.doubt})"

    @property
    def initials(self) -> list[str]:
        """Jean-Philippe gives J.-P. A particle such as "van" has none."""
        names = [name for name in re.findall(r"[^\s.]+(?:\.-[^\s.]+)*", self.forenames) if not name[0].islower()]
        return ["-".join(f"{piece[0]}." for piece in name.split("-") if piece) for name in names]

    @property
    def _parts(self) -> tuple[str, str]:
        return split_name(self.heading) if self.is_person else (self.heading, "")


class Elements:
    """A Work and its edition, read as one. Every text is one line, and in its own script where the record has that."""

    def __init__(self, record: Outgoing) -> None:
        self.work, self.edition = record.work, record.instance
        self.own: Description = record.instance or record.work
        self._levels = [one for one in (record.work, record.instance) if one]

    def rows(self, key: str) -> list[Row]:
        return [row for one in self._levels for row in one.rows(key)]

    def texts(self, key: str, part: str = "text") -> list[str]:
        return list(dict.fromkeys(filter(None, (clean(row.text(part)) for row in self.rows(key)))))

    def printed(self, key: str) -> list[str]:
        """Of the edition alone, if there is one."""
        return list(filter(None, map(as_printed, self.own.rows(key))))

    @property
    def main_title(self) -> str:
        keys = ("main_title", "preferred_title", "collective_title", "variant_title", "parallel_title")
        for wanted in (keys[:2], keys[2:]):
            rows = [row for one in reversed(self._levels) for key in wanted for row in one.rows(key)]
            if title := next(filter(None, map(as_printed, rows)), ""):
                return title
        return ""

    @property
    def title(self) -> str:
        """With the numbers and the names of its parts."""
        return with_parts(self.main_title, self.own.rows, as_printed)

    @property
    def full_title(self) -> str:
        return ": ".join(filter(None, [self.title, *self.printed("subtitle")]))

    @property
    def material(self) -> str:
        """Empty for notated music."""
        return next((name for name in self.texts("material") if name in CONTENT_CLASSES), "")

    @property
    def credits(self) -> list[Credit]:
        """A Work's first name or main entry is its creator, if no role says more than that it took part."""
        found = []
        for row in self.rows("contribution"):
            if agent := row.ref("agent"):
                heading = clean(row.text("original_script") or agent.label)
                code = role_code(row)
                unread = "" if code else clean(row.text("role"))
                found.append(Credit(agent, code, heading, clean(doubt_of(row)), unread))
        first = next(iter(self.work.rows("contribution")), Row())
        is_unsaid = "role" not in first or ("primary" in first and role_code(first) == _CONTRIBUTOR)
        if "agent" in first and is_unsaid and not any(one.role in CREATORS for one in found):
            found[0] = replace(found[0], role="cre")
        return [one for one in dict.fromkeys(found) if one.heading]

    def credited(self, roles: Collection[str]) -> list[Credit]:
        """Only those who are not in doubt."""
        return list({one.heading: one for one in self.credits if one.role in roles and not one.doubt}.values())

    @property
    def doubtful(self) -> list[Credit]:
        return list({one.heading: one for one in self.credits if one.doubt}.values())

    @property
    def creators(self) -> list[Credit]:
        """An author beside a composer wrote only the words."""
        return self.credited(["cmp"]) or self.credited(CREATORS)

    @property
    def imprint(self) -> tuple[str, str, str]:
        """The first statement of publication, or a manuscript's of production."""
        return imprint_of(next(iter(imprints_of(self.own)), Row()))

    @property
    def year(self) -> str:
        """Only where the date names one year: [17--] and 1933-1936 do not."""
        _printed, edtf = self._date
        return edtf[:4].lstrip("0") if _ONE_YEAR.fullmatch(edtf) else ""

    @property
    def inexact_date(self) -> str:
        """As printed, where the year is missing or says less than that, as of ca. 1900."""
        printed, edtf = self._date
        return "" if self.year and edtf[-1] not in "?~%" else printed

    @cached_property
    def _date(self) -> tuple[str, str]:
        """As printed, and in EDTF: the first that can be read, or else the first that there is."""
        rows = [*imprints_of(self.own), *(Row(date=text) for text in self.texts("copyright_date"))]
        unread = ""
        for row in rows:
            span = None if has_unread_words(row) else span_of(row)
            if span and span.edtf:
                return clean(row.text("date")), span.edtf
            if span is None:
                unread = unread or clean(row.text("date"))
        return unread, ""

    def valid_numbers(self, key: str) -> list[str]:
        return [one.value for one in map(STANDARD_NUMBERS[key], self.texts(key)) if one and one.valid]


def as_printed(row: Row) -> str:
    return clean(row.text("original_script") or row.text())


def imprint_of(row: Row) -> tuple[str, str, str]:
    """Its place, name and date. The controlled place is usually a country, so it cannot stand in for the town."""
    place, name = row.text("place_text"), row.text()
    if script := row.text("original_script"):
        first, colon, rest = script.partition(" : ")
        place, name = (first, rest) if colon else (place, script) if name else (script, "")
    return clean(place), clean(name), clean(row.text("date"))


def with_stop(text: str) -> str:
    """An abbreviation's point serves as the full stop too."""
    return text if text.endswith((".", "…")) else f"{text}."

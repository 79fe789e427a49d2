"""A MARC record in the making, and what all its fields have in common: links, sources and punctuation."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import trim
from catalog.formats.marc21.provenance import provenance_of
from catalog.schema.description import Description, Ref, Row
from catalog.schema.profile import Profile

Subfields = list[tuple[str, str]]

LC_LISTS = "http://id.loc.gov/vocabulary/"
# MARC's code for each vocabulary, for subfield 2.
_SOURCES = {
    "http://id.loc.gov/authorities/subjects/": "lcsh",
    "http://id.loc.gov/authorities/genreForms/": "lcgft",
    "http://id.loc.gov/authorities/performanceMediums/": "lcmpt",
    f"{LC_LISTS}contentTypes/": "rdacontent",
    f"{LC_LISTS}carriers/": "rdacarrier",
    f"{LC_LISTS}maudience/": "marctarget",
    f"{LC_LISTS}marcmuscomp/": "marcmuscomp",
    "http://vocab.getty.edu/tgn/": "tgn",
    "https://sws.geonames.org/": "geonames",
    "http://vocabularies.unesco.org/thesaurus/": "unescot",
    "terms/": "local",
}
_MOST_LINKED = 99


@dataclass
class Draft:
    work: Description
    instance: Description | None
    items: list[Description]
    profile: Profile
    base_url: str
    fields: list[Field] = field(default_factory=list)
    # The fields taken over from a source, so that a second source does not repeat them.
    carried: set[tuple[object, ...]] = field(default_factory=set)
    # A source's names and uniform titles, by their labels.
    headings: dict[str, Field] = field(default_factory=dict)
    _linked: int = 0

    def __post_init__(self) -> None:
        self._rows: dict[str, list[Row]] = {}
        for one in filter(None, (self.work, self.instance)):
            for key, rows in one.values.items():
                if key in self.profile.fields:
                    above = self._rows.get(key, [])
                    self._rows[key] = above + [row for row in self.profile[key].filled(rows) if row not in above]

    def rows(self, key: str) -> list[Row]:
        """The Work's and then the edition's, since MARC does not tell them apart."""
        return self._rows.get(key, [])

    def take(self, key: str, row: Row) -> None:
        """The row is written, and needs no other field."""
        self._rows[key].remove(row)

    def is_of_work(self, key: str, row: Row) -> bool:
        return row in self.work.rows(key)

    def texts(self, key: str, part: str = "text") -> list[str]:
        return [text for row in self.rows(key) if (text := row.text(part))]

    def terms(self, key: str) -> list[Ref]:
        return [ref for row in self.rows(key) if (ref := row.ref())]

    def add(
        self, tag: str, indicators: str, subfields: Subfields, in_script: Subfields | None = None, script: str = ""
    ) -> None:
        """Empty subfields are left out. `in_script` is the same field in its own script, which becomes an 880."""
        subfields = [subfield for subfield in subfields if subfield[1]]
        in_script = [subfield for subfield in in_script or () if subfield[1]]
        if subfields and in_script:
            self._linked += 1
            # An 880 numbered 00 stands by itself.
            number = self._linked if self._linked <= _MOST_LINKED else 0
            self.fields.append(Field("880", indicators, [("6", f"{tag}-{number:02}{script}"), *in_script]))
            subfields = [("6", f"880-{number:02}"), *subfields] if number else subfields
        if subfields:
            self.fields.append(Field(tag, indicators, subfields))

    def add_texts(self, key: str, tag: str, indicators: str = "  ", code: str = "a") -> None:
        for row in self.rows(key):
            self.add(tag, indicators, [(code, row.text())], [(code, row.text("original_script"))])

    def add_terms(self, key: str, tag: str, indicators: str = "  ", code: str = "a") -> None:
        for row in self.rows(key):
            if ref := row.ref():
                subfields = [(code, ref.label), ("0", link(ref)), ("2", source(ref)), provenance_of([row])]
                self.add(tag, indicators, subfields)


def link(ref: Ref | None) -> str:
    """Only an outside URI. The library's own names and terms go by their labels."""
    return ref.uri if ref and not ref.is_own else ""


def source(ref: Ref) -> str:
    return next((code for prefix, code in _SOURCES.items() if ref.uri.startswith(prefix)), "")


def lc_code(ref: Ref | None, lc_list: str) -> str:
    """The term's code, if it is from that list of LC's."""
    prefix = f"{LC_LISTS}{lc_list}/"
    return ref.uri.removeprefix(prefix) if ref and ref.uri.startswith(prefix) else ""


def punctuated(elements: Iterable[tuple[str, str, str]], end: str = "") -> Subfields:
    """Each element is the ISBD mark that precedes it, its code and its text. An element with no code runs on."""
    subfields: Subfields = []
    for mark, code, text in elements:
        if not text:
            continue
        if subfields:
            last_code, last = subfields.pop()
            last = _with_stop(last, ".?!") if mark == "." else last + mark
            if not code:
                subfields.append((last_code, f"{last} {text}"))
                continue
            subfields.append((last_code, last))
        subfields.append((code or "a", text))
    if subfields and end:
        subfields[-1] = subfields[-1][0], _with_stop(subfields[-1][1], end)
    return subfields


def _with_stop(text: str, unless_after: str) -> str:
    """A final stop is left off where a reader would take it for an abbreviation's."""
    return text if text[-1] in unless_after or trim(f"{text}.") != text else f"{text}."

"""OCLC's author/title key, the usual way to group records. It is here to be compared with."""

from catalog.formats.incoming import Source
from catalog.formats.marc.flavours import MARC_21, UNIMARC
from catalog.formats.marc.record import NON_FILING_END, Record
from catalog.formats.marc.sources import record_of
from catalog.music.text import fold
from catalog.schema.description import Description
from catalog.schema.kinds import CONTENT_CLASSES
from catalog.schema.wording import title_of

# The main entries, then the other authors; each with the subfields that are part of the name.
_AUTHORS = {
    MARC_21: dict.fromkeys(["100", "110", "111", "700", "710", "711"], "abcdq"),
    UNIMARC: dict.fromkeys(["700", "710", "720", "701", "711", "721"], "abcdf"),
}
_TITLES = {
    MARC_21: dict.fromkeys(["130", "240"], "admnpr") | dict.fromkeys(["242", "245", "246", "247"], "anp"),
    UNIMARC: {"500": "ahirsu", "454": "t"} | dict.fromkeys(["541", "200", "517", "520"], "ahi"),
}
# Which indicator counts the characters of an initial article.
_NON_FILING = {"130": 0, "240": 1, "242": 1, "245": 1}
_MATERIALS = {"c": "music", "d": "music", "a": "text", "b": "text", "t": "text", "e": "map", "f": "map"}


def oclc_key(source: Source, above: list[Description]) -> str:
    """`above` is the Work and its edition, which stand in for the fields of a record that is not MARC."""
    if source.format in _TITLES:
        record = record_of(source)
        author, title = _first(record, _AUTHORS[source.format]), _first(record, _TITLES[source.format])
        material = _MATERIALS.get(record.leader[6], record.leader[6])
    else:
        work = above[0]
        author, title = work.first("contribution", "agent"), next(filter(None, map(title_of, above)), "")
        material = next((text for text in work.texts("material") if text in CONTENT_CLASSES), "music")
    return " / ".join(map(fold, (author, title, material)))


def _first(record: Record, codes_by_tag: dict[str, str]) -> str:
    for tag, codes in codes_by_tag.items():
        if (field := record.first(tag)) and (text := " ".join(text for code, text in field.subfields if code in codes)):
            skipped = field.indicators[_NON_FILING[tag]] if tag in _NON_FILING else ""
            if skipped.isdecimal():
                return text[int(skipped) :]
            article, *rest = text.replace("|", NON_FILING_END).split(NON_FILING_END, 1)
            return rest[0] if rest and len(article) < 8 else text
    return ""

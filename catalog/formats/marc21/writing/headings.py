"""Names, preferred titles, subjects and links to other records."""

import re

from catalog.formats.marc21.provenance import provenance_of
from catalog.formats.marc21.writing.draft import Draft, Subfields, lc_code, link, punctuated, source
from catalog.music.forms import find_form
from catalog.music.keys import parse_key
from catalog.music.numbers import read_opus, read_serial, read_thematic
from catalog.schema.credits import main_entry
from catalog.schema.description import Ref, Row
from catalog.schema.readers import usual_form

_LC_AGENTS, _LC_NAMES = "http://id.loc.gov/rwo/agents/", "http://id.loc.gov/authorities/names/"
_DATES = re.compile(r"(.+?), ((?:(?:approximately|active|ca\.|b\.|d\.|fl\.) )*-?\d{2,4}(?!\d)[^,]*)")
_FULLER_FORM = re.compile(r"(.+, .*\.) (\([^()]+\))")
# For each link: the words that name it, its tag between editions, and whether that tag says as much by itself.
_LINKS = {
    "part_of": ("Contained in", "773", True),
    "has_part": ("Container of", "774", True),
    "other_edition": ("Other edition", "775", True),
    "preceded_by": ("Preceded by", "780", True),
    "succeeded_by": ("Succeeded by", "785", True),
    "arrangement_of": ("Arrangement of", "787", False),
    "original_version_of": ("Arranged as", "787", False),
    "related": ("", "787", True),
}
_RELATIONS = {
    "accompanies": "Accompanies",
    "accompaniedBy": "Accompanied by",
    "derivativeOf": "Based on",
    "hasDerivative": "Derivative",
}


def add_names(draft: Draft) -> bool:
    """Says whether one of them became the main entry."""
    rows = draft.rows("contribution")
    main = main_entry(draft.work.rows("contribution"))
    for row in rows:
        _add_name(draft, "1" if row is main else "7", row)
    for item in draft.items:
        for row in item.rows("contribution"):
            _add_name(draft, "7", row, item.first("barcode") or item.first("shelf_mark"))
    return main is not None


def _add_name(draft: Draft, block: str, row: Row, copy: str = "") -> None:
    if not (agent := row.ref("agent")):
        return
    role = row.ref("role")
    tag, indicators = _name_tag(agent)

    def heading(label: str) -> Subfields:
        elements = _as_in_source(draft, label, tag) or _name_elements(label, tag)
        # Only a person's heading has a subfield for an attribution. In any other it reads as one more role.
        in_words = "j" if tag == "11" else "e"
        for code, text in (("j" if tag == "00" else in_words, row.text("attribution")), (in_words, row.text("role"))):
            if text:
                # An open date takes no comma.
                elements.append(("" if elements[-1][2].endswith("-") else ",", code, text))
        return punctuated(elements, end=".?!-)")

    links = [("4", lc_code(role, "relators") or link(role)), *_name_links(agent)]
    in_script = heading(row.text("original_script")) if "original_script" in row else None
    draft.add(block + tag, indicators, [("3", copy), *heading(agent.label), *links], in_script)


def _as_in_source(draft: Draft, label: str, *tag_endings: str) -> list[tuple[str, str, str]]:
    known = draft.headings.get(label)
    return [("", code, text) for code, text in known.subfields] if known and known.tag[1:] in tag_endings else []


def _name_tag(agent: Ref) -> tuple[str, str]:
    if agent.type in ("Organization", "Meeting"):
        return "10" if agent.type == "Organization" else "11", "2 "
    surname_first = "," in _name_elements(agent.label, "00")[0][2]
    return "00", "3 " if agent.type == "Family" else "1 " if surname_first else "0 "


def _name_elements(label: str, tag: str) -> list[tuple[str, str, str]]:
    if tag != "00":
        return [("", "a", label)]
    name, dates = found.groups() if (found := _DATES.fullmatch(label)) else (label, "")
    name, fuller = found.groups() if (found := _FULLER_FORM.fullmatch(name)) else (name, "")
    return [("", "a", name), *(one for one in (("", "q", fuller), (",", "d", dates)) if one[2])]


def _name_links(agent: Ref) -> Subfields:
    """Subfield 0 is for the authority record, and 1 for the person."""
    uri = link(agent) or link(agent.close_match)
    return [("0", uri.replace(_LC_AGENTS, _LC_NAMES)), ("1", uri if uri.startswith(_LC_AGENTS) else "")]


def add_preferred_titles(draft: Draft, has_main_name: bool) -> bool:
    """Says whether the Work's became the main entry."""
    # One that an import only copied from the title page is not recorded.
    rows = [
        row
        for row in draft.rows("preferred_title")
        if "text" in row and (not row.is_derived or "link" in row or row.text() not in draft.texts("main_title"))
    ]
    for place, row in enumerate(rows):
        skipped = non_filing(row)
        tag, indicators = ("730", f"{skipped} ") if place else ("240", f"1{skipped}")
        if not (place or has_main_name):
            tag, indicators = "130", f"{skipped} "
        title = punctuated(_as_in_source(draft, row.text(), "30", "40")) or _title_subfields(row.text())
        subfields = [*title, ("0", link(row.ref("link")))]
        draft.add(tag, indicators, subfields, [("a", row.text("original_script"))])
    return bool(rows) and not has_main_name


def non_filing(row: Row) -> str:
    count = row.text("non_filing")
    return count if re.fullmatch("[0-9]", count) else "0"


def _title_subfields(title: str) -> Subfields:
    """Joined by spaces, they are the title again."""
    ending: Subfields = []
    for code, mark, words in (("o", ";", "arranged"), ("o", ";", "arr."), ("k", ".", "Selections")):
        if found := re.fullmatch(rf"(.+\{mark}) ({re.escape(words)};?)", title):
            title, ending = found[1], [(code, found[2]), *ending]
    head, *pieces = re.split(r"(?<=,) ", title)
    is_form = bool(pieces) and find_form(head.removesuffix(",")) is not None
    subfields = [("a", head)]
    for piece in pieces:
        last_code, last = subfields[-1]
        code = _title_code(piece.rstrip(",.;")) or ("m" if is_form and last_code == "a" else last_code)
        if code == last_code or last_code == "r":
            subfields[-1] = last_code, f"{last} {piece}"
        else:
            subfields.append((code, piece))
    return subfields + ending


def _title_code(piece: str) -> str:
    if re.search(r"\d", piece):
        return (
            "n" if not piece[0].isdigit() and (read_serial(piece) or read_opus(piece) or read_thematic(piece)) else ""
        )
    return "r" if piece.endswith(("major", "minor")) and parse_key(piece) else ""


def add_subjects(draft: Draft) -> None:
    for key, tag in (("subject", "650"), ("genre", "655")):
        for row in draft.rows(key):
            if ref := row.ref():
                code = "" if ref.is_own and key == "subject" else source(ref)
                thesaurus = "0" if code == "lcsh" else "7" if code else "4"
                subfields = [*_subdivided(ref.label), ("0", link(ref)), ("2", code if thesaurus == "7" else "")]
                subfields.append(provenance_of([row]))
                draft.add(tag, f" {thesaurus}", subfields, _subdivided(row.text("original_script")))
    for place, text in enumerate(draft.texts("temporal_coverage")):
        years = usual_form("date", text).split("/")
        # Field 045 does not repeat.
        if not place and len(years) < 3 and all(re.fullmatch("[0-9]{4}", year) for year in years):
            draft.add("045", "2 " if years[1:] else "0 ", [("b", f"d{year}") for year in years])
        else:
            draft.add("648", " 4", [("a", text)])


def _subdivided(heading: str) -> Subfields:
    """A label does not say what sort each subdivision is, so all but the dates are general ones."""
    first, *others = re.split(r"(?<=[^\s-])--(?=[^\s-])", heading)
    elements = [("", "a", first), *(("", "y" if re.match(r"\d\d", text) else "x", text) for text in others)]
    return punctuated(elements, end=".?!-)")


def add_links(draft: Draft) -> None:
    """A Work's links are added entries, and an edition's are linking entries."""
    for key, (words, tag, is_implied) in _LINKS.items():
        for row in draft.rows(key):
            target, relation = row.ref("target") or Ref(""), _RELATIONS.get(row.text("relation"), "")
            uri = draft.base_url + target.uri if target.is_record else link(target)
            said = f"{relation or words}:" if relation or words else ""
            if draft.is_of_work(key, row) and target.label:
                _add_work(draft, row, [("i", said)], "2" if key == "has_part" else " ", uri)
                continue
            said = said if relation or not is_implied else ""
            creator, title = _creator_and_title(row)
            subfields = [("i", said), *punctuated([("", "a", creator), (".", "t", title)]), ("o", row.text("plate"))]
            subfields += [("w", target.uri.partition("/")[2] if target.is_record else ""), ("1", uri)]
            second = "0" if tag in ("780", "785") else "8" if said else " "
            draft.add(tag, f"0{second}", subfields, [("t", row.text("original_script"))])


def _creator_and_title(row: Row) -> tuple[str, str]:
    creator, label = row.text("creator"), row.text("target")
    title = label.removeprefix(creator).removeprefix(".").lstrip() if creator and label.startswith(creator) else ""
    return (creator, title) if title else ("", label)


def _add_work(draft: Draft, row: Row, said: Subfields, second: str, uri: str) -> None:
    creator, title = _creator_and_title(row)
    (_code, head), *rest = _title_subfields(title)
    rest += [("0", uri), provenance_of([row])]
    in_script = [*said, ("t" if creator else "a", row.text("original_script"))] if "original_script" in row else None
    if not creator:
        draft.add("730", f"0{second}", [*said, ("a", head), *rest], in_script)
        return
    agents = (one.ref("agent") for one in draft.rows("contribution"))
    tag, indicators = _name_tag(next((one for one in agents if one and one.label == creator), Ref(creator)))
    name = punctuated(_name_elements(creator, tag), end=".?!-")
    draft.add(f"7{tag}", indicators[0] + second, [*said, *name, ("t", head), *rest], in_script)

"""Rules and readers that MARC 21 and UNIMARC share, for any kind of material."""

import re
from collections.abc import Mapping

from catalog.formats.marc.draft import Draft, Rule, Stage
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import joined, texts, transcribed, trim
from catalog.music.standard_numbers import read_isbn, read_ismn
from catalog.schema.credits import doubt_of, main_entry, mark_main_entry, role_code, with_shared_doubt
from catalog.schema.description import Ref, Row
from catalog.schema.readers import read_url

CONTRIBUTIONS = "work.contribution instance.contribution item.contribution"
COPY_NOTES = "instance.note item.note"
CONTENTS = "instance.contents instance.contents_completeness"
STANDARD_NUMBERS = "instance.isbn instance.ismn"
# Any other role belongs to the Work.
_EDITION_ROLES = "pbl prt egr ltg mcp scr dst mfr bsl cov cph win wpr aui aft ill pop ppm tyg bkd"
_COPY_ROLES = "fmo dnr own ann ato ins bnd dpt cur sgn"
_ROLE_LEVELS = {
    code: level for level, codes in (("instance", _EDITION_ROLES), ("item", _COPY_ROLES)) for code in codes.split()
}
_NO_LANGUAGE = ("und", "|||", "xxx")


def each(tags: str, name: str, codes: str, target: str) -> Rule:
    """Each of the subfields is a value."""

    def read(draft: Draft, field: Field) -> None:
        for text in texts(field, codes):
            draft.add_text(target, transcribed(text))

    return Rule(tags, name, read, {codes: target})


def whole(tags: str, name: str, codes: str, target: str, *, is_prose: bool = False) -> Rule:
    """The subfields together are one value."""

    def read(draft: Draft, field: Field) -> None:
        text = joined(field, codes)
        draft.add_text(target, text if is_prose else transcribed(text))

    return Rule(tags, name, read, {codes: target})


def note(tags: str, name: str, codes: str = "a", kind: str = "", level: str = "instance") -> Rule:
    """`kind` is a code from LC's list of note types."""

    def read(draft: Draft, field: Field) -> None:
        if text := joined(field, codes):
            row = Row(text=text)
            if kind and (term := draft.coded("note_type", "mnotetype", kind)):
                row["type"] = term
            if level == "item" or (len(field.subfields) > 1 and field.first("5")):
                draft.add_to_copy("note", row, field.first("5"))
            else:
                draft.add(f"{level}.note", row)

    return Rule(tags, name, read, {codes + "5": COPY_NOTES if level != "work" else f"work.note {COPY_NOTES}"})


def identifier(tags: str, name: str, scheme: str, level: str = "instance") -> Rule:
    def read(draft: Draft, field: Field) -> None:
        term = draft.coded("identifier_scheme", "identifiers", scheme) if scheme else None
        draft.add_text(f"{level}.identifier", trim(field.first("a")), scheme=term)

    return Rule(tags, name, read, {"a": f"{level}.identifier"})


def publisher_numbers(tags: str, kinds: Mapping[str, str]) -> Rule:
    """The first indicator says which kind of number it is."""

    def read(draft: Draft, field: Field) -> None:
        target = kinds.get(field.indicators[0], "instance.publisher_number")
        for text in texts(field, "a"):
            draft.add_text(target, text.rstrip(" ,:;"), assigner=trim(field.first("b")))

    return Rule(tags, "Publisher's number", read, {"ab": " ".join([*kinds.values(), "instance.publisher_number"])})


def add_standard_numbers(draft: Draft, field: Field, usual: str, qualifiers: str) -> None:
    """An ISMN is often found in the ISBN's field."""
    qualifier = " ; ".join(trim(text).strip("()") for text in texts(field, qualifiers))
    for code, text in field.subfields:
        if code in "az" and (text := trim(text)):
            key = "ismn" if read_ismn(text) else usual
            number = read_ismn(text) if key == "ismn" else read_isbn(text)
            # Another edition's number is sound in itself, and must not be taken for this one's.
            if code == "a" or not (number and number.valid):
                text = f"{text} ({qualifier})" if qualifier and "(" not in text else text
                draft.add_text(f"instance.{key}", text, as_printed="yes" if code == "z" else "")


def add_contribution(draft: Draft, agent: Ref, roles: list[Ref], copy: str = "", attribution: str = "") -> None:
    rows = [Row(agent=agent, role=role) for role in dict.fromkeys(roles)] or [Row(agent=agent)]
    for row in with_shared_doubt(rows):
        if attribution:
            row["attribution"] = attribution
        level = _ROLE_LEVELS.get(role_code(row), "item" if copy else "work")
        if level == "item":
            draft.add_to_copy("contribution", row, copy)
        else:
            draft.add(f"{level}.contribution", row)


def add_creator(draft: Draft, agent: Ref, roles: list[Ref], attribution: str = "") -> None:
    """Older records leave the role of the main entry unsaid."""
    if not (roles or draft.is_own):
        roles = [role_named(draft, _unsaid_role(draft, agent, attribution))]
    add_contribution(draft, agent, roles, attribution=attribution)
    rows = [row for target, row in draft.made if target == "work.contribution"]
    if rows:
        mark_main_entry(draft.rows["work.contribution"], main_entry(rows) or rows[0])
    if not any(map(doubt_of, rows)):
        draft.creator = draft.creator or agent.label


def _unsaid_role(draft: Draft, agent: Ref, attribution: str) -> str:
    if attribution and doubt_of(Row(attribution=attribution)):
        return "att"
    if agent.type != "Person":
        return "cre"
    kind = draft.record.leader[6]
    return "cmp" if kind in "cd" else "aut" if kind in "abt" else "cre"


def role_named(draft: Draft, text: str) -> Ref:
    """By its URI, code or name, which RDA may qualify: composer (expression)."""
    if text.startswith("http"):
        uri = read_url(text.replace("https://id.loc.gov", "http://id.loc.gov")) or ""
        return draft.find_term("role", uri) or Ref(text.rpartition("/")[2] or text, uri)
    text = text.rstrip(" .,;")
    found = draft.find_term("role", text) or draft.find_term("role", text.partition(" (")[0])
    return found or draft.coded("role", "relators", text) or Ref(text)


def add_languages(draft: Draft, target: str, codes: str) -> None:
    """Older records run their codes together: engfreger."""
    codes = codes.strip().lower()
    for code in re.findall("...", codes) if len(codes) > 3 and not len(codes) % 3 else [codes]:
        if code.isalpha() and code not in _NO_LANGUAGE:
            draft.add_term(target, draft.coded("language", "languages", code) or draft.named("language", code))
        elif code.strip(" |") and code not in _NO_LANGUAGE:
            draft.pass_over("", code)


def add_contents_entries(draft: Draft, entries: list[str], completeness: str) -> None:
    """If one of several notes leaves pieces out, so does the whole list."""
    entries = [entry for entry in entries if entry]
    draft.add_all("instance.contents", entries)
    if entries and "instance.contents_completeness" not in draft.rows:
        draft.add_text("instance.contents_completeness", completeness)


def add_duration(draft: Draft, field: Field) -> None:
    for text in texts(field, "a"):
        if re.fullmatch("[0-9]{6}", text := text.replace(" ", "0").zfill(6)) and int(text):
            hours, minutes = int(text[:2]), int(text[2:4])
            draft.add_text("work.duration", f"{hours}:{text[2:4]}:{text[4:]}" if hours else f"{minutes}:{text[4:]}")
        else:
            draft.pass_over("$a")


def add_addresses(draft: Draft, field: Field) -> None:
    for text in texts(field, "u"):
        draft.add_text("instance.electronic_location", read_url(text) or text)


def materials(kinds: Mapping[str, str], levels: Mapping[str, str]) -> Rule:
    def read(draft: Draft, field: Field) -> None:
        # An ordinary field, of any length, can have the tag LDR too.
        for name in f"{kinds.get(field.data[6:7], '')} {levels.get(field.data[7:8], '')}".split():
            draft.add("work.material", Row(text=name))

    remark = "; ".join(f"{code} {names.replace(' ', ' + ')}" for code, names in kinds.items())
    return Rule("LDR", "Kind of record", read, {"06-07": "work.material"}, Stage.FIRST, remark)

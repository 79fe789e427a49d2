"""A heading that names a work: the record's own, or that of a work which it contains or points to."""

import re
from dataclasses import dataclass

from catalog.formats.marc import headings, music
from catalog.formats.marc.draft import Draft
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import joined, punctuated, texts, trim
from catalog.schema.description import Ref, Row

_SELECTIONS = re.compile(r"select|excerpt|extra[ic]t|ausw|ausz|choix|estratt|επιλογ|αποσπ|отрыв", re.IGNORECASE)
_ARRANGED = re.compile(r"\barr(?:\b|ang)", re.IGNORECASE)


@dataclass(frozen=True)
class TitleCodes:
    """The subfields of a uniform title."""

    # Every code that is part of the title, with the sign that goes before it.
    signs: dict[str, str]
    medium: str
    number: str
    key: str
    part: str
    form: str
    arranged: str

    @property
    def targets(self) -> dict[str, str]:
        return {
            "".join(self.signs): "work.preferred_title work.variant_title",
            self.medium: "work.performers work.original_medium",
            self.number: music.NUMBERS,
            self.key: "work.key",
            self.part: "work.part_of",
            self.form: "work.genre work.arrangement_of",
            self.arranged: "work.genre work.arrangement_of work.performers",
        }


def name_and_title(name: str, title: str) -> str:
    return f"{name}{'' if name.endswith(('.', '-')) else '.'} {title}" if name and title else name or title


def add_link(draft: Draft, target: str, creator: str, title: str, uri: str = "", relation: str = "") -> None:
    """The creator also stands apart, so that each piece of an anthology keeps its own composer."""
    if label := name_and_title(creator, title):
        row = Row(target=Ref(label, uri, {"instances": "Instance", "works": "Work"}.get(uri.partition("/")[0], "")))
        if creator and title:
            row["creator"] = creator
        if relation:
            row["relation"] = relation
        draft.add(target, row)


def add_uniform_title(draft: Draft, field: Field, codes: TitleCodes, uri: str, skipped: str) -> None:
    if not (title := punctuated(field.subfields, codes.signs)):
        return
    if "work.preferred_title" in draft.rows:
        draft.add_text("work.variant_title", title)
        return
    link = Ref(name_and_title(draft.creator, title), uri) if uri else None
    draft.add_text("work.preferred_title", title, link=link, non_filing=skipped)
    if len(field.subfields) == 1 or draft.is_own:
        return
    form = joined(field, codes.form)
    arranged = field.first(codes.arranged)
    # UNIMARC records put "Extraits" where an arrangement is named.
    if _SELECTIONS.match(arranged) and not _ARRANGED.search(arranged):
        form, arranged = f"{form} {arranged}", ""
    if arranged or (form and _ARRANGED.search(form)):
        draft.is_arranged = True
        if "work.arrangement_of" not in draft.rows:
            kept = [pair for pair in field.subfields if pair[0] != codes.arranged]
            kept = [(code, text) for code, text in kept if code not in codes.form or not _ARRANGED.search(text)]
            add_link(draft, "work.arrangement_of", draft.creator, punctuated(kept, codes.signs))
    if form and _SELECTIONS.search(form) and draft.is_music:
        draft.add_term("work.genre", draft.named("genre", "Excerpts"))
    part = next((place for place, (code, _text) in enumerate(field.subfields) if code in codes.part), 0)
    if part and "work.part_of" not in draft.rows:
        add_link(draft, "work.part_of", draft.creator, punctuated(field.subfields[:part], codes.signs))
    headings.add_medium(draft, field.first("t") or field.first("a"), ", ".join(map(trim, texts(field, codes.medium))))
    headings.add_arrangement(draft, field.first(codes.arranged))
    headings.add_key(draft, field.first(codes.key))
    headings.add_numbers(draft, joined(field, codes.number, ", "))

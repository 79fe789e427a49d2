"""The coded performers of fields 128, 145 and 146. Each field is one medium."""

import re

from catalog.formats.marc import codes as marc_codes
from catalog.formats.marc import performers
from catalog.formats.marc.draft import Draft, Rule, Stage
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import texts
from catalog.formats.unimarc import codes
from catalog.formats.unimarc.works import piece_of, title_of_piece
from catalog.schema.description import Row
from catalog.schema.performers import ALTERNATIVE, Component, Medium

_ROLES = {"a": "solo", "b": "ad lib"}
_ATTACHED = {"c": "alternative", "d": "doubling"}
# Three figures, and the letter for "performers in all".
_ALL_PLAYERS = re.compile("([0-9]{3})a")


def add_older_performers(draft: Draft, field: Field) -> None:
    if not any(map(_names_performers, draft.tagged("145") + draft.tagged("146"))):
        performers.add_coded_performers(draft, field, "b", "c")


def coded_medium(tag: str, subfields: str, soloists: str, total: str, last: int) -> Rule:
    """Each subfield is a number, a performer's code and some marks, of which the one at `last` relates it to others."""

    def read(draft: Draft, field: Field) -> None:
        medium = Medium(_heading(draft, field, total))
        # Blanks have a meaning here, so the subfields are taken as they came.
        for code, text in draft.raw.subfields:
            text = text.replace("#", " ").lower().ljust(last + 1)
            if code not in subfields or not (row := _performer(draft, text)):
                continue
            if text[last] in _ATTACHED and medium.components:
                medium.components[-1].attach(_ATTACHED[text[last]], Component(row).medium, row.text("count"))
                continue
            if role := _ROLES.get(text[last]) or ("solo" if code == soloists else ""):
                row["role"] = draft.named("performer_role", role)
            medium.components.append(Component(row))
        if field.indicators[0] == "0" and _has_arrangement(draft, field):
            for one in medium.components:
                draft.add("work.original_medium", Row(term=one.medium))
            return
        if medium.has_ensemble:
            # That total takes in the ensemble's members, and ours does not.
            medium.heading.pop("total", None)
        draft.is_arranged |= field.indicators[0] == "1" and not piece_of(field)
        performers.add_medium(draft, medium)
        if medium.components and field.indicators[0] == "1":
            draft.add_term("work.genre", draft.named("genre", "Arrangements (Music)"))

    targets = {subfields + total: "work.performers work.original_medium work.genre"}
    remark = "Beside one for an arrangement, the field for the original gives the original medium"
    if tag == "146":
        remark += ". With second indicator 1, an alternative"
    return Rule(tag, "Coded medium of performance", read, targets, Stage.CODES, remark)


def _names_performers(field: Field) -> bool:
    return any(text[2:3].lower() in marc_codes.FAMILIES for text in texts(field, "bcdef"))


def _heading(draft: Draft, field: Field, total: str) -> Row:
    heading = Row()
    if field.tag == "146" and field.indicators[1] == "1":
        heading["heading"] = ALTERNATIVE
    if title := title_of_piece(draft, field):
        heading["applies_to"] = title
    for text in texts(field, total):
        if (found := _ALL_PLAYERS.fullmatch(text)) and (number := performers.count_in(found[1])):
            heading["total"] = number
    return heading


def _has_arrangement(draft: Draft, field: Field) -> bool:
    return any(other.indicators[:1] == "1" and piece_of(other) == piece_of(field) for other in draft.tagged(field.tag))


def _performer(draft: Draft, text: str) -> Row | None:
    if not (row := performers.iaml_performer(draft, text[2:5])):
        return None
    performers.with_count(row, performers.count_in(text[:2]))
    if text[2] == "c":
        # For an ensemble, the next two places are the number of its real parts.
        performers.with_parts(row, performers.count_in(text[5:7]))
    if text[2] in "co":
        return row
    if tessitura := codes.RANGES.get(text[5]):
        if term := draft.find_term("medium", f"{tessitura} {row.text('medium')}"):
            row["medium"] = term
        else:
            performers.add_remark(row, tessitura)
    if text[6] in "13468":
        row["hands"] = text[6]
    return row

"""Uniform titles, the pieces of an anthology, and links."""

import re
from dataclasses import replace
from itertools import islice

from catalog.formats.marc.draft import Draft, Rule
from catalog.formats.marc.identities import record_path
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import joined, non_filing, punctuated, texts, tidied, trim
from catalog.formats.marc.works import TitleCodes, add_link, add_uniform_title
from catalog.formats.unimarc.names import authority_uri, heading_of, kind_of
from catalog.formats.unimarc.preparing import TITLE

UNIFORM = TitleCodes(TITLE | {"t": "."}, medium="r", number="s", key="u", part="hi", form="l", arranged="w")
_UNIFORM_TAGS = ("500", "506", "576")
_PIECE = re.compile(r"[a-z]\d{2,6}")


def piece_of(field: Field) -> str:
    """The BnF ties together the fields for one piece with a mark in $9, such as a001000."""
    mark = field.first("9")
    return mark if mark and _PIECE.fullmatch(mark) else ""


def _of_piece(draft: Draft, piece: str) -> list[Field]:
    if not draft.pieces:
        for field in draft.record.fields:
            draft.pieces.setdefault(piece_of(field), []).append(field)
    return draft.pieces.get(piece, [])


def title_of_piece(draft: Draft, field: Field) -> str:
    """Of the piece that the field is about, if it is not about the whole."""
    for other in _of_piece(draft, piece) if (piece := piece_of(field)) else ():
        if other.tag == "464":
            return _title(tidied(other))
        if other.tag in _UNIFORM_TAGS:
            return trim(tidied(other).first("t") or tidied(other).first("a"))
    return ""


def _composer(draft: Draft, field: Field) -> str:
    """The piece's own, or else the record's."""
    for other in _of_piece(draft, piece) if (piece := piece_of(field)) else ():
        if other.tag in ("700", "701", "702") and "230" in (texts(other, "4") or ["230"]):
            return heading_of(tidied(other), kind_of(other))
    return draft.creator


def add_uniform(draft: Draft, field: Field) -> None:
    name = trim(field.first("a")) if field.first("t") else ""
    if name:
        field = replace(field, subfields=[pair for pair in field.subfields if pair[0] != "a"])
    uri = authority_uri(draft, field)
    rivals = (one for one in draft.tagged(field.tag) if not (piece_of(one) or _is_second_script(one)))
    if piece_of(field) or len(list(islice(rivals, 2))) > 1:
        if title := punctuated(field.subfields, UNIFORM.signs):
            add_link(draft, "work.has_part", name or _composer(draft, field), title, uri)
        return
    draft.creator = draft.creator or name
    add_uniform_title(draft, field, UNIFORM, uri, non_filing(draft.raw.first("t" if name else "a")))


def _is_second_script(field: Field) -> bool:
    return bool(field.first("6")) and field.first("7")[:2] not in ("", "ba")


def add_piece(draft: Draft, field: Field) -> None:
    """Every piece is in the contents. One with a composer of its own is a part of the Work too."""
    title = _title(field)
    if not title:
        return
    entry = " / ".join(filter(None, (title, joined(field, "fg", " ; ") or trim(field.first("a")))))
    draft.add_all("instance.contents", [entry])
    piece = piece_of(field)
    if piece and any(other.tag in _UNIFORM_TAGS for other in _of_piece(draft, piece)):
        return
    creator = trim(field.first("a") or field.first("f")) or (_composer(draft, field) if piece else "")
    if creator and (creator != draft.creator or field.first("a")):
        add_link(draft, "work.has_part", creator, title)


def add_volume(draft: Draft, field: Field) -> None:
    """An analytic record points up to the volume that holds it, and any other down to its own."""
    _add_linked(draft, field, "part_of" if draft.record.leader[7] == "a" else "has_part", "")


def add_series(draft: Draft, field: Field) -> None:
    if not draft.tagged("225"):
        draft.add_text("instance.series", _title(field), number=trim(field.first("v")))


def linking_entry(tags: str, name: str, key: str, relation: str = "") -> Rule:
    def read(draft: Draft, field: Field) -> None:
        _add_linked(draft, field, key, relation)

    return Rule(tags, name, read, {"0ahiotv": f"instance.{key}"})


def _add_linked(draft: Draft, field: Field, key: str, relation: str) -> None:
    number = field.first("0") if key in ("part_of", "has_part") else ""
    title = " ; ".join(filter(None, (_title(field), trim(field.first("v")))))
    uri = record_path(number) if number else ""
    add_link(draft, f"instance.{key}", trim(field.first("a")), title or number, uri, relation)


def _title(field: Field) -> str:
    return punctuated(field.subfields, {"t": " ;", "o": " :", "h": ".", "i": "."})

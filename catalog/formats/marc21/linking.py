"""Links to other works and editions, and subjects."""

import re

from catalog.formats.marc.draft import Draft, Rule
from catalog.formats.marc.identities import linked_uri, own_work, record_path
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import joined, punctuated, texts, trim
from catalog.formats.marc.works import add_link, name_and_title
from catalog.formats.marc21.names import heading_of, split_at_title
from catalog.formats.marc21.titles import UNIFORM
from catalog.schema.description import Ref, Row

# How $i starts, with the field and the kind of relation that it means.
_DESIGNATORS = [
    (re.compile(words, re.IGNORECASE), key, relation)
    for words, key, relation in (
        ("container of|contains|has part|enthält", "has_part", ""),
        ("contained in|(?:is )?part of|enthalten in", "part_of", ""),
        ("(?:musical )?arrangement of", "arrangement_of", ""),
        ("(?:musical )?arrangement|arranged as|original version of", "original_version_of", ""),
        ("other edition", "other_edition", ""),
        ("preceded by|continuation of|sequel to", "preceded_by", ""),
        ("accompanied by|augmented by|supplement(?! to)", "related", "accompaniedBy"),
        ("accompanies|augmentation of|supplement to", "related", "accompanies"),
        ("(?:is )?derived from|.*based on|.*(?:adaptation|translation|setting|revision) of", "related", "derivativeOf"),
        ("derivative|has as a derivative|adapted as|translated as", "related", "hasDerivative"),
    )
]
_KEYS = dict.fromkeys(key for _words, key, _relation in _DESIGNATORS)
WORK_LINKS = " ".join(f"work.{key}" for key in _KEYS)
_SUBDIVISIONS = "vxyz"


def add_work(draft: Draft, field: Field) -> None:
    name, title = (Field(""), field) if field.tag == "730" else split_at_title(field)
    if words := punctuated(title.subfields, UNIFORM.signs):
        key, relation = _designated(draft, field, "has_part" if field.indicators[1] == "2" else "related", "")
        add_link(draft, f"work.{key}", heading_of(name), words, own_work(draft, title) or linked_uri(title), relation)


def linking_entry(tags: str, name: str, usual_key: str, usual_relation: str = "") -> Rule:
    def read(draft: Draft, field: Field) -> None:
        key, relation = _designated(draft, field, usual_key, usual_relation)
        creator, title = trim(field.first("a")), trim(field.first("t") or field.first("s"))
        if not title:
            creator, title = "", creator
        plate = field.first("o") if draft.is_own and key == "preceded_by" else ""
        if details := [trim(text) for text in texts(field, "bdg" if plate else "bdgo")]:
            title = ", ".join(filter(None, [title, *details]))
        number = _own_number(draft, field) if key in ("part_of", "has_part") else ""
        level = "work" if key == "arrangement_of" else "instance"
        uri = record_path(number) if number else linked_uri(field)
        add_link(draft, f"{level}.{key}", creator, title or number, uri, relation)
        if plate and title:
            draft.made[-1][1]["plate"] = plate
        elif plate:
            draft.add("instance.preceded_by", Row(plate=plate))

    others = " ".join(f"instance.{key}" for key in _KEYS if key not in (usual_key, "arrangement_of"))
    targets = {"abdgostw01": f"instance.{usual_key}", "abdgiostw01": f"{others} work.arrangement_of"}
    return Rule(tags, name, read, targets, remark="$i may name another relation")


def _own_number(draft: Draft, field: Field) -> str:
    """The control number of the other record, if that is in the same system as this one."""
    numbers = (text.removeprefix(f"({draft.agency})").strip() for text in texts(field, "w"))
    return next((number for number in numbers if not number.startswith("(")), "")


def _designated(draft: Draft, field: Field, key: str, relation: str) -> tuple[str, str]:
    if said := field.first("i")[:100]:
        for words, its_key, how in _DESIGNATORS:
            if words.match(said):
                return its_key, how
        draft.pass_over("$i")
    return key, relation


def add_subject(draft: Draft, field: Field) -> None:
    if field.tag < "630":
        name, title = split_at_title(field)
        heading = name_and_title(heading_of(name), punctuated(title.subfields, UNIFORM.signs))
    else:
        heading = punctuated(field.subfields, UNIFORM.signs) if field.tag == "630" else trim(joined(field, "abcd"))
    if label := "--".join(filter(None, [heading, *map(trim, texts(field, _SUBDIVISIONS))])):
        draft.add_term("work.subject", _term(draft, field, "subject", label))


def add_genre(draft: Draft, field: Field) -> None:
    if label := "--".join(map(trim, texts(field, "a" + _SUBDIVISIONS))):
        draft.add_term("work.genre", draft.named("genre", label, _uri_of_whole(field)))


def _term(draft: Draft, field: Field, list_key: str, label: str) -> Ref:
    """The same words in another thesaurus are not LCSH's term."""
    uri = _uri_of_whole(field)
    return draft.named(list_key, label, uri) if uri or field.indicators[1] in "04 " else Ref(label)


def _uri_of_whole(field: Field) -> str:
    """Some systems link each subdivision apart, and then no link is for the whole heading."""
    codes = "".join([code for code, _text in field.subfields])
    return linked_uri(field) if ("0" in codes or "1" in codes) and not re.search("a.*[01].*[vxyz]", codes) else ""


def add_keywords(draft: Draft, field: Field) -> None:
    for text in texts(field, "a"):
        if label := trim(text):
            draft.add_term("work.subject", Ref(label))

"""Names, their roles, and subjects."""

import re

from catalog.formats.marc.draft import Draft
from catalog.formats.marc.general import add_contribution, add_creator, role_named
from catalog.formats.marc.identities import agent_uri, bnf_uri, linked_uri
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import punctuated, texts, trim
from catalog.formats.marc.works import name_and_title
from catalog.formats.relators import relator_code
from catalog.formats.unimarc.codes import ROLES, ROLES_IN_WORDS
from catalog.formats.unimarc.preparing import BODY, PERSON, TITLE
from catalog.schema.description import Ref

BNF = "FrPBN"
_KINDS = {"1": "Organization", "2": "Family"}
_AFTER_NAME = {"t": "."} | {code: sign for code, sign in TITLE.items() if code != "a"}
_SUBDIVISIONS = "jxyz"


def authority_uri(draft: Draft, field: Field) -> str:
    """A bare number in $3 means something only in the catalogue that gave it."""
    number = field.first("3")
    if draft.agency == BNF and (uri := bnf_uri(number)):
        return uri
    if re.fullmatch("[0-9]{8}[0-9X]", number) and "sudoc.fr/" in draft.record.control("003"):
        return f"http://www.idref.fr/{number}/id"
    return linked_uri(field, "3oR")


def heading_of(field: Field, kind: str) -> str:
    return punctuated(field.subfields, BODY if kind in ("Organization", "Meeting") else PERSON)


def kind_of(field: Field) -> str:
    kind = _KINDS.get(field.tag[1], "Person")
    return "Meeting" if kind == "Organization" and field.indicators[0] == "1" else kind


def agent_of(draft: Draft, field: Field) -> Ref | None:
    kind = kind_of(field)
    label = heading_of(field, kind)
    return Ref(label, agent_uri(authority_uri(draft, field)), kind) if label else None


def add_main_entry(draft: Draft, field: Field) -> None:
    if agent := agent_of(draft, field):
        add_creator(draft, agent, _roles(draft, field))


def add_name(draft: Draft, field: Field) -> None:
    if agent := agent_of(draft, field):
        roles = _roles(draft, field)
        # Those who share the first responsibility are composers too.
        if not roles and field.tag == "701" and draft.record.leader[6] in "cd":
            roles = [role_named(draft, "cmp")]
        add_contribution(draft, agent, roles, field.first("5"))


def _roles(draft: Draft, field: Field) -> list[Ref]:
    """A performer may have the code of a voice or an instrument, and other numbers are a library's own."""
    roles = []
    for text in texts(field, "4"):
        if text in ROLES:
            roles.append(role_named(draft, ROLES[text]))
        elif text in ROLES_IN_WORDS:
            roles.append(Ref(ROLES_IN_WORDS[text]))
        elif text.isdigit():
            draft.pass_over("$4", text)
            # It had some role, so it must not be taken for the composer.
            if text.strip("0"):
                roles.append(role_named(draft, "oth"))
        elif trim(text.strip(".")):
            # Three bare letters are a code.
            role = role_named(draft, (len(text) > 3 and relator_code(text)) or text)
            if not role.uri and len(text) == 3 and text.isascii():
                draft.pass_over("$4", text)
                role = role_named(draft, "sng" if text[0] == "v" else "prf")
            roles.append(role)
    return roles


def add_subject(draft: Draft, field: Field) -> None:
    if field.tag < "604":
        heading = heading_of(field, "Organization" if field.tag == "601" else "Person")
        heading = name_and_title(heading, trim(field.first("t")))
    elif field.tag == "604":
        heading = name_and_title(trim(field.first("a")), punctuated(field.subfields, _AFTER_NAME))
    else:
        heading = punctuated(field.subfields, TITLE)
    subdivisions = [trim(text) for text in texts(field, _SUBDIVISIONS)]
    if label := "--".join(filter(None, [heading, *subdivisions])):
        key = "genre" if field.tag == "608" else "subject"
        uri = "" if subdivisions else authority_uri(draft, field)
        is_lc = field.first("2").lower() in ("", "lc", "lcsh", "lcgft")
        draft.add_term(f"work.{key}", draft.named(key, label, uri) if uri or is_lc else Ref(label))


def add_keywords(draft: Draft, field: Field) -> None:
    for label in filter(None, map(trim, texts(field, "a"))):
        draft.add_term("work.subject", Ref(label))

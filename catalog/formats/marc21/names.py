"""Names, alone or before the title of a work."""

from catalog.formats.marc.draft import Draft
from catalog.formats.marc.general import add_contribution, add_creator, role_named
from catalog.formats.marc.identities import agent_uri, linked_uri
from catalog.formats.marc.record import Field
from catalog.formats.marc.wording import punctuated, texts, trim
from catalog.formats.relators import each_relator, relator_code
from catalog.schema.credits import is_doubt
from catalog.schema.description import Ref

NAME_CODES = "abcdqn"
_PERSON = {"a": ",", "b": "", "c": ",", "q": "(", "d": ","}
_BODY = {"a": ".", "b": ".", "n": "", "d": "", "c": "", "g": "(", "k": "."}
_KINDS = {"10": ("Organization", _BODY), "11": ("Meeting", _BODY | {"e": ".", "q": "."})}
RISM = "DE-633"
_RISM_FILES = {"Person": "people", "Organization": "institutions"}


def split_at_title(field: Field) -> tuple[Field, Field]:
    place = next((place for place, (code, _text) in enumerate(field.subfields) if code == "t"), len(field.subfields))
    name, title = field.subfields[:place], field.subfields[place:]
    return Field(field.tag, field.indicators, name), Field(field.tag, field.indicators, title)


def heading_of(field: Field) -> str:
    return punctuated(field.subfields, _KINDS.get(field.tag[1:], ("", _PERSON))[1])


def agent_of(draft: Draft, field: Field) -> Ref | None:
    if not (label := heading_of(field)):
        return None
    kind = _KINDS[field.tag[1:]][0] if field.tag[1:] in _KINDS else "Family" if field.indicators[0] == "3" else "Person"
    if field.tag == "720" and field.indicators[0] == "2":
        kind = "Organization"
    uri = agent_uri(linked_uri(field))
    if not uri and draft.agency == RISM and field.first("0").isdigit() and kind in _RISM_FILES:
        uri = f"https://rism.online/{_RISM_FILES[kind]}/{field.first('0')}"
    return Ref(label, uri, kind)


def add_main_entry(draft: Draft, field: Field) -> None:
    if agent := agent_of(draft, split_at_title(field)[0]):
        roles = _roles(draft, field)
        add_creator(draft, agent, roles, _attribution(field, roles))


def add_name(draft: Draft, field: Field) -> None:
    if not field.first("t") and (agent := agent_of(draft, field)):
        roles = _roles(draft, field)
        add_contribution(draft, agent, roles, field.first("3" if draft.is_own else "5"), _attribution(field, roles))


def _roles(draft: Draft, field: Field) -> list[Ref]:
    """Where there are as many codes, words that we do not know are those same roles in another language."""
    coded = [role_named(draft, text) for text in texts(field, "4")]
    named = [role for text in texts(field, _role_code(field)) for role in _roles_in_words(draft, text)]
    if len(coded) >= len(named):
        for place, word in enumerate(named):
            if not coded[place].uri:
                coded[place] = word
            elif not (word.uri or is_doubt(word.label)):
                draft.pass_over(f"${_role_code(field)}", word.label)
        named = [role for role in named if role.uri]
    return [role for role in coded + named if role.label]


def _roles_in_words(draft: Draft, text: str) -> list[Ref]:
    if draft.is_own:
        return [role_named(draft, text)]
    whole = role_named(draft, relator_code(text) or text)
    if whole.uri or is_doubt(text):
        return [whole]
    each = [role_named(draft, relator_code(words) or words) for words in each_relator(text)]
    return each if any(role.uri for role in each) else [whole]


def _role_code(field: Field) -> str:
    return "j" if field.tag[1:] == "11" else "e"


def _attribution(field: Field, roles: list[Ref]) -> str:
    """A code may say composer where the words say supposed composer."""
    if field.tag[1:] == "00" and field.first("j"):
        return ", ".join(map(trim, texts(field, "j"))).strip(", ")
    if any(is_doubt(role.label) for role in roles):
        return ""
    return next((trim(text) for text in texts(field, _role_code(field)) if is_doubt(text)), "")

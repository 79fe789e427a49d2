"""The heading, and the statements of responsibility."""

from anyascii import anyascii

from catalog.formats.elements import Credit, Elements
from catalog.formats.isbd.music import medium_text
from catalog.formats.isbd.styles import Style
from catalog.music.text import fold, with_details

# A statement may decline a surname, or spell its ending in another way.
_STEM = 4


def heading(record: Elements, style: Style) -> str:
    """Of the first of the style's roles that anyone has."""
    rules = style.heading
    named = next(filter(None, (record.credited([role]) for role in rules.get("roles", ()))), [])
    if not named or len(named) > rules["most_names"]:
        return ""
    first = named[0]
    if not first.initials:
        return first.name
    name = rules["form"].format(surname=first.surname, forenames=first.forenames, initials=" ".join(first.initials))
    return with_details(name, [first.suffix])


def responsibility(record: Elements, style: Style) -> str:
    """As printed, or else made from the names."""
    rules, printed = style.responsibility, record.printed("responsibility")
    if not printed:
        made = " ; ".join(_statements(record, record.credits, style))
        return str(rules["supplied"].format(made)) if made else ""
    said = f" {_comparable(' '.join(printed))}"
    if not any(f" {_comparable(word)}" in said for word in rules.get("stated_by", ())):
        due = record.credited(rules.get("always", ()))
        missing = [one for one in due if f" {_comparable(one.surname)[:_STEM]}" not in said]
        printed += [f"[{statement}]" for statement in _statements(record, missing, style)]
    return " ; ".join(printed)


def _statements(record: Elements, credits: list[Credit], style: Style) -> list[str]:
    # With no original medium on record, the performers have been named after the title.
    medium = medium_text(record.rows("performers"), style) if record.rows("original_medium") else ""
    found = []
    for role, form in style.responsibility["roles"].items():
        if names := [_in_direct_order(one, style) for one in credits if one.role == role and not one.doubt]:
            found.append(" ".join(form.format(names=", ".join(names), medium=medium).split()))
    return list(dict.fromkeys(found))


def _in_direct_order(credit: Credit, style: Style) -> str:
    most = style.responsibility.get("initials")
    return " ".join([*(credit.initials[:most] if most else [credit.forenames]), credit.surname, credit.suffix]).strip()


def _comparable(text: str) -> str:
    return fold(anyascii(text))

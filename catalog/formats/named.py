"""Terms, performers and languages that a source names only in words."""

import re
from functools import cache

from catalog.formats.incoming import TermFinder
from catalog.formats.relators import relator_code
from catalog.music.keys import parse_key
from catalog.music.text import fold
from catalog.schema.credits import RELATORS
from catalog.schema.description import Ref
from vocab_cache.shipped import shipped_terms

# Two people, or two works, can have one name.
_NEVER_BY_NAME = {"agent": "Person", "work": ""}


def term_or_words(list_key: str, text: str, find_term: TermFinder) -> Ref:
    if list_key in _NEVER_BY_NAME:
        return Ref(text, "", _NEVER_BY_NAME[list_key])
    if list_key == "role" and (code := relator_code(text)):
        return find_term("role", RELATORS + code) or Ref(text)
    key = parse_key(text) if list_key == "key" else None
    found = find_term(list_key, key.label if key else text)
    return found or Ref(text, "", "Organization" if list_key == "organization" else "")


def language_tag(text: str) -> str | None:
    """The BCP 47 tag for a language's name, code or tag."""
    return _tags().get(fold(text)) or (text if re.fullmatch(r"[a-z]{2,3}(?:-[A-Za-z0-9]{2,8})*", text) else None)


@cache
def _tags() -> dict[str, str]:
    terms = [term for term in shipped_terms("language") if term.tag]
    return {fold(name): term.tag for term in terms for name in term.names}

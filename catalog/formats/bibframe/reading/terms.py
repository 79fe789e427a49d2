"""Nodes as terms, names and links."""

import re
from dataclasses import dataclass, field

from catalog.formats.bibframe.reading.graph import Thing
from catalog.formats.bibframe.reading.outline import PARTBOOK_RECORD
from catalog.formats.bibframe.reading.parsing import NO_BASE
from catalog.formats.incoming import TermFinder
from catalog.formats.marc.wording import transcribed
from catalog.formats.named import term_or_words
from catalog.schema.description import Ref
from vocab_cache.lists import term_lists

_OWN = re.compile(r"(?:agents|terms)/[\w-]+")
# What LC's converter calls a node that has no identifier.
_MADE_UP = re.compile(r"#[A-Za-z]+\d{3}-\d+|^https?://example\.org/")
_NAME_LISTS = ("agent", "organization")
_LC_NAME, _LC_BEARER = ("/authorities/names/", "/rwo/agents/")
_NO_NAME, NO_LABEL = "[Name not given:", "[No label:"
_NAMING = ("http://xmlns.com/foaf/0.1/name", "http://schema.org/name", "https://schema.org/name")
_AGENT_TYPES = {
    "bf:Jurisdiction": "Organization",
    "madsrdf:PersonalName": "Person",
    "madsrdf:CorporateName": "Organization",
    "madsrdf:FamilyName": "Family",
    "madsrdf:ConferenceName": "Meeting",
}


@dataclass
class Terms:
    find_term: TermFinder
    # The base of the library's addresses, if Partbook wrote the record.
    base_url: str
    paths: dict[str, str]
    # The addresses for which neither the file nor the catalogue has any words.
    unlabelled: list[str] = field(default_factory=list)

    def ref(self, thing: Thing | None, list_key: str) -> Ref | None:
        if thing is None:
            return None
        uri, label = self.uri(thing), " ".join(thing.label.split())
        if list_key in _NAME_LISTS:
            label = self.bare(label or _name_elsewhere(thing))
        if label == thing.iri:
            label = ""
        known = self.find_term(list_key, uri) if uri and list_key not in ("agent", "work") else None
        # Another library's number for a local term may be some other term's here.
        if known and (not known.is_own or known.label == label):
            return known
        # In Partbook's own export, a node without an address is words that the cataloguer chose to leave so.
        if not (uri or (self.base_url and thing.name)) and (words := label or thing.text("bf:code")):
            label = words if self.base_url else re.sub(r"(?<=[^\W_]{4})\.$|,$", "", words)
            if list_key not in ("agent", "work") and (found := term_or_words(list_key, label, self.find_term)).uri:
                return found
        label = label or thing.text("bf:code")
        # An address that a converter made up is still better than nothing.
        if not label and (uri := uri or _address(thing)):
            return self._unlabelled(uri, list_key, self._type(thing, list_key))
        return Ref(label, uri, self._type(thing, list_key)) if label else None

    def bare(self, text: str) -> str:
        """Without the sign that stood before MARC's next subfield. Partbook's own text is as it was typed."""
        return text if self.base_url else transcribed(text)

    def _unlabelled(self, uri: str, list_key: str, kind: str) -> Ref:
        """LC has one address for a name and another for its bearer, and the catalogue may know either."""
        for address in (uri, uri.replace(_LC_NAME, _LC_BEARER), uri.replace(_LC_BEARER, _LC_NAME)):
            if ":" in address and (known := self.find_term(list_key, address)):
                return known
        self.unlabelled.append(uri)
        number = next(piece for piece in reversed(re.split("[/#:]", uri)) if piece)
        return Ref(f"{_NO_NAME if list_key in _NAME_LISTS else NO_LABEL} {number}]", uri, kind)

    def uri(self, thing: Thing) -> str:
        iri = thing.iri
        if self.base_url and iri.startswith(self.base_url) and _OWN.fullmatch(own := iri.removeprefix(self.base_url)):
            return own
        return _address(thing) if self.base_url or not _MADE_UP.search(iri) else ""

    def target(self, thing: Thing) -> Ref | None:
        """A record of this file, something elsewhere, or only words."""
        title = thing.first("bf:title")
        label = " ".join((thing.label or (title.text("bf:mainTitle") or title.label if title else "")).split())
        if path := self.paths.get(thing.name):
            return Ref(label or thing.iri, path, path.partition("s/")[0].capitalize())
        uri = thing.iri if PARTBOOK_RECORD.fullmatch(thing.iri) and thing.iri[:4] == "http" else self.uri(thing)
        return Ref(label or uri, uri) if label or uri else None

    def _type(self, thing: Thing, list_key: str) -> str:
        types = term_lists()[list_key].types
        stated = [_AGENT_TYPES.get(name, name.removeprefix("bf:")) for name in thing.classes]
        usual = "Organization" if list_key == "organization" else ""
        return next((name for name in (thing.text("local:termType"), *stated) if name in types), usual)


def _address(thing: Thing) -> str:
    if thing.iri.startswith(("http://", "https://", "urn:")) and not thing.iri.startswith(NO_BASE):
        return thing.iri.replace("https://id.loc.gov/", "http://id.loc.gov/", 1)
    return ""


def _name_elsewhere(agent: Thing) -> str:
    """From its authority record, another vocabulary's property, or the MARC field that LC keeps with it."""
    if name := agent.text("madsrdf:isIdentifiedByAuthority", *_NAMING):
        return name
    subfields = re.findall(r"\$[abcdqn]([^$]+)", agent.text("bflc:marcKey"))
    return " ".join(text.strip() for text in subfields)

"""The outside vocabularies, as profile/vocabularies.toml declares them, and the forms that their URIs take."""

import re
import tomllib
from dataclasses import dataclass, field
from functools import cache

from django.conf import settings

from vocab_cache.lists import term_list

LOCAL_PREFIX = "terms/"

_WEB_SCHEME = re.compile(r"^(https?://)?(www\.)?", re.IGNORECASE)
_FORMAT_ENDINGS = re.compile(r"(\.(html?|rdf|json|jsonld|nt|ttl|xml|skos|madsrdf|madsxml|marcxml|bibframe))+$")


@dataclass(frozen=True)
class Vocabulary:
    key: str
    name: str
    title: str
    prefix: str
    suffix: str = ""
    aliases: list[str] = field(default_factory=list)
    identifier: str = r"\w[\w-]*"
    type: str = ""
    classes: dict[str, str] = field(default_factory=dict)
    branches: dict[str, str] = field(default_factory=dict)
    own_labels: bool = False
    supplementary: bool = False
    own_list: str = ""
    service: str = ""
    parameters: dict[str, str] = field(default_factory=dict)
    downloads: list[str] = field(default_factory=list)

    def uri(self, identifier: str) -> str:
        return f"{self.prefix}{identifier}{self.suffix}"

    def is_guest_in(self, list_key: str) -> bool:
        return self.own_list not in ("", list_key)

    def is_supplementary_in(self, list_key: str) -> bool:
        return self.supplementary or self.is_guest_in(list_key)

    def identifier_in(self, address: str) -> str | None:
        """The identifier in one of this vocabulary's URIs, or in the address of a term's web page."""
        address = _WEB_SCHEME.sub("", address.strip("<> "))
        for prefix in (self.prefix, *self.aliases):
            prefix = _WEB_SCHEME.sub("", prefix)
            if address.startswith(prefix):
                identifier = _FORMAT_ENDINGS.sub("", re.split(r"[/?#]", address.removeprefix(prefix))[0])
                if re.fullmatch(self.identifier, identifier):
                    return identifier
        return None

    def canonical(self, address: str) -> str | None:
        identifier = self.identifier_in(address)
        return self.uri(identifier) if identifier else None

    def type_of(self, classes: set[str]) -> str | None:
        """The type that the source's classes give a term, or None if such a term does not belong here."""
        if not self.classes:
            return self.type
        return next((type for name, type in self.classes.items() if name in classes), None)


@cache
def vocabularies() -> dict[str, Vocabulary]:
    declared = tomllib.loads((settings.PROFILE_DIR / "vocabularies.toml").read_text(encoding="utf-8"))
    return {key: Vocabulary(key, **entry) for key, entry in declared.items()}


def vocabularies_in(list_key: str) -> list[Vocabulary]:
    return [vocabularies()[key] for key in term_list(list_key).vocabularies]


def vocabulary_for(uri: str, classes: set[str]) -> Vocabulary | None:
    """The vocabulary of a term in a file or a record. LC's names and name-titles differ only by their classes."""
    candidates = [each for each in vocabularies().values() if uri.startswith(each.prefix) or each.identifier_in(uri)]
    return next((each for each in candidates if each.type_of(classes) is not None), next(iter(candidates), None))


def uri_forms(address: str) -> list[str]:
    """Every URI under which the cache may hold what this address names."""
    forms = (vocabulary.canonical(address) for vocabulary in vocabularies().values())
    return list(dict.fromkeys([*filter(None, forms), address]))


def is_address(text: str) -> bool:
    return re.fullmatch(r"<?(https?://|urn:|([\w-]+\.)+[a-z]{2,}/)\S+", text, re.IGNORECASE) is not None

"""The classes and properties that exports need beyond BIBFRAME's."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from django.conf import settings

from catalog.formats.bibframe.nodes import NAMESPACES
from catalog.schema.profile import Profile, translated


@dataclass(frozen=True)
class OwnTerm:
    key: str
    labels: Mapping[str, str]
    comments: Mapping[str, str]
    superclass: str = ""

    @property
    def is_class(self) -> bool:
        return self.key[0].isupper()

    @property
    def label(self) -> str:
        return translated(self.labels)

    @property
    def comment(self) -> str:
        return translated(self.comments)


def own_terms(profile: Profile) -> dict[str, OwnTerm]:
    """A field's own property is explained by the field, so a library's public local fields are here too."""
    terms = {
        key: OwnTerm(key, spec.names, spec.help.get("what", {}))
        for spec in profile.public.fields.values()
        if (key := spec.rdf.get("property", "").partition("local:")[2])
    }
    return dict(sorted((terms | _declared()).items()))


@cache
def _declared() -> dict[str, OwnTerm]:
    entries = tomllib.loads((settings.PROFILE_DIR / "ontology.toml").read_text(encoding="utf-8"))
    return {
        key: OwnTerm(key, one["label"], one["comment"], NAMESPACES["bf"] + one["narrows"] if "narrows" in one else "")
        for key, one in entries.items()
    }

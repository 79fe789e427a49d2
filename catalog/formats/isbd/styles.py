"""A style's words and rules, from its file in profile/styles."""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.conf import settings

from catalog.errors import PartbookError


@dataclass(frozen=True)
class Style:
    """What a style leaves out, its descriptions go without."""

    name: str
    between_areas: str
    untitled: str
    no_place: str
    no_publisher: str
    contents: str
    responsibility: dict[str, Any]
    numbers: dict[str, str]
    vocal_range: str = ""
    attribution: str = "{}"
    some_contents: dict[str, str] = field(default_factory=dict)
    heading: dict[str, Any] = field(default_factory=dict)
    designations: dict[str, str] = field(default_factory=dict)
    formats: dict[str, str] = field(default_factory=dict)
    measures: dict[str, str] = field(default_factory=dict)
    key: dict[str, Any] = field(default_factory=dict)
    medium: dict[str, Any] = field(default_factory=dict)


@cache
def styles() -> dict[str, Style]:
    """By the name of each one's file, ISBD first."""
    found = {}
    for path in sorted((settings.PROFILE_DIR / "styles").glob("*.toml"), key=lambda one: (one.stem != "isbd", one)):
        try:
            found[path.stem] = Style(**tomllib.loads(path.read_text(encoding="utf-8-sig")))
        except (TypeError, ValueError) as error:
            raise PartbookError(f"The style in {path.name} cannot be read: {error}") from error
    return found

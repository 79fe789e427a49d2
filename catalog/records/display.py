"""A draft, field by field, in the words that readers will see."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import get_language

from catalog.records.file_access import access_of
from catalog.records.models import Resource
from catalog.records.reading import whole_descriptions
from catalog.records.resolving import in_users_language
from catalog.schema.description import Description, Level, Row
from catalog.schema.profile import FieldSpec, Profile
from catalog.schema.readers import read_url
from catalog.schema.wording import byline_of, for_readers, row_text, title_of, with_origin
from vocab_cache.shipped import language_names


@dataclass(frozen=True)
class Shown:
    text: str
    record: str = ""
    url: str = ""

    @property
    def identifier(self) -> str:
        return self.record.rpartition("/")[2]


@dataclass(frozen=True)
class Block:
    level: Level
    lines: list[tuple[FieldSpec, list[Shown]]]


@dataclass(frozen=True)
class Card:
    title: str
    byline: str
    blocks: list[Block]


def card_of(resources: Sequence[Resource], profile: Profile) -> Card:
    descriptions = in_users_language(whole_descriptions(resources, profile, public=False))
    titles = [title_of(one) for one in descriptions[:2]]
    blocks = [Block(one.level, _lines(one, profile)) for one in descriptions]
    return Card(next(filter(None, reversed(titles)), ""), byline_of(descriptions[0]), blocks)


def for_staff(spec: FieldSpec, row: Row) -> str:
    """Staff see a title's language too, by its name, whom a file is for, and where the value came from."""
    if name := language_names(get_language()).get(row.text("language")):
        row = Row(row | {"language": name})
    if access := access_of(row):
        return f"{row_text(spec, row)} ({access.label})"
    return with_origin(row_text(spec, row), [row])


def shown(spec: FieldSpec, row: Row) -> Shown:
    target = row.ref("target")
    record = target.uri if target and target.is_record else ""
    url = row.text() if spec.kind == "url" else target.uri if target else ""
    return Shown(for_staff(spec, row), record, read_url(url) or "")


def _lines(description: Description, profile: Profile) -> list[tuple[FieldSpec, list[Shown]]]:
    return [
        (spec, [shown(spec, for_readers(row)) for row in rows])
        for spec in profile.fields.values()
        if spec.section != "description" and (rows := spec.filled(description.rows(spec.key)))
    ]

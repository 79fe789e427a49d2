"""A source record beside the BIBFRAME that it became, piece by piece."""

from dataclasses import dataclass, field, replace

from catalog.formats import detecting
from catalog.formats.bibframe import turtle
from catalog.formats.bibframe.mapping import Mapping
from catalog.importing.models import SourceRecord
from catalog.importing.terms import catalogue_terms
from catalog.records.display import Shown, shown
from catalog.records.models import Resource
from catalog.records.reading import whole_descriptions
from catalog.records.record import Record
from catalog.records.resolving import in_users_language
from catalog.schema.description import Description, Level
from catalog.schema.models import Library
from catalog.schema.profile import FieldSpec, Profile


@dataclass
class Outcome:
    """One field at one level. Several copies share it."""

    level: Level
    spec: FieldSpec
    values: list[Shown] = field(default_factory=list)
    triples: str = ""
    is_edited: bool = False
    pieces: list[Piece] = field(default_factory=list, repr=False)

    @property
    def element_id(self) -> str:
        return f"{self.level.value}-{self.spec.key}"


@dataclass
class Piece:
    element_id: str
    place: str
    text: str
    became: list[Outcome]


@dataclass
class Comparison:
    pieces: list[Piece]
    outcomes: list[Outcome]

    @property
    def unmapped(self) -> int:
        return sum(not piece.became for piece in self.pieces)


def compare(record: Record, kept: SourceRecord, library: Library) -> Comparison:
    """With the record as it is now, so a field that someone has emptied since shows no triples."""
    profile, mapping = library.profile, Mapping(library.profile, library.base_url)
    outcomes: dict[tuple[str, str], Outcome] = {}
    descriptions = whole_descriptions(record.resources, profile, public=False, linked=True)
    for resource, description, worded in zip(
        record.resources, descriptions, in_users_language(descriptions), strict=True
    ):
        edited = _edited_keys(resource)
        for key, spec in profile.fields.items():
            rows = spec.filled(worded.rows(key))
            if rows or key in edited:
                outcome = outcomes.setdefault((resource.level, key), Outcome(description.level, spec))
                outcome.values += [shown(spec, row) for row in rows]
                outcome.triples += _triples_of(description, key, mapping)
                outcome.is_edited |= key in edited
    pieces = []
    for number, trace in enumerate(detecting.trace(kept.source, profile, catalogue_terms()), 1):
        places = dict.fromkeys(place for level, key in trace.became for place in _places(level, key, profile))
        piece = Piece(f"source-{number}", trace.place, trace.text, [outcomes[one] for one in places if one in outcomes])
        for outcome in piece.became:
            outcome.pieces.append(piece)
        pieces.append(piece)
    return Comparison(pieces, [one for one in outcomes.values() if one.values or one.pieces])


def _places(level: str, key: str, profile: Profile) -> list[tuple[str, str]]:
    """A paired field lives in the rows of another."""
    return [(level, host) for host in profile[key].within or [key]] if key in profile.fields else []


def _edited_keys(resource: Resource) -> set[str]:
    """A copied record's first revision has an author too, so having one is not enough."""
    first, now = resource.describe(resource.revisions.order_by("pk").first()), resource.draft
    return {key for key, write in resource.last_writes.items() if write["author"] and first.rows(key) != now.rows(key)}


def _triples_of(description: Description, key: str, mapping: Mapping) -> str:
    alone = replace(description, values={key: description.rows(key)}, children=())
    node, bare = mapping.node(alone), mapping.node(replace(alone, values={}))
    node.classes = [name for name in node.classes if name not in bare.classes]
    node.statements = [statement for statement in node.statements if statement not in bare.statements]
    return turtle.statements([node], indented=True) if node.classes or node.statements else ""

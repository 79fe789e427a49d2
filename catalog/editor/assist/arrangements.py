"""What an arrangement's record needs: the genre, the link to the original, and who that was written for."""

from dataclasses import dataclass

from catalog.editor.assist.fills import Fill, as_json
from catalog.editor.assist.titles import ARRANGED
from catalog.editor.autosave import in_words
from catalog.music.medium import Performer
from catalog.music.performers import read_performers
from catalog.music.proposals import Kind
from catalog.music.titles import read_title
from catalog.records.models import Resource
from catalog.records.resolving import link_to
from catalog.schema.description import Ref, Row, Values
from catalog.schema.music_rows import ARRANGEMENTS, term_row
from catalog.schema.performers import only_medium
from catalog.schema.profile import Profile, Usage
from catalog.search.similar import works_like, works_titled


@dataclass(frozen=True)
class Original:
    link: Ref | None
    medium: list[str]
    fill: str


def originals(title: str, medium: str, arrangement: Resource, profile: Profile) -> list[Original]:
    """Our Works that the title may mean, and last the words themselves. A medium that is typed comes first."""
    reading = read_title(title)
    typed = [term_row("medium", performer.term) for performer in read_performers(medium)]
    in_title = [term_row("medium", performer.term) for performer in reading.values(Kind.PERFORMER, Performer)]

    def original(link: Ref | None, rows: list[Row]) -> Original:
        rows = list({row.text("term"): row for row in typed or rows}.values())
        fills = [
            Fill("genre", [term_row("genre", ARRANGEMENTS)]),
            Fill("arrangement_of", [Row(target=link)] if link else []),
            Fill("original_medium", rows),
        ]
        wanted = (fill for fill in fills if profile[fill.key].usage != Usage.HIDDEN)
        return Original(link, in_words(profile["original_medium"], rows), as_json(*wanted))

    ours = dict.fromkeys([*works_titled(reading.preferred_title or "", ""), *works_like(title)])
    found = [original(link_to(work), _written_for(work)) for work in ours if work.pk != arrangement.pk]
    found.append(original(Ref(title) if title else None, in_title))
    return found


def as_arrangement_of(original: Resource, values: Values) -> Values:
    """Adds what follows from the original to what a title page says."""
    values = values | {"arrangement_of": [Row(target=link_to(original))]}
    if title := original.draft.first("preferred_title"):
        values["preferred_title"] = [Row(text=title + ARRANGED)]
    genres = values.get("genre", [])
    if ARRANGEMENTS not in [row.text("term") for row in genres]:
        values["genre"] = [*genres, term_row("genre", ARRANGEMENTS)]
    values["original_medium"] = values.get("original_medium") or _written_for(original)
    named = [row for row in values.get("contribution", []) if "agent" in row]
    composers = [row for row in original.draft.rows("contribution") if row.text("role") == "composer"]
    if composers and not any(row.text("role") == "composer" for row in named):
        values["contribution"] = composers + named
    return values


def _written_for(work: Resource) -> list[Row]:
    medium = only_medium(work.draft.rows("performers"))
    if not medium:
        return []
    marks = {"derived": "yes"} if medium.is_derived else {}
    return [Row({"term": one.medium, **marks}) for one in medium.components]

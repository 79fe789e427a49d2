"""The preferred title that a record's own fields add up to."""

from dataclasses import replace

from catalog.music.forms import find_form
from catalog.music.medium import Performer
from catalog.music.preferred_titles import build_preferred_title
from catalog.music.proposals import Kind
from catalog.music.titles import read_title
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.schema.description import Description, Level
from catalog.schema.music_rows import ARRANGEMENTS
from catalog.schema.performers import only_medium
from catalog.schema.readers import usual_form

ARRANGED = "; arranged"
_LONGEST = 1000
_MUSICAL_FACTS = ("performers", "key", "serial_number", "opus_number", "thematic_number")


def built_title(record: Record) -> str:
    """Empty if the fields do not say enough. A distinctive title that the cataloguer has given is never doubted."""
    work = _of_the_whole(record.work.draft)
    given = work.first("preferred_title").removesuffix(ARRANGED)
    arranged = ARRANGEMENTS in work.texts("genre", "term") or bool(work.rows("arrangement_of"))
    if original := _original_title(work):
        return original + ARRANGED
    reading = read_title((given or (record.instance.draft.first("main_title") if record.instance else ""))[:_LONGEST])
    forms = (form.name for genre in work.texts("genre", "term") if (form := find_form(genre)) and form.can_be_title)
    thematic = [usual_form("thematic", text) for text in work.texts("thematic_number")]
    keys, medium = work.texts("key", "term"), only_medium(work.rows("performers"))
    title = build_preferred_title(
        form=reading.text(Kind.FORM) or next(forms, ""),
        distinctive_title=given
        if reading.distinctive_title and given and not reading.joins_forms
        else reading.distinctive_title,
        needs_additions=reading.joins_forms,
        performers=medium.performers if medium and not medium.is_partial else [],
        original_medium=_original_medium(work, reading.values(Kind.PERFORMER, Performer)),
        serial=usual_form("serial", work.first("serial_number")),
        opus=usual_form("opus", work.first("opus_number")),
        thematic=thematic,
        key=keys[0] if len(keys) == 1 else None,
        part="" if reading.distinctive_title else work.first("part_number") or reading.part,
        arranged=arranged,
    )
    stem = (title or "").removesuffix(ARRANGED)
    # The name of a movement, after the full stop, is in no other field.
    return (given + ARRANGED * arranged if given.startswith(f"{stem}. ") else title) or ""


def is_built_on_derived(work: Description) -> bool:
    return any(row.is_derived for key in _MUSICAL_FACTS for row in work.rows(key))


def _of_the_whole(work: Description) -> Description:
    """Without the keys and numbers that are only one piece's."""
    facts = {key: [row for row in work.rows(key) if "applies_to" not in row] for key in _MUSICAL_FACTS[1:]}
    return replace(work, values=work.values | facts)


def _original_title(work: Description) -> str:
    links = [ref for row in work.rows("arrangement_of") if (ref := row.ref("target")) and ref.is_record]
    named = links[0].uri.partition("/")[2] if len(links) == 1 else ""
    original = Resource.objects.live().filter(level=Level.WORK).named(named).first()
    return original.draft.first("preferred_title").removesuffix(ARRANGED) if original else ""


def _original_medium(work: Description, in_the_title: list[Performer]) -> list[Performer]:
    """The field has no counts, so "violins (2)" is kept from the title."""
    counted = {performer.term: performer for performer in in_the_title}
    return [counted.get(term, Performer(term)) for term in work.texts("original_medium", "term")]

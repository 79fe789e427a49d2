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
_KEYS_AND_NUMBERS = ("key", "serial_number", "opus_number", "thematic_number")


def built_title(record: Record) -> str:
    """Empty if the fields do not say enough. A distinctive title that the cataloguer has given is never doubted."""
    work = _of_the_whole(record.work.draft)
    given = work.first("preferred_title").removesuffix(ARRANGED)
    arranged = ARRANGEMENTS in work.texts("genre", "term") or bool(work.rows("arrangement_of"))
    if original := _original_title(work):
        return original + ARRANGED
    text = given
    if not given and record.instance:
        text = record.instance.draft.first("main_title")
    reading = read_title(text[:_LONGEST])
    distinctive_title = reading.distinctive_title
    if distinctive_title and given and not reading.joins_forms:
        distinctive_title = given
    thematic = [usual_form("thematic", number) for number in work.texts("thematic_number")]
    keys, medium = work.texts("key", "term"), only_medium(work.rows("performers"))
    title = build_preferred_title(
        form=reading.text(Kind.FORM) or _form_in_genres(work),
        distinctive_title=distinctive_title,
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
    if given.startswith(f"{stem}. "):
        return given + ARRANGED if arranged else given
    return title or ""


def is_built_on_derived(work: Description) -> bool:
    return any(row.is_derived for key in ("performers", *_KEYS_AND_NUMBERS) for row in work.rows(key))


def _form_in_genres(work: Description) -> str:
    for genre in work.texts("genre", "term"):
        form = find_form(genre)
        if form and form.can_be_title:
            return form.name
    return ""


def _of_the_whole(work: Description) -> Description:
    """Without the keys and numbers that are only one piece's."""
    values = dict(work.values)
    for key in _KEYS_AND_NUMBERS:
        values[key] = [row for row in work.rows(key) if "applies_to" not in row]
    return replace(work, values=values)


def _original_title(work: Description) -> str:
    """That of the one Work of ours of which this is an arrangement."""
    targets = [row.ref("target") for row in work.rows("arrangement_of")]
    links = [target for target in targets if target and target.is_record]
    if len(links) != 1:
        return ""
    original = Resource.objects.live().filter(level=Level.WORK).named(links[0].uri).first()
    if not original:
        return ""
    return original.draft.first("preferred_title").removesuffix(ARRANGED)


def _original_medium(work: Description, in_the_title: list[Performer]) -> list[Performer]:
    """The field has no counts, so "violins (2)" is kept from the title."""
    counted = {performer.term: performer for performer in in_the_title}
    return [counted.get(term, Performer(term)) for term in work.texts("original_medium", "term")]

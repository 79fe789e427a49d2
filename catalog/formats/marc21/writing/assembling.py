"""One edition, with its Work and its copies, as a MARC record."""

from catalog.formats.bibframe.nodes import NAMESPACES
from catalog.formats.marc.record import LEADER_LENGTH, Field, Record
from catalog.formats.marc.visibility import with_visibility
from catalog.formats.marc21.writing import (
    carrying,
    characteristics,
    coded,
    headings,
    music,
    notes,
    numbers,
    transcription,
)
from catalog.formats.marc21.writing.draft import Draft
from catalog.formats.outgoing import Outgoing
from catalog.schema.profile import Profile


def marc_record(record: Outgoing, profile: Profile, base_url: str) -> Record:
    draft = Draft(record.work, record.instance, list(record.items), profile, base_url)
    sources = carrying.bibliographic_sources(record.sources)
    path = (record.instance or record.work).path
    if path:
        # The library's address stands for the MARC organisation code that it may not have.
        draft.fields += [Field("001", data=path.partition("/")[2]), Field("003", data=base_url)]
    coded.add_coded(draft, next(iter(sources), Record(" " * LEADER_LENGTH)))
    first = len(draft.fields)
    for source in sources:
        carrying.carry(draft, source)
    carried, draft.fields = draft.fields[first:], draft.fields[:first]
    numbers.add_numbers(draft)
    draft.add("035", "  ", [("z", old.partition("/")[2]) for old in record.replaces])
    has_main_name = headings.add_names(draft)
    has_main_title = headings.add_preferred_titles(draft, has_main_name)
    transcription.add_titles(draft, has_main_name or has_main_title)
    transcription.add_publication(draft)
    characteristics.add_characteristics(draft)
    music.add_music(draft)
    notes.add_notes(draft)
    headings.add_subjects(draft)
    headings.add_links(draft)
    notes.add_copies(draft)
    if record.instance and record.work.path:
        draft.add("758", "  ", [("4", NAMESPACES["bf"] + "instanceOf"), ("1", base_url + record.work.path)])
    draft.add("884", "  ", [("a", "Partbook"), ("k", path and base_url + path)])
    carried = with_visibility(carried, record.visibility)
    draft.fields = carrying.without_doubles(carried, draft.fields) + draft.fields
    for source in sources:
        carrying.add_former_number(draft, source)
    fullness = next((one.leader[17] for one in sources if one.leader[17] in " 1234578"), "u")
    return Record(coded.leader(draft, fullness), sorted(draft.fields, key=_place))


def _place(field: Field) -> str:
    """Notes, subjects and added entries keep the cataloguer's order, whatever their tags."""
    if field.tag == "876":
        return "852"  # A piece follows its own location.
    is_ordered = field.tag[0] == "5" or "600" <= field.tag <= "653" or "700" <= field.tag <= "740"
    return field.tag[0] + "00" if is_ordered else field.tag

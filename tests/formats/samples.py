"""Made-up records to send out and read back, and the means to compare what returns."""

import io

from catalog.formats.bibframe.mapping import Mapping
from catalog.formats.bibframe.serialising import serialise
from catalog.formats.outgoing import Outgoing
from catalog.formats.terms import shipped_term
from catalog.schema.description import Description, Level, Ref
from catalog.schema.headings import values_from_headings
from catalog.schema.performers import media_of
from catalog.schema.profile import profile_file, shipped_profile
from catalog.schema.readers import usual_form
from tests.every_field import EVERY_FIELD

BASE = "https://library.example/"
PROFILE = shipped_profile()
HOSTILE = [
    '<b>x</b> & "y" ]]>',
    "\"\"\" ''' \\ \\n \\u0041",
    "=1+1",
    "@SUM(A1);-2 | +3",
    "$a 5 $0 {dollar}",
    "Dvořák 𝄞 Ροΐδης שלום",
    "[[[ ((( {{{ << # x",
]
# What only an import, or a cataloguer who opens every box, would fill.
QUALIFIED = {
    "work": {
        "preferred_title": {
            "text": "The seasons",
            "non_filing": "4",
            "original_script": "Времена года",
            "link": {"label": "The seasons", "uri": "http://www.wikidata.org/entity/Q1"},
        },
        "contribution": [
            {"agent": {"label": "Chaĭkovskiĭ, P., 1840-1893", "type": "Person"}, "role": "composer"}
            | {"original_script": "Чайковский, П., 1840-1893"},
            {"agent": {"label": "Town Band", "type": "Organization"}, "role": "arranger"},
        ],
        "performers": [{"medium": "horn", "count": "2", "role": "optional"}, {"medium": "piano", "count": "1"}],
        "key": [{"term": "A major"}, {"term": "G major", "transposed": "yes"}],
        "thematic_number": {"text": "TH 135", "catalogue": "Poznansky"},
        "summary": "Twelve months, one piece each.",
        "material": "Manuscript",
        "incipit": {"text": "'4A", "clef": "G-2", "number": "1.2.3", "words": "La la", "performer": "pf", "key": "A"},
    },
    "instance": {
        "main_title": {"text": "Vremena goda", "original_script": "Времена года"},
        "subtitle": {"text": "12 kartin", "original_script": "12 картин"},
        "part_number": "Tom 1",
        "part_name": "Zima",
        "plate_number": {"text": "6543", "assigner": "Jurgenson"},
        "isbn": [{"text": "9780306406158", "as_printed": "yes"}, "0306406152 (paperback)"],
        "series": [{"text": "Classics", "number": "1"}, {"text": "For the young"}],
    },
    "item": {"barcode": "7", "note": "Pencil marks."},
}
MEDIA = {
    "work": {
        "preferred_title": "Four pieces",
        "performers": [
            {"heading": "medium", "applies_to": "No. 1"},
            {"medium": "flute", "count": "1", "doubling": "piccolo", "alternative": "oboe"},
            {"doubling": "alto flute"},
            {"alternative": "violin", "count": "2"},
            {"medium": "harp", "count": "1"},
            {"heading": "alternative", "applies_to": "No. 1", "total": "5"},
            {"medium": "percussion", "count": "?", "known": "DLC"},
            {"medium": "voice", "count": "2–3", "known": "DLC"},
            {"heading": "medium", "applies_to": "No. 2", "partial": "yes", "ensembles": "3"},
            {"medium": "mixed chorus", "voicing": "SATB divisi", "unaccompanied": "yes"},
            {"medium": "men's chorus", "voicing": "as they come", "note": "offstage left"},
            {"heading": "medium"},
            {"medium": "organ", "count": "1", "derived": "yes"},
        ],
        "key": [{"term": "G minor", "applies_to": "No. 1"}, {"term": "A major", "derived": "yes"}],
        "opus_number": {"text": "op. 3", "applies_to": "No. 2", "known": "DLC"},
    },
    "instance": {"main_title": "Vier Stücke"},
    "item": {"barcode": "8"},
}


def outgoing(written, number=1):
    paths = [f"works/w{number}", f"instances/i{number + 1}", f"items/c{number + 2}"]
    levels = [level for level in Level if level in written]
    work, *below = (
        Description(level, values_from_headings(written[level], PROFILE), paths[at], paths[at - 1] if at else "")
        for at, level in enumerate(levels)
    )
    return Outgoing(work, below[0] if below else None, below[1:])


def with_text(text):
    return {
        "work": {"preferred_title": text, "contribution": {"agent": text, "role": "composer"}, "variant_title": text},
        "instance": {"main_title": text, "publication": text, "note": text, "contents": [text, "Finale"]},
        "item": {"shelf_mark": text},
    }


def _examples():
    every, examples = profile_file("examples")["every"], profile_file("examples")["examples"]
    return {name: {level: every.get(level, {}) | one[level] for level in Level} for name, one in examples.items()}


WRITTEN = {
    "every field": EVERY_FIELD,
    "qualified": QUALIFIED,
    "several media": MEDIA,
    **_examples(),
    **{f"hostile {number}": with_text(text) for number, text in enumerate(HOSTILE)},
}


def members(record):
    return [one for one in (record.work, record.instance, *record.items) if one]


def as_rdf(records, syntax="turtle", version=3):
    mapping = Mapping(PROFILE, BASE, version)
    return b"".join(serialise([[mapping.node(one) for one in members(record)] for record in records], syntax, BASE))


def read_with(reading, data, **options):
    data = data.encode() if isinstance(data, str) else data
    return list(reading.read(io.BytesIO(data), PROFILE, shipped_term, **options))


def said(record):
    """Each level's fields and rows, with numbers, dates and times in their usual forms."""
    return {
        (f"{one.level}{place - 2 or '' if place > 2 else ''}", key): _usual(PROFILE[key], rows)
        for place, one in enumerate(members(record))
        for key, rows in one.values.items()
        if rows
    }


def _usual(spec, rows):
    if spec.kind == "performers":
        ones = {id(one.row) for medium in media_of(rows) for one in medium.components if medium.is_counted(one)}
        rows = [{"count": "1"} | row if id(row) in ones else row for row in rows]
    reads = {part.name: "flag" if part.widget == "flag" else part.reads for part in spec.parts}
    # Without a type, a holder is an organisation, any other name a person, and a medium an instrument.
    usual_types = ("Organization",) if spec.key == "held_by" else ("Person", "instrument")
    return [{name: _value(reads[name], value, usual_types) for name, value in row.items()} for row in rows]


def _value(reads, value, usual_types):
    if not isinstance(value, Ref):
        return bool(value) if reads == "flag" else usual_form(reads, value)
    return value.label, value.uri, "" if value.type in usual_types else value.type


def differences(before, after):
    before, after = said(before), said(after)
    return {key: (before.get(key), after.get(key)) for key in before | after if before.get(key) != after.get(key)}

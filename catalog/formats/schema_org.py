"""Records in the terms of schema.org, for search engines."""

from typing import Any

from catalog.formats.elements import Credit, Elements
from catalog.formats.named import language_tag
from catalog.formats.outgoing import Outgoing
from catalog.schema.description import Description, Ref
from catalog.schema.imprints import imprints_of

Thing = dict[str, Any]

_TYPES = {"": "SheetMusic", "Text": "Book", "Cartography": "Map", "MusicAudio": "MusicRecording"}
_ROLES = {"aut": "author", "cre": "creator", "edt": "editor", "trl": "translator"}
_MUSICAL_ROLES = {"cmp": "composer", "lyr": "lyricist", "lbt": "lyricist"}
_NUMBERS = {"plate_number": "Plate number", "music_publisher_number": "Publisher's number"}


def work_thing(work: Description, base_url: str) -> Thing:
    record = Elements(Outgoing(work))
    is_music = record.material in ("", "MusicAudio")
    music = {
        "musicalKey": record.texts("key", "term"),
        "musicCompositionForm": record.texts("genre", "term"),
        "musicArrangement": _linked(record, "original_version_of", base_url),
    }
    return _thing(
        "MusicComposition" if is_music else "CreativeWork",
        base_url + work.path,
        name=record.title,
        alternateName=record.texts("variant_title"),
        **_people(record.credits, _ROLES | _MUSICAL_ROLES if is_music else _ROLES, base_url),
        **(music if is_music else {}),
        identifier=record.texts("opus_number") + record.texts("thematic_number"),
        about=record.texts("subject", "term"),
        description=record.texts("summary"),
        isBasedOn=_linked(record, "arrangement_of", base_url),
        isPartOf=_linked(record, "part_of", base_url),
        workExample=[{"@id": base_url + path} for path in work.children],
    )


def edition_thing(outgoing: Outgoing, base_url: str) -> Thing:
    record = Elements(outgoing)
    numbers = [(key.upper(), number) for key in ("ismn", "isbn") for number in record.valid_numbers(key)]
    numbers += [(name, number) for key, name in _NUMBERS.items() for number in record.texts(key)]
    is_produced = bool(imprints_of(record.own)) and not record.rows("publication")
    return _thing(
        _TYPES.get(record.material, "CreativeWork"),
        base_url + record.own.path,
        name=record.full_title,
        alternateName=record.printed("parallel_title"),
        **_people(record.credits, _ROLES | {"cmp": "creator"}, base_url),
        publisher=[_thing("Organization", "", name=name) for name in record.texts("publication")],
        **{"dateCreated" if is_produced else "datePublished": record.year},
        inLanguage=[language_tag(name) or name for name in record.texts("language", "term")],
        identifier=[_thing("PropertyValue", "", propertyID=name, value=value) for name, value in numbers],
        exampleOfWork=work_thing(outgoing.work, base_url),
    )


def copy_thing(copy: Description, outgoing: Outgoing, base_url: str) -> Thing:
    edition = edition_thing(outgoing, base_url)
    marks = copy.texts("barcode") + copy.texts("shelf_mark")
    return _thing(
        edition["@type"], base_url + copy.path, name=edition.get("name"), identifier=marks, exampleOfWork=edition
    )


def name_thing(name: Ref, base_url: str, **more: object) -> Thing:
    kind = "Person" if name.type in ("", "Agent", "Person") else "Organization"
    return _thing(kind, _iri(name, base_url), name=name.label, **more)


def term_thing(term: Ref, base_url: str, **more: object) -> Thing:
    return _thing("DefinedTerm", _iri(term, base_url), name=term.label, **more)


def _people(credits: list[Credit], roles: dict[str, str], base_url: str) -> dict[str, list[Thing]]:
    found: dict[str, list[Thing]] = {}
    for one in credits:
        # It has no way to say that a name is in doubt.
        if one.doubt:
            continue
        found.setdefault(roles.get(one.role, "contributor"), []).append(name_thing(one.agent, base_url))
    return found


def _linked(record: Elements, key: str, base_url: str) -> list[Thing]:
    kind = "CreativeWork" if record.material else "MusicComposition"
    targets = filter(None, (row.ref("target") for row in record.rows(key)))
    return [_thing(kind, _iri(target, base_url), name=target.label) for target in targets]


def _iri(ref: Ref, base_url: str) -> str:
    return base_url + ref.uri if ref.is_own else ref.uri


def _thing(kind: str, iri: str, **properties: object) -> Thing:
    said = {"@type": kind, "@id": iri, **properties}
    return {name: one[0] if isinstance(one, list) and len(one) == 1 else one for name, one in said.items() if one}

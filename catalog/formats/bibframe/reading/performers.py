"""The performers, from BIBFRAME 3's components, BIBFRAME 2's instruments and voices, or LC's copy of MARC 382."""

from dataclasses import replace

from catalog.formats.bibframe.nodes import LC_LISTS
from catalog.formats.bibframe.performers import SIZES
from catalog.formats.bibframe.reading.graph import Thing
from catalog.formats.bibframe.reading.kinds import in_order, position_of, qualifiers
from catalog.formats.bibframe.reading.terms import Terms
from catalog.formats.marc.draft import Draft
from catalog.formats.marc.performers import add_note, add_remark, doubt_missing_counts
from catalog.formats.marc.record import Field, Record
from catalog.formats.marc21.performers import add_medium
from catalog.schema.description import Row
from catalog.schema.performers import ALTERNATIVE, ATTACHED_PARTS, Component, Medium, rows_of_media
from catalog.schema.profile import FieldSpec
from catalog.schema.readers import usual_form

# Marva puts the components straight on the Work.
PROPERTIES = ("bf:ensemble", "bf:mediumComponent", "bf:instrument", "bf:voice", "local:mediumHeading")
_TYPES = ("bf:instrumentalType", "bf:voiceType", "bf:ensembleType")
_SIZES = {f"{LC_LISTS}ensemblesize/{code}": str(number) for number, code in enumerate(SIZES, 1)}


class PerformerReader:
    def __init__(self, spec: FieldSpec, terms: Terms) -> None:
        self._spec, self._terms = spec, terms
        self._draft = Draft(Record(""), terms.find_term)

    def rows(self, work: Thing) -> list[Row]:
        media = self._media(work)
        for medium in media:
            if not self._terms.base_url:
                doubt_missing_counts(medium)
            medium.drop_implied_totals()
        # Where BIBFRAME says it too, the MARC field is only a copy.
        return rows_of_media(media) or self._from_marc(work)

    def has_performers(self, predicate: str, value: Thing) -> bool:
        if predicate == "local:mediumHeading":
            return True
        return any(map(self._component, value.all("bf:mediumComponent") or [value]))

    def _media(self, work: Thing) -> list[Medium]:
        loose = [one for one in work.all(*PROPERTIES[:-1]) if not one.all("bf:mediumComponent")]
        headings = {one.text("local:position"): one for one in work.all("local:mediumHeading")}
        media = [Medium()]
        for thing in in_order(loose):
            if heading := headings.pop(thing.text("local:position"), None):
                media.append(Medium(self._heading(heading)))
            if component := self._component(thing):
                media[-1].components.append(component)
        for ensemble in sorted(work.all("bf:ensemble"), key=_first_position):
            components = map(self._component, in_order(ensemble.all("bf:mediumComponent")))
            media.append(Medium(self._heading(ensemble), list(filter(None, components))))
        return [medium for medium in media if medium.components]

    def _heading(self, thing: Thing) -> Row:
        size = thing.first("bf:ensembleSize")
        heading = Row(
            heading=ALTERNATIVE if thing.is_true("local:alternative") else "",
            applies_to=thing.text("bflc:appliesTo"),
            total=thing.text("local:totalPerformers"),
            ensembles=thing.text("local:totalEnsembles"),
            partial="yes" if any(one.iri == f"{LC_LISTS}mstatus/part" for one in thing.all("bf:status")) else "",
        )
        # Our own size is only worked out from the list.
        if size and not self._terms.base_url:
            heading["total"] = _SIZES.get(size.iri, "")
        return _without_blanks(heading)

    def _component(self, thing: Thing) -> Component | None:
        terms = self._terms
        medium = terms.ref(thing.first("bf:mediumOfPerformance", "local:medium"), "medium")
        role = terms.ref(thing.first("bf:mediumComponentQualifier", "local:role"), "performer_role")
        if medium is None:
            medium = terms.ref(thing if thing.label or thing.iri else thing.first(*_TYPES), "medium")
            # The type is a family, such as keyboard, as often as it is a role.
            roles = (terms.find_term("performer_role", one.label) for one in thing.all(*_TYPES))
            role = role or next(filter(None, roles), None)
        if medium is None:
            return None
        if not medium.type and thing.is_a("bf:MusicVoice", "bf:MusicEnsemble"):
            medium = replace(medium, type="voice" if thing.is_a("bf:MusicVoice") else "ensemble")
        row = Row(medium=medium, count=_count(thing), role=role or "", voicing=thing.text("local:voicing"))
        row["hands"] = thing.text("bf:numberOfHands", "local:numberOfHands")
        row["unaccompanied"] = "yes" if thing.is_true("local:unaccompanied") else ""
        component = Component(_without_blanks(Row(row | qualifiers(thing, self._spec))))
        notes = thing.all("bf:note")
        # Those without a position belong in the performer's own row, and so come first.
        for note in sorted(in_order(notes), key=lambda note: bool(note.text("local:position"))):
            self._add_note(component, note)
        return component

    def _add_note(self, component: Component, note: Thing) -> None:
        if not note.label:
            return
        for part in ATTACHED_PARTS:
            if note.is_a(f"{LC_LISTS}mnotetype/{part}"):
                if term := self._terms.ref(note.first("local:medium") or Thing(literal=note.label), "medium"):
                    component.attach(part, term, _count(note))
                return
        if self._terms.base_url:
            add_remark(component.row, note.label)
        else:
            add_note(self._draft, component.row, note.label)

    def _from_marc(self, work: Thing) -> list[Row]:
        """LC writes the whole field as one string: 38201$aviolin$n1."""
        draft = Draft(Record(""), self._terms.find_term)
        for thing in work.all("bf:musicMedium"):
            start, *pieces = thing.text("bflc:readMarc382").split("$")
            subfields = [(piece[0], piece[1:].strip()) for piece in pieces if piece[1:].strip()]
            add_medium(draft, Field("382", "1 " if start[3:4] == "1" else "  ", subfields))
        return draft.rows.get("work.performers", [])


def _first_position(ensemble: Thing) -> int:
    return min(map(position_of, ensemble.all("bf:mediumComponent")), default=0)


def _count(thing: Thing) -> str:
    return usual_form("how_many", thing.text("bf:count", "local:inexactCount"))


def _without_blanks(row: Row) -> Row:
    return Row({part: value for part, value in row.items() if value})

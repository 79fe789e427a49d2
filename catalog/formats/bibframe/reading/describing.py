"""The statements about a Work, an edition and its copies, as descriptions, with what each of them became."""

from dataclasses import dataclass, field

from catalog.formats.bibframe.reading import performers
from catalog.formats.bibframe.reading.fields import field_for, link_property
from catalog.formats.bibframe.reading.graph import Thing
from catalog.formats.bibframe.reading.kinds import READERS, in_order, is_partial, qualifiers
from catalog.formats.bibframe.reading.outline import STRUCTURE
from catalog.formats.bibframe.reading.terms import Terms
from catalog.formats.bibframe.reading.titles import title_forms
from catalog.schema.credits import mark_main_entry
from catalog.schema.description import Level, Row, Values
from catalog.schema.kinds import MATERIALS, RELATIONS
from catalog.schema.profile import FieldSpec, Profile
from catalog.schema.readers import usual_form
from catalog.schema.titles import AFTER_MAIN_TITLE, keep_order, title_elements

_TITLE_PARTS = {"subtitle": "bf:subtitle", "part_number": "bf:partNumber", "part_name": "bf:partName"}
# These say again what other statements of the record say.
_REDUNDANT = {
    *STRUCTURE,
    *("rdfs:label", "bflc:aap", "bflc:aap-normalized", "bf:succeededBy"),
    *("local:shortestDuration", "local:longestDuration"),
}
_REDUNDANT_INSIDE = {*_REDUNDANT, "rdf:type", "bflc:marcKey"}
_SERIES = ("series", "hasseries")
_MOST_COMPARED = 50
# What MARC follows with ISBD's signs, which some converters leave on.
_PUNCTUATED = {
    *("preferred_title", "main_title", *_TITLE_PARTS, "responsibility", "edition_statement"),
    *("series", "extent", "dimensions", "contents"),
}


@dataclass
class Outcome:
    level: Level
    predicate: str
    value: Thing
    # Partbook wrote it, and so has said in other ways whatever the reader passes over inside it.
    is_own: bool
    became: list[tuple[str, str]] = field(default_factory=list)

    @property
    def is_unmapped(self) -> bool:
        return not self.became and self.predicate not in _REDUNDANT and self.predicate != "rdf:type"

    @property
    def unmapped(self) -> list[str]:
        """Its property, or those inside its value that were passed over. A node with an address speaks for itself."""
        if self.is_unmapped:
            return [self.predicate]
        if self.is_own or self.value.iri or not self.became:
            return []
        unread = [name for name in self.value.said if name not in self.value.asked and name not in _REDUNDANT_INSIDE]
        return [f"{self.predicate}/{name}" for name in unread]


class Describer:
    def __init__(self, profile: Profile, terms: Terms) -> None:
        self._profile, self._terms = profile, terms
        self.values: dict[Level, Values] = {level: {} for level in Level}
        self.outcomes: list[Outcome] = []
        self._performers = performers.PerformerReader(profile["performers"], terms)

    def read(self, thing: Thing, level: Level, only: tuple[str, ...] = ()) -> None:
        """Adds to `values`. With `only`, the other properties are kept but not mapped."""
        statements = [(predicate, value) for predicate in thing.said for value in in_order(thing.said[predicate])]
        # These lean on what the others have said.
        statements.sort(key=lambda one: one[0] in ("bf:seriesStatement", "local:qualifiedValue", "bf:expressionOf"))
        for predicate, value in statements:
            self.outcomes.append(Outcome(level, predicate, value, bool(self._terms.base_url)))
            if not only or predicate in only:
                self._statement(thing, predicate, value)
        if not only:
            for row in self._performers.rows(thing):
                self._store(Level.WORK, self._profile["performers"], row)
        _keep_needed_marks(self.values[level])

    def _statement(self, thing: Thing, predicate: str, value: Thing) -> None:
        if predicate == "rdf:type":
            name = value.iri.rpartition("/bibframe/")[2]
            self._add("material", Row(text=name if name in MATERIALS else ""))
        elif predicate == "bf:adminMetadata":
            for inner in ("bf:descriptionConventions", "bf:descriptionLanguage"):
                for term in value.all(inner):
                    self._declared(inner, term)
        elif predicate in performers.PROPERTIES:
            if self._performers.has_performers(predicate, value):
                self._note("performers")
        elif predicate == "bf:musicMedium" and value.text("bflc:readMarc382"):
            self._note("performers")
        elif predicate in ("bf:expressionOf", "local:preferredTitleOf"):
            self._same_work(value, thing)
        elif predicate == "bf:relation":
            self._relation(value)
        elif predicate in ("bf:seriesStatement", "bf:hasSeries"):
            self._series(value, thing if len(thing.all(predicate)) == 1 else value)
        elif predicate == "local:qualifiedValue":
            self._qualify(value)
        elif predicate == "bf:title" and field_for(predicate, value, self._profile) is None:
            self._title(value)
        else:
            self._declared(predicate, value)

    def _declared(self, predicate: str, value: Thing) -> None:
        if not (spec := field_for(predicate, value, self._profile)):
            return
        if spec.kind == "contents" and is_partial(value) and not self._terms.base_url:
            self._add("contents_completeness", Row(text="partial"))
        for row in READERS[spec.kind](value, spec, self._terms):
            if (name := predicate.removeprefix("bf:")) in RELATIONS:
                row["relation"] = name
            earlier = self._rows(spec.key)
            # The plate number of a named edition follows it, on a node of its own.
            if row.get("plate") and not row.get("target") and earlier and _is_named_without_plate(earlier[-1]):
                earlier[-1]["plate"] = row["plate"]
                self._note(spec.key)
            else:
                self._add(spec.key, row if spec.kind == "term" else Row(row | qualifiers(value, spec)))

    def _title(self, title: Thing) -> None:
        is_preferred = self.outcomes[-1].level == Level.WORK or title.is_a("local:PreferredTitle")
        key = "preferred_title" if is_preferred else "main_title"
        first, *parallels = title_forms(title)
        for parallel in parallels:
            self._add("parallel_title", Row(parallel, text=self._terms.bare(parallel.text())))
        row = Row(first | qualifiers(title, self._profile[key]))
        if (earlier := self._rows(key)) and row.text() and earlier[0].text() != self._terms.bare(row.text()):
            self._add("variant_title", Row(text=row.text()))
            return
        self._add(key, row)
        for key, predicate in _TITLE_PARTS.items():
            parts = title.all(predicate)
            for part in [one for one in parts if not one.language] or parts:
                self._add(key, Row(text=part.label))

    def _same_work(self, hub: Thing, thing: Thing) -> None:
        ref, rows = self._terms.target(hub), self._rows("preferred_title")
        if ref is None:
            return
        if ref.is_record or (rows and "link" in rows[0]):
            self._add("related", Row(target=ref))
            return
        row = rows.pop() if rows else Row()
        # LC's Work repeats the title page, and its Hub has the preferred title.
        title = hub.first("bf:title")
        if title and (text := self._terms.bare(title.text("bf:mainTitle"))) and text != row.text():
            if not thing.all("bf:hasInstance"):
                self._add("variant_title", Row(text=row.text()))
            row = Row(text=text)
        self._add("preferred_title", Row(row, link=ref if ref.uri or "text" not in row or not title else ""))

    def _relation(self, relation: Thing) -> None:
        codes = [(kind.iri.rpartition("/")[2] or kind.label).lower() for kind in relation.all("bf:relationship")]
        for target in relation.all("bf:associatedResource"):
            if any(code in _SERIES for code in codes) or target.is_a("bf:Series"):
                self._series(target, relation)
            else:
                names = [link_property(code, self._profile) for code in codes]
                self._declared(next((name for name in names if name != "bf:relatedTo"), "bf:relatedTo"), target)

    def _series(self, series: Thing, holder: Thing) -> None:
        title = series.first("bf:title")
        text = (title and title.text("bf:mainTitle")) or series.text("bf:seriesStatement") or series.label
        text = self._terms.bare(text)
        if not series.name and any(row.text() == text for row in self._rows("series")):
            self._note("series")
            return
        row = Row(text=text, number=holder.text("bf:seriesEnumeration") or series.text("bf:seriesEnumeration"))
        self._add("series", Row(row | qualifiers(holder, self._profile["series"])))

    def _qualify(self, node: Thing) -> None:
        if (spec := self._profile.fields.get(node.text("local:field"))) and spec.parts:
            added = qualifiers(node, spec)
            rows = [row for row in self._rows(spec.key) if row.text(spec.parts[0].name) == node.label]
            if row := next((row for row in rows if row.keys().isdisjoint(added)), None):
                row.update(added)
                typed = node.text("local:asTyped")
                if typed and "text" in row and usual_form(spec.parts[0].reads, typed) == node.label:
                    row["text"] = typed
                self._note(spec.key)

    def _level_for(self, key: str) -> Level:
        """A field that cannot stand where the file has it goes to its usual level."""
        level, allowed = self.outcomes[-1].level, self._profile[key].levels
        return level if level in allowed else Level(allowed[0])

    def _rows(self, key: str) -> list[Row]:
        return self.values[self._level_for(key)].get(key, [])

    def _note(self, key: str) -> None:
        self.outcomes[-1].became.append((self._level_for(key).value, key))

    def _add(self, key: str, row: Row) -> None:
        level = self._level_for(key)
        is_for_a_copy = level == Level.ITEM != self.outcomes[-1].level
        if not is_for_a_copy and self._store(level, self._profile[key], row):
            self._note(key)

    def _store(self, level: Level, spec: FieldSpec, found: Row) -> bool:
        """Says whether the description now has the row."""
        row = Row()
        for part in spec.parts:
            value = found.get(part.name)
            if isinstance(value, str) and part.widget != "long_text":
                value = " ".join(value.split())
                if part.name == "text" and spec.key in _PUNCTUATED:
                    value = self._terms.bare(value)
            if value:
                row[part.name] = value
        if not spec.filled([row]):
            return False
        rows = self.values[level].setdefault(spec.key, [])
        if spec.single and rows:
            return rows[0].text(spec.parts[0].name) == row.text(spec.parts[0].name)
        if self._terms.base_url or spec.kind in ("performers", "contents"):
            rows.append(row)
        else:
            _add_once(rows, row)
        return True


def _keep_needed_marks(values: Values) -> None:
    """RDF marks the main entry and numbers a title's parts even where a description has no need to."""
    contributions = values.get("contribution", [])
    primaries = [row for row in contributions if row.pop("primary", None)]
    if primaries:
        mark_main_entry(contributions, primaries[0])
    elements = title_elements(lambda key: values.get(key, []))
    if any("position" in row for _key, row in elements):
        keep_order(elements)
        for key in values.keys() & AFTER_MAIN_TITLE:
            values[key] = [row for of_key, row in elements if of_key == key]


def _add_once(rows: list[Row], row: Row) -> None:
    """LC says some things twice, and one of them more fully."""
    texts = {(part, row.text(part)) for part in row}
    for place in range(max(len(rows) - _MOST_COMPARED, 0), len(rows)):
        earlier = {(part, rows[place].text(part)) for part in rows[place]}
        if texts <= earlier:
            return
        if earlier < texts:
            rows[place] = row
            return
    rows.append(row)


def _is_named_without_plate(row: Row) -> bool:
    target = row.ref("target")
    return bool(target and target.uri) and "plate" not in row

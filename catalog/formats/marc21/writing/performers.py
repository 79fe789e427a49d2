"""Field 382, once for each medium."""

from catalog.formats.marc.performers import notes_of
from catalog.formats.marc21.performers import ALTERNATIVE_LABEL
from catalog.formats.marc21.provenance import provenance_of
from catalog.formats.marc21.writing.draft import Draft, Subfields, lc_code, link, source
from catalog.schema.description import Ref, Row
from catalog.schema.performers import Component, Medium, count_of, media_of


def add_performers(draft: Draft) -> None:
    for medium in media_of(draft.rows("performers")):
        subfields = [("3", _applies_to(medium))]
        for one in medium.components:
            subfields += _performer(one)
        subfields += _totals(medium)
        terms = [term for one in medium.components for term in one.terms]
        draft.add("382", f"{_extent(medium)}1", [*subfields, _source(terms), provenance_of(medium.rows)])
    if terms := draft.terms("original_medium"):
        subfields = []
        for term in terms:
            subfields += [("a", term.label), ("0", link(term))]
        draft.add("382", "21", [*subfields, _source(terms), provenance_of(draft.rows("original_medium"))])


def _extent(medium: Medium) -> str:
    """The first indicator. A blank does not say whether the list is whole."""
    if medium.is_partial or medium.is_short:
        return "1"
    return " " if medium.is_derived else "0"


def _applies_to(medium: Medium) -> str:
    label = ALTERNATIVE_LABEL if medium.is_alternative else ""
    return ": ".join(filter(None, (label, medium.applies_to)))


def _performer(one: Component) -> Subfields:
    row = one.row
    is_solo = lc_code(row.ref("role"), "medcompqual") == "solo"
    number = "e" if one.is_ensemble else "n"
    subfields = [("b" if is_solo else "a", row.text("medium")), (number, _exact_count(row)), ("0", link(one.medium))]
    if not is_solo:
        subfields.append(("v", row.text("role")))
    if "hands" in row:
        subfields.append(("v", f"{row.text('hands')} hands"))
    subfields += [("v", note) for note in (*notes_of(row), row.text("note"))]
    for each in (row, *one.further):
        count = "" if each is row else _exact_count(each)
        for code, part in (("d", "doubling"), ("p", "alternative")):
            if part in each:
                subfields += [(code, each.text(part)), (number, count), ("0", link(each.ref(part)))]
    return subfields


def _exact_count(row: Row) -> str:
    count = count_of(row)
    return str(count) if "count" in row and count.is_exact else ""


def _totals(medium: Medium) -> Subfields:
    code = "r" if medium.has_ensemble or medium.ensembles else "s"
    return [(code, str(medium.total or "")), ("t", str(medium.ensembles or ""))]


def _source(terms: list[Ref]) -> tuple[str, str]:
    return "2", "lcmpt" if set(map(source, terms)) == {"lcmpt"} else ""

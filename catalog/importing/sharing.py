"""A Work that several records describe. Each may add to it, and none may take away."""

from django.utils.translation import gettext as _

from catalog.importing.models import ImportChange, SourceRecord
from catalog.importing.spool import Spool
from catalog.importing.staged_record import StagedRecord
from catalog.records.merges.precedence import RIVAL_FIELDS, prevails, weight_of
from catalog.records.models import Resource
from catalog.schema.description import Description, Row, Values
from catalog.schema.profile import FieldSpec, Profile

# In any other field, a second value would be a rival of the first.
_SECTIONS_ADDED_TO = {"titles", "people", "numbers", "about", "notes", "links"}
_FIELDS_ADDED_TO = {"genre", "incipit", "thematic_number"}
_NOT_ADDED_TO = {"language"}


def additions(ours: Description, theirs: Description, profile: Profile) -> Values:
    """The fields of our Work that the other description makes fuller or firmer, each with all its rows."""
    added: Values = {}
    for key, given in theirs.values.items():
        own, spec = ours.rows(key), profile[key]
        rows = [row for row in given if not any(ref.is_record for ref in row.refs())]
        is_linked = key in ("arrangement_of", "part_of") and any(ref.is_record for row in own for ref in row.refs())
        if not rows or is_linked or (key == "preferred_title" and own):
            continue
        is_rival = key in RIVAL_FIELDS or not _is_added_to(spec)
        if not own or (is_rival and prevails(key, rows, own)):
            added[key] = rows
        elif _is_added_to(spec) and not (is_rival and prevails(key, own, rows)):
            added[key] = _together(own, rows)
    added = {key: rows for key, rows in added.items() if rows != ours.rows(key)}
    return added | _titles(ours, theirs, added.get("variant_title", ours.rows("variant_title")))


def left_out(work: Description, theirs: Description, profile: Profile) -> list[FieldSpec]:
    """The fields in which a record states something that the Work which it shares has no room for."""
    fields = []
    for key, rows in theirs.values.items():
        spec, kept = profile[key], set(map(_said, work.rows(key)))
        if key == "preferred_title" or spec.section == "description" or _is_added_to(spec):
            continue
        if any(_said(row) not in kept and not row.is_derived for row in rows):
            fields.append(spec)
    return fields


def _is_added_to(spec: FieldSpec) -> bool:
    if spec.single or spec.key in _NOT_ADDED_TO:
        return False
    return spec.section in _SECTIONS_ADDED_TO or spec.key in _FIELDS_ADDED_TO


def _together(own: list[Row], rows: list[Row]) -> list[Row]:
    """A value that both have is kept once, as the firmer of the two has it."""
    together, places = list(own), {_said(row): at for at, row in enumerate(own)}
    for row in rows:
        at = places.get(_said(row))
        if at is None:
            together.append(row)
        elif weight_of(row) > weight_of(together[at]):
            together[at] = row
    return together


def _titles(ours: Description, theirs: Description, variants: list[Row]) -> Values:
    """A preferred title takes the place of one that was only copied from an edition. A second becomes a variant."""
    own, other = (next(iter(one.rows("preferred_title")), None) for one in (ours, theirs))
    if not own or not other or other.is_derived:
        return {}
    gains_link = own.text() == other.text() and "link" in other and "link" not in own
    if weight_of(other) > weight_of(own) or (gains_link and weight_of(other) == weight_of(own)):
        taken = {"preferred_title": [other]}
        return taken if own.is_derived else taken | _as_variant(own, other, variants)
    return _as_variant(other, own, variants)


def _as_variant(title: Row, preferred: Row, variants: list[Row]) -> Values:
    if title.text() in (preferred.text(), *(row.text() for row in variants)):
        return {}
    return {"variant_title": [*variants, Row(text=title.text())]}


def _said(row: Row) -> frozenset[tuple[str, str]]:
    return frozenset((part, row.text(part)) for part in row.unmarked() if part != "non_filing")


def is_shared(work: Resource, main_resource: Resource, record: StagedRecord) -> bool:
    """Whether the Work is more than this record's own. A BIBFRAME file describes it once for all its editions."""
    if not ImportChange.objects.filter(resource=work, before=None).exists():
        return True
    below = [work.pk, *work.children.values_list("pk", flat=True)]
    others = SourceRecord.objects.in_force().filter(resource__in=below).exclude(resource=main_resource)
    return (others.exclude(format="bibframe") if record.origins[0].source.format == "bibframe" else others).exists()


def report_left_out(work: Description, record: StagedRecord, spool: Spool) -> None:
    for spec in left_out(work, record.above[0], spool.profile):
        text = _("The Work that it shares has another value in “%(field)s”, so this record's was not taken.")
        spool.report.remark(text % {"field": spec.name}, record.position)

"""Reads a file of MARC 21 or UNIMARC, in any container, one record at a time."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from importlib import import_module
from typing import BinaryIO, NamedTuple

from django.utils.translation import gettext as _

from catalog.formats.incoming import (
    Damaged,
    Incoming,
    IncomingAuthority,
    ReadResult,
    Source,
    TermFinder,
    Trace,
    Visibility,
)
from catalog.formats.marc.applying import Applied, Mapping, applied_to, run_rules
from catalog.formats.marc.charsets import UNDEFINED
from catalog.formats.marc.containers import cut
from catalog.formats.marc.draft import Draft
from catalog.formats.marc.flavours import flavour_of, is_authority, is_holdings
from catalog.formats.marc.identities import own_work, record_path
from catalog.formats.marc.pieces import Pieces
from catalog.formats.marc.record import Field, MarcError, Record
from catalog.formats.marc.skimming import Skimming
from catalog.formats.marc.sources import record_of, source_of, with_holdings
from catalog.formats.marc.streams import MOST_FIELDS, MOST_OF_ONE_TAG, MOST_SUBFIELDS, Unpacked
from catalog.formats.marc.ties import Ties, path_by_position
from catalog.formats.marc.visibility import part_hidden_copies, visibility_of
from catalog.formats.marc.wording import tidy
from catalog.schema.description import Description, Level, Ref, Row, Values
from catalog.schema.profile import Profile


def read(
    file: BinaryIO,
    profile: Profile,
    find_term: TermFinder,
    encoding: str | None = None,
    only: frozenset[str] | None = None,
) -> Iterator[ReadResult]:
    reader, ties = Reader(profile, find_term, only), Ties(profile)
    for portion in cut(file, encoding).portions():
        for entry in reader.entries(portion):
            if isinstance(entry, Incoming) and entry.instance:
                entry.work, entry.instance = ties.tied(entry.position, entry.work, entry.instance)
            yield entry


def trace(source: Source, profile: Profile, find_term: TermFinder) -> list[Trace]:
    record = record_of(source)
    return list(applied_to(_mapping(record, source.format), record, profile, find_term).traces())


def _mapping(record: Record, flavour: str) -> Mapping:
    module = "authorities" if is_authority(record, flavour) else "mapping"
    return _mapping_in(f"catalog.formats.{flavour}.{module}")


@cache
def _mapping_in(module: str) -> Mapping:
    # Loaded on demand: few files hold both formats, or authority records.
    mapping: Mapping = import_module(module).MAPPING
    return mapping


class _Group(NamedTuple):
    """A record, and then its holdings records."""

    position: int
    flavour: str
    records: list[Unpacked]


def _with_their_holdings(portion: Pieces) -> list[_Group | Damaged]:
    groups: list[_Group | Damaged] = []
    for position, found in enumerate(portion.unpacked(), portion.first_position):
        if isinstance(found, MarcError):
            groups.append(Damaged(position, str(found)))
            continue
        flavour = flavour_of(found.record)
        if not is_holdings(found.record, flavour):
            groups.append(_Group(position, flavour, [found]))
        elif groups and isinstance(groups[-1], _Group) and _belongs_to(found.record, groups[-1].records[0].record):
            groups[-1].records.append(found)
        else:
            cause = _("This holdings record does not follow the record that it belongs to.")
            groups.append(Damaged(position, cause))
    return groups


def _belongs_to(holdings: Record, record: Record) -> bool:
    owner = holdings.control("004").strip()
    return not owner or owner == record.control("001").strip()


class _Begun(NamedTuple):
    """A group that is ready for the rules."""

    group: _Group
    # With the fields of its holdings, but not those of its hidden copies.
    record: Record
    hidden_fields: list[Field]
    mapping: Mapping
    applied: Applied


class Reader:
    """Reads each record as if it were alone in its file. `Ties` does the rest."""

    def __init__(self, profile: Profile, find_term: TermFinder, only: frozenset[str] | None = None) -> None:
        self._profile, self._find_term = profile, find_term
        self._skimming = Skimming(only) if only else None

    def entries(self, portion: Pieces) -> list[ReadResult]:
        """Each step is taken for all the records in turn, as in `run_rules`."""
        begun: list[_Begun | Damaged] = []
        for group in _with_their_holdings(portion):
            if isinstance(group, Damaged):
                begun.append(group)
            elif group.records[0].record.fields or not self._skimming:
                # The mere notice of a deletion has none of the fields that are asked for.
                begun.append(self._begin(group))
        run_rules([one.applied for one in begun if isinstance(one, _Begun)])
        return [self._entry(one) if isinstance(one, _Begun) else one for one in begun]

    def _begin(self, group: _Group) -> _Begun | Damaged:
        records = [one.record for one in group.records]
        record = with_holdings(records)
        if _is_too_large(record):
            message = _("It has more than %(fields)s fields, %(alike)s with one tag, or %(subfields)s subfields.")
            limits = {"fields": MOST_FIELDS, "alike": MOST_OF_ONE_TAG, "subfields": MOST_SUBFIELDS}
            return Damaged(group.position, message % limits)
        mapping = _mapping(record, group.flavour)
        shown, hidden = part_hidden_copies(records, group.flavour)
        record = Record(record.leader, shown)
        if self._skimming and not is_authority(record, group.flavour):
            mapping, record = self._skimming.narrowed(mapping, record)
        return _Begun(group, record, hidden, mapping, Applied(mapping, record, self._profile, self._find_term))

    def _entry(self, begun: _Begun) -> ReadResult:
        (position, flavour, group), record, hidden, mapping, applied = begun
        visibility = Visibility.DELETED if group[0].is_deleted else visibility_of(group[0].record, flavour)
        draft, source, number = applied.draft, source_of(flavour, group), tidy(record.control("001"))
        work, edition = _levels(draft)
        is_deleted = visibility == Visibility.DELETED
        if is_authority(record, flavour):
            if not is_deleted:
                return _authority(position, source, self._as_known(work, draft.agency), number, draft.agency)
            title = Description(Level.WORK, work)
            return Incoming(position, source, title, control_number=number, agency=draft.agency, visibility=visibility)
        if not (self._skimming or is_deleted or edition or draft.items or work.keys() - {"material"}):
            return Damaged(position, _("It has no title, nor any other field that describes something."))
        if "preferred_title" not in work and "main_title" in edition:
            work["preferred_title"] = [Row(edition["main_title"][0], derived="yes")]
        edition_path = record_path(number) if number else path_by_position("instances", position)
        entry = Incoming(
            position,
            source,
            Description(Level.WORK, work, _work_path(draft, record, position)),
            Description(Level.INSTANCE, edition, edition_path),
            [Description(Level.ITEM, item, f"items/p{position}-{place}") for place, item in enumerate(draft.items)],
            number,
            draft.agency,
            [] if self._skimming else applied.unmapped(),
            _remarks(record, group, source),
            hidden_items=self._copies_in(hidden, record, mapping),
            address=group[0].address,
        )
        entry.visibility = visibility
        # In Partbook's own export, a withdrawn copy is one that staff chose to show.
        if not draft.is_own:
            entry.set_aside_withdrawn_copies()
        return entry

    def _copies_in(self, fields: list[Field], record: Record, mapping: Mapping) -> list[Description]:
        if not fields:
            return []
        draft = applied_to(mapping, Record(record.leader, fields), self._profile, self._find_term).draft
        return [Description(Level.ITEM, item) for item in draft.items]

    def _as_known(self, values: Values, agency: str) -> Values:
        """What an authority record says of a work names that record's agency as its source."""
        for key, rows in values.items():
            if "known" in self._profile[key].own_parts:
                for row in rows:
                    if row.is_stated and (key != "performers" or "medium" in row):
                        row["known"] = agency or "MARC authority record"
        return values


def _work_path(draft: Draft, record: Record, position: int) -> str:
    """Partbook's own export names the Work in its last 758."""
    named = ""
    if draft.is_own:
        for field in record.fields:
            if field.tag == "758":
                named = own_work(draft, field)
    return named or path_by_position("works", position)


def _is_too_large(record: Record) -> bool:
    fields = record.fields
    if len(fields) > MOST_FIELDS or sum([len(field.subfields) for field in fields]) > MOST_SUBFIELDS:
        return True
    described = (field.tag for field in fields if field.tag < "800" or field.tag == "880")
    return len(fields) > MOST_OF_ONE_TAG and max(Counter(described).values(), default=0) > MOST_OF_ONE_TAG


def _levels(draft: Draft) -> tuple[Values, Values]:
    work: Values = {}
    edition: Values = {}
    for target, rows in draft.rows.items():
        if target[0] == "w":
            work[target.removeprefix("work.")] = rows
        else:
            edition[target.removeprefix("instance.")] = rows
    return work, edition


def _authority(position: int, source: Source, values: Values, number: str, agency: str) -> ReadResult:
    work = Description(Level.WORK, values, path_by_position("works", position))
    variants = work.texts("variant_title")
    if titles := work.rows("preferred_title"):
        heading = titles[0].ref("link") or Ref(titles[0].text())
        return IncomingAuthority(position, source, heading, variants, work, number, agency)
    if name := next((row.ref("agent") for row in work.rows("contribution")), None):
        return IncomingAuthority(position, source, name, variants, None, number, agency)
    return Damaged(position, _("This authority record is not for a name or a title."))


def _remarks(record: Record, group: list[Unpacked], source: Source) -> list[str]:
    remarks = [remark for one in group for remark in one.remarks]
    if len(group) > 1:
        remarks.append(_("Its copies come from the holdings records that follow it."))
    if not source.data.isascii() and any(UNDEFINED in text for one in record.fields for _code, text in one.subfields):
        remarks.append(_("Some of its bytes are no letter in its encoding, and are shown as �."))
    return remarks

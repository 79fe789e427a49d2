"""From one format to another, as an import into an empty catalogue and then an export would do it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count

from django.utils.translation import gettext as _

from catalog.batching import batches
from catalog.exporting.output_formats import Warn, write_flat
from catalog.formats.bibframe.mapping import Mapping
from catalog.formats.bibframe.nodes import Node
from catalog.formats.bibframe.serialising import SYNTAXES, serialise
from catalog.formats.outgoing import Outgoing
from catalog.importing.naming import NameKey, local_refs, name_key
from catalog.importing.spool import Spool
from catalog.importing.staged_record import StagedRecord, with_refs
from catalog.records import identifiers
from catalog.schema.description import Description, Ref, Row
from catalog.schema.kinds import INVERSE_RELATIONS
from catalog.schema.wording import title_of

BATCH = 200


def convert(spool: Spool, syntax: str, base_url: str, version: int, warn: Warn) -> Iterator[bytes]:
    for position in spool.not_shown:
        spool.report.remark(_("Its source has deleted or hidden it, so it was left out."), position)
    records = _Numbered(spool).records()
    if syntax not in SYNTAXES:
        return write_flat(records, syntax, spool.profile, base_url, warn)
    nodes = _nodes(records, Mapping(spool.profile, base_url, version))
    return serialise(batches(nodes, BATCH), syntax, base_url)


def _nodes(records: Iterable[Outgoing], mapping: Mapping) -> Iterator[Node]:
    written: set[str] = set()
    for record in records:
        for one in filter(None, (record.work, record.instance, *record.items)):
            if one.path not in written:
                yield mapping.node(one)
        if len(record.work.children) > 1:
            written.add(record.work.path)


class _Numbered:
    """Gives records and names the identifiers that storing would."""

    def __init__(self, spool: Spool) -> None:
        self._spool, self._profile = spool, spool.profile
        self._agents: dict[NameKey, Ref] = {}
        self._outside: dict[NameKey, str] = {}
        self._targets: dict[str, Ref] = {}
        self._editions: dict[str, list[str]] = defaultdict(list)
        self._inverses: dict[str, list[tuple[str, Row]]] = defaultdict(list)
        shares_works = any(editions > 1 for editions in spool.work_paths.values())
        if spool.linked_paths or shares_works or spool.has_names:
            self._survey()

    def records(self) -> Iterator[Outgoing]:
        for record, paths in self._with_paths():
            if not record.above:
                continue
            self._point_names(record)
            work, *below = (self._placed(one, place, paths) for place, one in enumerate(record.descriptions))
            sources = [origin.source for origin in record.origins]
            yield Outgoing(work, below[0] if below else None, below[1:], sources)

    def _survey(self) -> None:
        """Learns what a record needs to know of those that come after it."""
        for record, paths in self._with_paths():
            if record.heading and not record.heading.is_own and (key := name_key("agent", record.heading)):
                self._outside[key] = record.heading.uri
            if record.above and self._spool.work_paths[record.above[0].path] > 1:
                self._editions[paths[0]] += paths[1:2]
            for one, path in zip(record.descriptions, paths, strict=True):
                own = Ref(title_of(one), path, one.level.bibframe_name)
                if self._spool.linked_paths:
                    self._targets[one.path] = own
                    self._note_inverses(one, own)

    def _note_inverses(self, one: Description, own: Ref) -> None:
        for key, rows in one.values.items():
            for row in rows if self._profile[key].inverse else ():
                if (target := row.ref("target")) and target.is_record:
                    inverse = Row(target=own)
                    if "relation" in row:
                        inverse["relation"] = INVERSE_RELATIONS[row.text("relation")]
                    self._inverses[self._joined(target.uri)].append((self._profile[key].inverse, inverse))

    def _with_paths(self) -> Iterator[tuple[StagedRecord, list[str]]]:
        numbers, works = count(1), dict[str, str]()
        for record in self._spool:
            if not record.is_shown:
                continue
            paths = [
                works.get(one.path) or identifiers.path(one.level.value, next(numbers)) for one in record.descriptions
            ]
            if record.above and self._spool.work_paths[record.above[0].path] > 1:
                works[record.above[0].path] = paths[0]
            yield record, paths

    def _point_names(self, record: StagedRecord) -> None:
        for row, part, list_key, ref in local_refs(record.descriptions, self._profile):
            if key := name_key(list_key, ref):
                if key not in self._agents:
                    uri = self._outside.get(key) or identifiers.path("agent", len(self._agents) + 1)
                    self._agents[key] = Ref(key[0], uri, key[1])
                row[part] = self._agents[key]

    def _placed(self, one: Description, place: int, paths: list[str]) -> Description:
        """`place` is 0 for the Work, 1 for the edition, and more for a copy."""
        values = one.values
        if self._spool.linked_paths:
            values = with_refs(one, self._pointed).values
            for key, row in self._inverses.get(one.path, ()):
                values[key] = [*(other for other in values.get(key, []) if other != row), row]
        children = [self._editions.get(paths[0], paths[1:2]), paths[2:], []][min(place, 2)]
        parent = paths[min(place, 2) - 1] if place else ""
        return Description(one.level, values, paths[place], parent, tuple(children))

    def _pointed(self, ref: Ref) -> Ref:
        return self._targets.get(self._joined(ref.uri), Ref(ref.label)) if ref.is_record else ref

    def _joined(self, path: str) -> str:
        return self._spool.aliases.get(path, path)

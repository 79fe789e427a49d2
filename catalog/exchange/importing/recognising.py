"""Which of a file's records the catalogue already has."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from catalog.exchange.importing.gathered import Gathered
from catalog.exchange.importing.gathering import MOST_COMPARED, Gathering
from catalog.exchange.importing.sameness import is_later_version, is_repeat
from catalog.exchange.models import Change, Import, SourceRecord
from catalog.records.models import Resource, Revision
from catalog.records.record import Record
from catalog.schema.description import Description, Level
from catalog.schema.models import Library


@dataclass
class Known:
    resource: int | None
    agent: int | None = None
    # A merged record counts as one in the bin.
    in_bin: bool = False
    merged_into: int | None = None
    digests: set[str] = field(default_factory=set)
    # It came from this catalogue's own export, so what is stored is the original.
    is_ours: bool = False

    def has_all_of(self, record: Gathered) -> bool:
        return self.is_ours or all(origin.digest in self.digests for origin in record.origins)


class Recogniser:
    def __init__(self, gathering: Gathering, run: Import | None) -> None:
        self._gathering, self._run, self._base_url = gathering, run, Library.current().base_url
        self._taken: set[int | None] = set()

    def recognise(self, records: Sequence[Gathered]) -> list[Known | None]:
        by_key: dict[str, dict[tuple[int | None, int | None], Known]] = defaultdict(dict)
        sources = SourceRecord.objects.in_force().filter(key__in={record.key for record in records}).order_by("pk")
        columns = (
            "key",
            "digest",
            "resource",
            "agent",
            "resource__deleted_at",
            "resource__merged_into",
            "run__undone_at",
        )
        for key, digest, resource, agent, deleted_at, kept, undone_at in sources.values_list(*columns):
            if resource or not undone_at:
                known = by_key[key].setdefault((resource, agent), Known(resource, agent, bool(deleted_at), kept))
                known.digests.add(digest)
        return [self._among(list(by_key[one.key].values()), one) or self._exported_here(one) for one in records]

    def _among(self, candidates: list[Known], record: Gathered) -> Known | None:
        for known in candidates:
            if any(origin.digest in known.digests for origin in record.origins):
                return known
        # One whose own source stands elsewhere in this file belongs to that.
        free = [known for known in candidates if not any(one in self._gathering.digests for one in known.digests)]
        if not record.above:
            return next(iter(free), None) if record.agency else None
        stored = [(one, _as_imported(one.resource)) for one in free[-MOST_COMPARED:] if one.resource not in self._taken]
        alike = [one for one, ours in stored if is_repeat(ours, record.above)] or [
            one for one, ours in stored if is_later_version(ours, record.above, has_agency=bool(record.agency))
        ]
        self._taken.update(known.resource for known in alike[:1])
        return next(iter(alike), None)

    def _exported_here(self, record: Gathered) -> Known | None:
        if record.agency != self._base_url or not record.above:
            return None
        level = record.above[-1].level
        resource = Resource.objects.live().named(record.control_number).filter(level=level).first()
        # New catalogues share one base, so the number alone proves nothing.
        if resource is None or (self._run and Change.objects.filter(run=self._run, resource=resource).exists()):
            return None
        ours = Record.of(resource).resources[:2]
        versions = ([one.draft for one in ours], [one.describe(one.published or one.working) for one in ours])
        return Known(resource.pk, is_ours=True) if any(is_repeat(one, record.above) for one in versions) else None


def _as_imported(number: int | None) -> list[Description]:
    """Its Work and edition as an import last left them, whatever people have done since."""
    resource = Resource.objects.select_related("parent").get(pk=number or 0)
    above = [resource.parent] if resource.parent and resource.level == Level.INSTANCE else []
    return [one.describe(last_imported(one)) for one in (*above, resource)]


def last_imported(resource: Resource) -> Revision | None:
    return resource.revisions.filter(author=None).order_by("pk").last() or resource.working

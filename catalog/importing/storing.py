"""The second pass: a batch of gathered records goes into the catalogue in one short transaction."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from django.db import transaction
from django.utils.translation import gettext as _

from catalog import __version__
from catalog.database.loading import insert_rows
from catalog.errors import PartbookError
from catalog.importing.copies import paired_items
from catalog.importing.models import Change, Import, SourceRecord, Suppression
from catalog.importing.naming import adopt, store_authority
from catalog.importing.planning import Plan
from catalog.importing.publication import why_not_public
from catalog.importing.recognising import Known, Recogniser
from catalog.importing.shared_works import SharedWorks
from catalog.importing.spool import Spool
from catalog.importing.staged_record import StagedRecord, with_refs
from catalog.importing.updating import Updater, link_keys, without_links
from catalog.importing.works import Works
from catalog.records import identifiers
from catalog.records.bulk import NewResource, create_all
from catalog.records.cycles import circular_links
from catalog.records.models import Agent, Resource
from catalog.records.record import Record, with_revisions
from catalog.records.signals import announcing_once
from catalog.schema.description import Ref

_SOURCE_COLUMNS = (
    *("run_id", "position", "resource_id", "agent_id", "key", "clue", "read_by", "digest"),
    *("format", "text", "is_base64"),
)


class Stopped(PartbookError):
    def __init__(self) -> None:
        super().__init__(_("The import was stopped, because someone is undoing it."))


def is_to_be_stored(record: StagedRecord, known: Known | None) -> bool:
    """Whether it is new or has changed. A later version is not taken while its source hides it."""
    if known is None:
        return not record.is_deleted
    return record.is_shown and not (known.in_bin or known.has_all_of(record))


def to_be_published(pairs: Iterable[tuple[StagedRecord, Known | None]]) -> dict[int, int]:
    """The stored ones among them that their source shows, each with its position in the file."""
    return {known.resource: one.position for one, known in pairs if known and known.resource and one.is_shown}


class Storer:
    """Storing a batch again changes nothing, which is how an interrupted import is finished."""

    def __init__(self, run: Import, spool: Spool, plan: Plan) -> None:
        self.run, self.spool, self.profile, self.report = run, spool, spool.profile, spool.report
        self.recogniser, self.updater = Recogniser(spool, run), Updater(run, spool)
        self.works, self.shared_works = Works(spool), SharedWorks(run, spool, plan, self.updater)
        # The paths that records of the file link to, and the stored numbers of those.
        self.linked = {spool.aliases.get(path, path) for path in spool.linked_paths}
        self.numbers: dict[str, tuple[str, int]] = {}

    def store(self, records: Sequence[StagedRecord], known: Sequence[Known | None], done: int) -> None:
        """`done` is how many of the file's records are stored once these are."""
        pairs = list(zip(records, known, strict=True))
        fresh = [record for record, one in pairs if is_to_be_stored(record, one)]
        described = [one for record in fresh for one in record.descriptions]
        self.shared_works.plan.people.rename(described)
        adopt(described, self.profile, self.run)
        unknown = [record for record, one in pairs if one is None and record.above and not record.is_deleted]
        due = self.shared_works.due(unknown)
        new = {id(one): self._prepared(one) for one in unknown if self._is_plain(one)}
        with transaction.atomic(), announcing_once():
            self.shared_works.make(due)
            self.shared_works.add_to_stored(unknown)
            for record in unknown:
                # Under a Work that is not public, publishing it takes the longer way.
                if (
                    (work := self.shared_works.work_for(record))
                    and record.above[1:]
                    and work.is_public >= self.run.publish
                ):
                    new[id(record)] = self._prepared(record, work.number, is_public=work.is_public)
            outcomes: list[str] = []
            # In runs, so that the catalogue's numbers follow the file's order.
            for is_plain, group in groupby(pairs, lambda pair: id(pair[0]) in new):
                if is_plain:
                    self._create(made := [(record, new[id(record)]) for record, _known in group])
                    outcomes += ["new"] * len(made)
                else:
                    outcomes += [self._store_one(record, one) for record, one in group]
            self.shared_works.propose(unknown)
            if self.run.publish:
                published = self.updater.publish(to_be_published(pairs))
                for place, one in enumerate(known):
                    if outcomes[place] == "unchanged" and one and one.resource in published:
                        outcomes[place] = "published"
            if done > self.run.done:
                self.report.counts.update(outcomes)
            progress = {"done": max(done, self.run.done), "percent": 50 + 50 * done // len(self.spool)}
            if not self.run.advance(report=self.report.to_json(), **progress):
                raise Stopped

    def link(self, record: StagedRecord, known: Known) -> None:
        """Points its links at the stored records, if this import wrote it or can add them."""
        wanted = [one for one in record.descriptions if link_keys(one)]
        if known.in_bin or known.is_ours or not self.run.sources.filter(resource=known.resource).exists():
            return
        with transaction.atomic():
            stored = Record.of(Resource.objects.get(pk=known.resource or 0))
            pairs = [*zip(stored.resources, record.above, strict=False), *paired_items(stored, record)]
            for resource, description in pairs:
                if resource and description in wanted:
                    linked = with_refs(description, self._pointed)
                    values = {key: linked.values[key] for key in link_keys(description)}
                    current = with_revisions().get(pk=resource.pk)
                    for key in circular_links(current, current.draft.values | values).keys() & values.keys():
                        del values[key]
                        text = _("“%(field)s” would lead in a circle, so it was kept as words, without a link.")
                        self.report.remark(text % {"field": self.profile[key].name}, record.position)
                    self.updater.set_links(current, values, record.position)
            if self.run.publish and record.is_shown:
                self.updater.publish({stored.anchor.pk: record.position})

    def _pointed(self, ref: Ref) -> Ref:
        if not ref.is_record:
            return ref
        target = self.numbers.get(self.spool.aliases.get(ref.uri, ref.uri))
        return Ref(ref.label, identifiers.path(*target), target[0].capitalize()) if target else Ref(ref.label)

    def _is_plain(self, record: StagedRecord) -> bool:
        return not self.works.is_shared(record) and not self.shared_works.work_for(record)

    def _prepared(self, record: StagedRecord, work: int | None = None, *, is_public: bool = False) -> list[NewResource]:
        """With the number of a stored Work, its edition and copies go under that: as drafts, unless it is public."""
        publish = self.run.publish and record.is_shown and (work is None or is_public)
        if publish and (reasons := why_not_public(record.descriptions, self.profile)):
            for reason in reasons:
                self.report.remark(reason, record.position)
            publish = False
        made: list[NewResource] = []
        parent: NewResource | int | None = work
        for one in record.descriptions[work is not None :]:
            one = replace(one, values=without_links(one)) if self.linked else one
            made.append(NewResource.of(one, parent, self.profile, publish))
            parent = parent if one.level == "item" else made[-1]
        return made

    def _create(self, records: list[tuple[StagedRecord, list[NewResource]]]) -> None:
        resources = [one for _record, made in records for one in made]
        create_all(resources, self.run.author)
        changes = ((self.run.pk, one.number, one.revision) for one in resources)
        insert_rows(Change, ("run_id", "resource_id", "after_id"), changes)
        sources, hidden = [], []
        for record, made in records:
            self._note_numbers(record, [*filter(None, [made[0].parent_number]), *(one.number for one in made)])
            anchor = made[-1 - len(record.items)].number
            sources += self._source_rows(record, anchor, None)
            if not record.is_shown:
                hidden.append(Suppression(run=self.run, resource_id=anchor))
        insert_rows(SourceRecord, _SOURCE_COLUMNS, sources)
        Suppression.objects.bulk_create(hidden)

    def _store_one(self, record: StagedRecord, known: Known | None) -> str:
        if not record.above:
            self._store_name(record, known)
            return "authorities"
        if known is None:
            return "deleted" if record.is_deleted else self._add_edition(record)
        outcome = self.updater.bring_up_to_date(known, record)
        if outcome == "binned":
            return outcome
        if is_to_be_stored(record, known) and known.came_before(record) and outcome == "unchanged":
            SourceRecord.objects.filter(pk__in=known.sources, digest__in=record.digests).update(read_by=__version__)
        elif is_to_be_stored(record, known):
            insert_rows(SourceRecord, _SOURCE_COLUMNS, self._source_rows(record, known.resource, None))
        is_linked_to = any(one.path in self.linked for one in record.descriptions)
        if is_linked_to or self.works.is_shared(record):
            stored = Record.of(Resource.objects.get(pk=known.resource or 0))
            items = [item.pk if item else 0 for item, _theirs in paired_items(stored, record)] if is_linked_to else []
            numbers = [one.pk for one in stored.resources[: len(record.above)]]
            self._note_numbers(record, numbers + (items or [0] * len(record.items)))
        return outcome

    def _add_edition(self, record: StagedRecord) -> str:
        planned = self.shared_works.work_for(record)
        work = self.works.stored_for(record) or (planned.number if planned else None)
        if work and len(record.above) == 1:
            insert_rows(SourceRecord, _SOURCE_COLUMNS, self._source_rows(record, work, None))
            self._note_numbers(record, [work])
            return "repeats" if planned is None else "updated" if planned.was_stored else "new"
        made = self._prepared(record, work)
        self._create([(record, made)])
        if work and self.run.publish and record.is_shown:
            self.updater.publish({made[0].number: record.position})
        return "new"

    def _store_name(self, record: StagedRecord, known: Known | None) -> None:
        if known and known.has_all_of(record):
            return
        agent = store_authority(record, Agent.objects.filter(pk=known.agent or 0).first() if known else None, self.run)
        if agent is None:
            self.report.remark(
                _("Kept, but not used: it is the heading of neither a name nor a work."), record.position
            )
        insert_rows(SourceRecord, _SOURCE_COLUMNS, self._source_rows(record, None, agent.pk if agent else None))

    def _note_numbers(self, record: StagedRecord, numbers: list[int]) -> None:
        self.works.note_stored(record, numbers[0])
        self.shared_works.note_stored(record, numbers[0])
        for one, number in zip(reversed(record.descriptions), reversed(numbers), strict=False):
            if number and one.path in self.linked:
                self.numbers[one.path] = str(one.level), number

    def _source_rows(self, record: StagedRecord, resource: int | None, agent: int | None) -> list[tuple[object, ...]]:
        marks = record.key, record.clue, __version__
        return [
            (self.run.pk, position, resource, agent, *marks, digest, source.format, *SourceRecord.packed(source))
            for position, digest, source in record.origins
        ]

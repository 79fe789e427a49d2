"""Carries out the plan: makes the Works that records share or link to, adds to stored ones, and queues the doubts."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from catalog.database.loading import insert_rows
from catalog.importing.models import Import, ImportChange
from catalog.importing.naming import adopt
from catalog.importing.planning import Link, Plan, PlannedWork
from catalog.importing.publication import why_not_public
from catalog.importing.sharing import additions, report_left_out
from catalog.importing.spool import Spool
from catalog.importing.staged_record import StagedRecord
from catalog.importing.updating import Updater, without_links
from catalog.importing.works import WorksToday
from catalog.matching.apart import decision_between
from catalog.matching.evidence import is_named_in
from catalog.matching.models import Kind, Match
from catalog.records.bulk import NewResource, create_all
from catalog.records.models import Resource
from catalog.records.record import with_revisions
from catalog.records.resolving import link_to
from catalog.schema.description import Description, Row, Values

# Each is a Work's values, and whether to publish it.
Due = dict[PlannedWork, tuple[Description, bool]]


class SharedWorks:
    def __init__(self, run: Import, spool: Spool, plan: Plan, updater: Updater) -> None:
        self.run, self.spool, self.plan, self.updater = run, spool, plan, updater

    def work_for(self, record: StagedRecord) -> PlannedWork | None:
        """None for a record that simply brings its own."""
        work = self.plan.works.get(record.position)
        return work if work and (work.was_stored or not work.stands_alone) else None

    def due(self, records: Sequence[StagedRecord]) -> Due:
        """The Works that must be there before these records are stored. Call it before the transaction."""
        wanted = [work for record in records if (work := self.work_for(record))]
        members: dict[PlannedWork, list[StagedRecord]] = {}
        while wanted:
            work = wanted.pop(0)
            if work.number is None and work not in members:
                members[work] = [self.spool[place] for place in work.records]
                wanted += [link.target for link in work.links]
        described = [record.above[0] for each in members.values() for record in each]
        self.plan.people.rename(described)
        adopt(described, self.spool.profile, self.run)
        return {work: (self._shared(each), self._may_publish(each[0])) for work, each in members.items()}

    def follow(self, records: Sequence[StagedRecord], today: WorksToday) -> Due:
        """Brings the plan up to date. It gives the Works to make in place of those that have gone to the bin."""
        orphans = []
        for record in records:
            work = self.work_for(record)
            if work is None or work.number not in today:
                continue
            if stored := today[work.number]:
                work.number, work.is_public = stored.pk, stored.is_public
            else:
                work.number, work.was_stored = None, False
                orphans.append(record)
        return self.due(orphans)

    def make(self, due: Due) -> None:
        """In rounds, since a link needs the number of its target."""
        left = list(due)
        while left:
            ready = [work for work in left if all(link.target.number for link in work.links)] or left[:1]
            targets = Resource.objects.in_bulk({link.target.number for work in ready for link in work.links} - {None})
            made = []
            for work in ready:
                description, work.is_public = due[work]
                values = description.values
                for link in work.links:
                    if target := targets.get(link.target.number):
                        values = _with_link(values, link, target)
                made.append(
                    NewResource.of(replace(description, values=values), None, self.spool.profile, work.is_public)
                )
            create_all(made, self.run.author)
            changes = ((self.run.pk, one.number, one.revision) for one in made)
            insert_rows(ImportChange, ("run_id", "resource_id", "after_id"), changes)
            for work, one in zip(ready, made, strict=True):
                work.number = one.number
            left = [work for work in left if work.number is None]

    def add_to_stored(self, records: Sequence[StagedRecord]) -> None:
        """What an edition says of its Work, beyond what we had."""
        joining = [(record, work) for record in records if (work := self.work_for(record)) and work.was_stored]
        resources = with_revisions().in_bulk({work.number for _record, work in joining}) if joining else {}
        # A draft that was there before is someone's to review, and is not published with this.
        clean = {number for number, resource in resources.items() if resource.is_public and not resource.has_draft}
        changed = {}
        for record, work in joining:
            resource = resources[work.number]
            if self.updater.add_to(resource, record) and resource.pk in clean:
                changed[resource.pk] = record.position
        if changed and self.run.publish:
            self.updater.publish(changed)

    def note_stored(self, record: StagedRecord, number: int) -> None:
        if work := self.plan.works.get(record.position):
            work.number = work.number or number

    def propose(self, records: Sequence[StagedRecord]) -> None:
        """Each doubt is queued as soon as both its Works are stored."""
        for record in records:
            self._report_decision(record)
        works = {work for record in records if (work := self.plan.works.get(record.position))}
        pairs = [
            (work.number, other.number, verdict.reason.value, verdict.detail)
            for work in works
            for other, verdict in work.likely
            if work.number and other.number
        ]
        if pairs:
            Match.objects.propose(Kind.WORK, sorted(pairs))

    def _shared(self, records: list[StagedRecord]) -> Description:
        work = replace(records[0].above[0], values=without_links(records[0].above[0]))
        for record in records[1:]:
            work = replace(work, values=work.values | additions(work, record.above[0], self.spool.profile))
        for record in records if records[1:] else ():
            report_left_out(work, record, self.spool)
        return work

    def _report_decision(self, record: StagedRecord) -> None:
        work = self.plan.works.get(record.position)
        if work and work.between and (decision := decision_between(*Resource.objects.filter(pk__in=work.between))):
            text = _("This record fits both, so it has a Work of its own.")
            self.spool.report.remark(f"{decision.in_words} {text}", record.position)

    def _may_publish(self, record: StagedRecord) -> bool:
        return self.run.publish and not why_not_public(record.descriptions, self.spool.profile)


def _with_link(values: Values, link: Link, target: Resource) -> Values:
    """It takes the place of a row that named the same Work in mere words. Any other link is only derived."""
    rows, ref = list(values.get(link.key, ())), link_to(target)
    if link.piece:
        return values | {link.key: [Row(row, target=ref) if row.text("target") == link.piece else row for row in rows]}
    # A Work that is merely related is not the original, which is what such words would name.
    is_to_original = link.key != "related" or bool(link.relation)
    for at, row in enumerate(rows if is_to_original else ()):
        is_words = not any(one.uri for one in row.refs())
        if is_words and row.text("relation") == link.relation and is_named_in(row, target.title, target.byline):
            rows[at] = Row({part: value for part, value in row.items() if part != "creator"}, target=ref)
            return values | {link.key: rows}
    row = Row(target=ref, relation=link.relation) if link.relation else Row(target=ref)
    return values | {link.key: [*rows, Row(row, derived="yes")]}

"""Trying a file, and importing it. The command line and the server's background work both come here."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.batching import batches
from catalog.database.loading import refresh_statistics
from catalog.errors import PartbookError
from catalog.exchange.families import Grouping
from catalog.exchange.importing.gathered import Gathered
from catalog.exchange.importing.gathering import Gathering
from catalog.exchange.importing.pauses import Pauses
from catalog.exchange.importing.planning import Plan
from catalog.exchange.importing.recognising import Known, Recogniser
from catalog.exchange.importing.report import OUTCOMES, Report
from catalog.exchange.importing.storing import Storer
from catalog.exchange.importing.terms import catalogue_terms
from catalog.exchange.importing.updating import link_keys
from catalog.exchange.models import Import
from catalog.exchange.oclc import oclc_key
from catalog.formats.detecting import open_records
from catalog.formats.incoming import TermFinder
from catalog.records.indexing import reindex_outdated
from catalog.records.models import Resource
from catalog.records.resolving import in_users_language
from catalog.schema.models import current_profile
from catalog.schema.performer_wording import media_text
from catalog.schema.profile import Profile
from catalog.schema.wording import byline_of, with_origin

# Few enough that a cataloguer's save never waits long.
BATCH = 100
SLOW_STEP = 10
SAMPLES = 12
# Is told the share of the work that is done, from 0 to 1.
Progress = Callable[[float], None]


def file_digest(path: Path) -> str:
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def gathered(run: Import, path: Path, profile: Profile, find_term: TermFinder, tell: Progress) -> Iterator[Gathering]:
    """Reads the whole file before anything is stored, so a file that is refused halfway leaves nothing behind."""
    with Gathering(profile, Report()) as gathering:
        with open_records(path) as file:
            for count, entry in enumerate(file.entries(profile, find_term, run.encoding, run.columns), 1):
                gathering.add(entry)
                if count % BATCH == 0:
                    tell(file.share_read)
        if not len(gathering):
            causes = [cause for _position, cause in gathering.report.damaged[:1]]
            raise PartbookError(" ".join([_("No record in the file could be read."), *causes]))
        yield gathering


def try_file(run: Import, path: Path, tell: Progress) -> Report:
    """What importing would do. It stores nothing."""
    with gathered(run, path, current_profile(), catalogue_terms(), lambda share: tell(0.9 * share)) as gathering:
        report, recogniser = gathering.report, Recogniser(gathering, None)
        plan, grouping, keys = Plan(), Grouping(), set[str]()
        for number, batch in enumerate(batches(gathering, BATCH)):
            for place, (record, known) in enumerate(
                zip(batch, recogniser.recognise(batch), strict=True), number * BATCH
            ):
                _note(plan, record, known, place)
                if record.above:
                    grouping.add(record.above)
                    keys.add(oclc_key(record.origins[0].source, record.above))
                _note_if_merged(report, record, known)
                outcome = _likely_outcome(record, known)
                report.counts[outcome] += 1
                if len(report.samples) < SAMPLES:
                    label = OUTCOMES["merged" if known and known.merged_into else outcome]
                    report.samples.append(_sample(record) | {"outcome": str(label)})
            tell(0.9 + 0.1 * number * BATCH / len(gathering))
        plan.settle()
        grouping.variants = plan.people.authority
        report.matching = {"families": len(set(grouping.clusters().families)), "oclc": len(keys)} | plan.counts
        return report


def import_file(run: Import, path: Path, tell: Progress) -> Report:
    """Hold the import lock. A run that was interrupted carries on where it stopped."""
    with gathered(run, path, current_profile(), catalogue_terms(), lambda share: tell(share / 2)) as gathering:
        if run.done:
            gathering.report = Report.from_json(run.report)
        if run.pk is None:
            run.save()
        run.advance(started_at=run.started_at or timezone.now())
        plan = _plan(gathering, run)
        plan.people.store_variants(run)
        gathering.report.matching = gathering.report.matching or plan.counts
        storer, pauses, done = Storer(run, gathering, plan), Pauses(), 0
        for batch in batches(gathering, BATCH):
            for records, known in _quick_steps(batch, storer.recogniser.recognise(batch), run, done):
                done += len(records)
                storer.store(records, known, done)
                pauses.make_way()
            tell(0.5 + done / len(gathering) / 2)
        for record in gathering if storer.linked else ():
            if any(map(link_keys, record.descriptions)) and (stored := storer.recogniser.recognise([record])[0]):
                storer.link(record, stored)
                pauses.make_way()
        pauses.repeat(reindex_outdated)
        refresh_statistics(done)
        plan.people.propose()
        run.advance(state=Import.State.DONE, percent=100, report=gathering.report.to_json())
        return gathering.report


def _plan(gathering: Gathering, run: Import) -> Plan:
    plan, recogniser = Plan(), Recogniser(gathering, run)
    for number, batch in enumerate(batches(gathering, BATCH)):
        for place, (record, known) in enumerate(zip(batch, recogniser.recognise(batch), strict=True), number * BATCH):
            _note(plan, record, known, place)
            # The report of a run that is carrying on has them already.
            if not run.done:
                _note_if_merged(gathering.report, record, known)
    plan.settle()
    return plan


def _note(plan: Plan, record: Gathered, known: Known | None, place: int) -> None:
    if known is None or not (known.in_bin or known.has_all_of(record)):
        plan.note(record, place, is_new=known is None)


def _note_if_merged(report: Report, record: Gathered, known: Known | None) -> None:
    if known and known.merged_into and record.above:
        report.note_merged(Resource.objects.get(pk=known.merged_into), record.position)


def _quick_steps(
    records: list[Gathered], known: list[Known | None], run: Import, done: int
) -> Iterator[tuple[list[Gathered], list[Known | None]]]:
    """Changing a stored record takes far longer than making one, so fewer of those go into a transaction."""
    start, slow = 0, 0
    for end, (record, one) in enumerate(zip(records, known, strict=True), 1):
        slow += not record.above if one is None else not one.has_all_of(record)
        # A step also ends where an interrupted run did, so that no record is counted twice.
        if slow == SLOW_STEP or end == len(records) or done + end == run.done:
            yield records[start:end], known[start:end]
            start, slow = end, 0


def _likely_outcome(record: Gathered, known: Known | None) -> str:
    if not record.above:
        return "authorities"
    if known is None:
        return "new"
    return "binned" if known.in_bin else "unchanged" if known.has_all_of(record) else "updated"


def _sample(record: Gathered) -> dict[str, object]:
    name, imprint, *_rest = [*map(byline_of, record.above), "", ""]
    worded = in_users_language(record.above)
    performers = [row for one in worded for row in one.rows("performers")]
    return {
        "position": record.position,
        "title": record.title,
        "name": name,
        "imprint": imprint,
        "performers": with_origin(media_text(performers, most=6), performers),
        "copies": len(record.items),
    }

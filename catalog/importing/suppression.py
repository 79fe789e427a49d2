"""What becomes of a stored record or copy that its source has since deleted or hidden."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.importing.copies import hidden_items
from catalog.importing.models import Import, Suppression
from catalog.importing.report import FieldChange, Report, named
from catalog.importing.staged_record import StagedRecord
from catalog.records import states
from catalog.records.locks import lock_records
from catalog.records.models import Event, Resource
from catalog.records.record import Record
from catalog.records.revisions import note_event, update_if_unchanged

_TAKING_AWAY = (Event.Action.WITHDRAWN, Event.Action.DELETED)


@dataclass
class Suppressor:
    """Only an import that may publish takes anything from the public. Call its methods in a transaction."""

    run: Import
    report: Report
    is_preview: bool = False

    def hide(self, record: Record, position: int) -> bool:
        """Says whether it was withdrawn."""
        main_resource = record.main_resource
        going = states.withdrawn_with(record) if main_resource.is_public else []
        # It was not public once this was noted, so staff knew of it. A Work stays for its public editions.
        is_noted = Suppression.objects.filter(resource=main_resource).exists()
        if main_resource.is_public and (is_noted or not going):
            text = _("Its source has deleted or hidden %(record)s, but staff have made it public here. It stays so.")
        elif main_resource.is_public and not self.run.publish:
            text = _(
                "Its source has deleted or hidden %(record)s, which is public here. "
                "An import that publishes withdraws it."
            )
        else:
            if going:
                self.report.note_change(
                    main_resource, position, [FieldChange(_("Status"), _("Published"), _("Withdrawn"))]
                )
            if not (self.is_preview or is_noted):
                states.set_withdrawn(going, True, self.run.author)
                Suppression.objects.create(run=self.run, resource=main_resource, was_taken_away=bool(going))
            if going:
                return True
            text = _("Its source has deleted or hidden %(record)s, which is not public here, and stays as it is.")
        self.report.remark(text % {"record": named(main_resource)}, position)
        return False

    def note_shown(self, record: Record) -> None:
        """Its source shows it again. While it is still withdrawn, an undo needs to know who did that."""
        noted = Suppression.objects.filter(resource=record.main_resource)
        if not record.main_resource.is_public:
            noted = noted.filter(was_taken_away=False)
        noted.delete()

    def bin_hidden_copies(self, record: Record, incoming: StagedRecord) -> bool:
        """Says whether there were any. One that someone has taken out of the bin again stays."""
        changed = False
        for item in hidden_items(record, incoming):
            if item.deleted_at or Suppression.objects.filter(resource=item).exists():
                continue
            if item.published_id and not self.run.publish:
                text = _(
                    "Its source has withdrawn or hidden the copy %(record)s. "
                    "An import that publishes moves it to the bin."
                )
                self.report.remark(text % {"record": named(item)}, incoming.position)
                continue
            changed = True
            self.report.note_change(
                record.main_resource, incoming.position, [FieldChange(_("Copy"), str(item), _("In the bin"))]
            )
            if not self.is_preview:
                update_if_unchanged(item, deleted_at=timezone.now())
                note_event([item], Event.Action.DELETED, self.run.author)
                Suppression.objects.create(run=self.run, resource=item, was_taken_away=True)
        return changed


def bring_back(suppressions: Sequence[Suppression], run: Import) -> int:
    """For an undo. Gives how many came back: not those that someone has withdrawn or deleted again since."""
    lock_records([suppression.resource_id for suppression in suppressions])
    count = 0
    for suppression in suppressions:
        resource = Resource.objects.get(pk=suppression.resource_id)
        is_repeated = resource.events.filter(action__in=_TAKING_AWAY, created_at__gt=suppression.created_at).exists()
        if suppression.was_taken_away and not is_repeated:
            count += _restore(resource, run)
        suppression.delete()
    return count


def _restore(resource: Resource, run: Import) -> bool:
    record = Record.of(resource)
    if record.main_resource.deleted_at:
        return False
    if resource == record.main_resource:
        coming = states.reinstated_with(record)
        states.set_withdrawn(coming, False, run.undone_by)
        states.follow_parents([one.pk for one in coming], run.undone_by)
        return bool(coming)
    if not resource.deleted_at:
        return False
    update_if_unchanged(resource, deleted_at=None)
    note_event([resource], Event.Action.UNDELETED, run.undone_by)
    states.follow_parents([resource.pk], run.undone_by)
    return True

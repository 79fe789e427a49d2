"""Who changed what in a resource, and when."""

from dataclasses import dataclass, field
from datetime import datetime

from catalog.accounts.models import User
from catalog.records.comparing import changed_keys
from catalog.records.models import Event, Resource, Revision
from catalog.schema.profile import Profile


@dataclass(frozen=True)
class HistoryEntry:
    at: datetime
    author: User | None
    event: Event | None = None
    revision: Revision | None = None
    previous: Revision | None = None
    changed: list[str] = field(default_factory=list)


def history_of(resource: Resource, profile: Profile) -> list[HistoryEntry]:
    """Newest first."""
    entries = [
        HistoryEntry(event.created_at, event.author, event)
        for event in resource.events.select_related("author", "merge_or_split")
    ]
    previous = None
    for revision in resource.revisions.select_related("author").order_by("pk"):
        keys = changed_keys(resource.describe(previous), resource.describe(revision))
        names = [spec.name for spec in profile.fields.values() if spec.key in keys]
        entries.append(HistoryEntry(revision.created_at, revision.author, None, revision, previous, names))
        previous = revision
    return sorted(entries, key=lambda entry: entry.at, reverse=True)

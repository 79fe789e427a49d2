"""Keeps the datestamps. A record is stamped when a digest of what is served of it differs, which no draft can cause.

A change is stamped after its commit, and always before the next list is given out. So no stamp is earlier than a
harvest that missed it, however long its transaction took.
"""

import hashlib
from collections.abc import Collection
from datetime import datetime
from functools import partial

from django.db import transaction
from django.db.models import Exists, Max, OuterRef, Q
from django.utils import timezone

from catalog.database.loading import insert_rows
from catalog.formats.outgoing import Outgoing
from catalog.harvesting.models import Datestamp, Mention, Repository
from catalog.harvesting.served import served_records
from catalog.records import followers, identifiers
from catalog.records.followers import Follower, Write
from catalog.records.models import Event, Reference, Resource
from catalog.records.pending import PUBLIC_KINDS, Kind, note_pending
from catalog.schema.description import Level
from catalog.schema.models import Library
from vocab_cache.models import LOCAL, Term

# Raise it when the same records would be served differently. Harvesters then get them all again.
VERSION = 2
_UNSEEN_ACTIONS = (Event.Action.SUBMITTED, Event.Action.RETURNED, Event.Action.REVERTED)


def catch_up(seconds: float) -> bool:
    """Whether every change could be stamped in that time."""
    _note_unannounced()
    public_changes = Q(kind__in=PUBLIC_KINDS, follower__in=["", DATESTAMPS.name])
    if not followers.catch_up(of=public_changes, seconds=seconds):
        return False
    if Repository.objects.filter(is_open=False).exists():
        Repository.objects.update(is_open=True)
    return True


def _prepare(numbers: list[int], _kind: Kind) -> Write:
    library = Library.current()
    before = dict(Datestamp.objects.filter(pk__in=numbers).values_list("pk", "digest"))
    records = served_records(numbers, library.profile)
    after = dict.fromkeys([*before, *_gone(numbers)], "")
    after |= {number: _digest(record, library) for number, record in records.items()}
    due = {number: digest for number, digest in after.items() if before.get(number) != digest}
    mentions = {number: _mentioned(records[number]) for number in due if number in records}
    dates = _last_events({number: mentions.get(number, set()) for number in due if number not in before})
    return partial(_store, due, mentions, dates)


def _note_unannounced() -> None:
    """A new base of the URIs changes every record. A vocabulary's sync links local terms by itself."""
    linked = Term.objects.filter(vocabulary=LOCAL).exclude(same_as="", close_match="")
    terms = {uri: rest for uri, *rest in linked.values_list("uri", "same_as", "close_match", "close_match_label")}
    basis = _basis(Library.current())
    if Repository.objects.values_list("basis", "linked_terms").first() == (basis, terms):
        return
    with transaction.atomic():
        repository, _is_new = Repository.objects.select_for_update().get_or_create(pk=1)
        if repository.basis != basis:
            records = Resource.objects.exclude(published=None).exclude(level=Level.ITEM)
            numbers = list(records.values_list("pk", flat=True))
        else:
            known = repository.linked_terms
            relinked = [uri for uri in known | terms if known.get(uri) != terms.get(uri)]
            users = Reference.objects.filter(uri__in=relinked, published=True)
            numbers = _touched_by(set(users.values_list("source", flat=True)))
        note_pending(numbers, Kind.RECORD, follower=DATESTAMPS.name)
        Repository.objects.update(basis=basis, linked_terms=terms)


def _touched_by(changed: Collection[int]) -> list[int]:
    """The numbers of all records that may show any of these, or may have."""
    if not Repository.objects.exists():
        return []
    published = Resource.objects.exclude(published=None)
    paths = [identifiers.path(*one) for one in published.filter(pk__in=changed).values_list("level", "pk")]
    links = Reference.objects.filter(published=True)
    targets = links.filter(source__in=changed, uri__regex="^(works|instances|items)/").values_list("uri", flat=True)
    near = {*changed, *(identifiers.parse(uri)[1] for uri in targets)}
    near.update(links.filter(uri__in=paths).values_list("source", flat=True))
    above = published.filter(pk__in=near).values_list("published__parent", "merged_into")
    touched = {
        *near,
        *(number for pair in above for number in pair if number),
        *published.filter(published__parent__in=near).values_list("pk", flat=True),
        *Mention.objects.filter(number__in=changed).values_list("main_resource", flat=True),
        *Mention.objects.filter(main_resource__in=changed).values_list("number", flat=True),
    }
    return sorted(touched)


def _gone(numbers: Collection[int]) -> list[int]:
    """Those that were public records once, even if only between two harvests."""
    editions = Resource.objects.filter(published__parent=OuterRef("pk"))
    once = Resource.objects.filter(pk__in=numbers).exclude(published=None).exclude(withdrawn=False, deleted_at=None)
    works = once.filter(~Exists(editions), level=Level.WORK, merged_into=None)
    return list((once.filter(level=Level.INSTANCE) | works).values_list("pk", flat=True))


def _basis(library: Library) -> str:
    return f"{VERSION} {library.base_url}"


def _digest(record: Outgoing, library: Library) -> str:
    return hashlib.sha256(f"{_basis(library)} {record!r}".encode()).hexdigest()[:32]


def _mentioned(record: Outgoing) -> set[int]:
    parts = [record.work, *filter(None, [record.instance]), *record.items]
    targets = (row.ref("target") for one in parts for rows in one.values.values() for row in rows if "target" in row)
    paths = [*(one.path for one in parts), *(ref.uri for ref in targets if ref and ref.is_record)]
    return {identifiers.parse(path)[1] for path in paths}


def _last_events(mentions: dict[int, set[int]]) -> dict[int, datetime]:
    """Before anyone has harvested, a record can have the date of its publication."""
    events = Event.objects.filter(resource__in=set(mentions).union(*mentions.values()))
    last = dict(events.exclude(action__in=_UNSEEN_ACTIONS).values_list("resource").annotate(Max("created_at")))
    dates = {
        main_resource: [last[one] for one in (main_resource, *others) if one in last]
        for main_resource, others in mentions.items()
    }
    return {main_resource: max(each) for main_resource, each in dates.items() if each}


def _store(digests: dict[int, str], mentions: dict[int, set[int]], dates: dict[int, datetime]) -> None:
    now = timezone.now()
    if dates and Repository.objects.filter(is_open=True).exists():
        dates = {}
    Datestamp.objects.filter(pk__in=digests).delete()
    Datestamp.objects.bulk_create(
        Datestamp(main_resource_id=number, digest=digest, changed_at=dates.get(number, now).replace(microsecond=0))
        for number, digest in digests.items()
    )
    Mention.objects.filter(main_resource__in=digests).delete()
    pairs = (
        (main_resource, number) for main_resource, numbers in mentions.items() for number in numbers - {main_resource}
    )
    insert_rows(Mention, ["main_resource", "number"], pairs)


DATESTAMPS = Follower("datestamps", PUBLIC_KINDS, _prepare, _touched_by)

"""Indexing many records again takes minutes, in which their old entries must not tell what readers may not know."""

import secrets
from collections.abc import Collection

from django.db.models import Q

from catalog.database.plain_sql import listed
from catalog.records.models import Resource
from catalog.schema.description import Level
from catalog.search.models import Entry, IndexChange


def suspend_entries(numbers: Collection[int], **_signal: object) -> None:
    """Takes the records with these resources out of the public's searches and lists, until they are next indexed."""
    editions = Resource.objects.filter(pk__in=listed(numbers), level=Level.ITEM).values("parent")
    own = Q(main_resource__in=listed(numbers)) | Q(work__in=listed(numbers)) | Q(main_resource__in=editions)
    entries = Entry.objects.filter(own, for_public=True)
    if removed := list(entries.values_list("pk", flat=True)):
        entries.update(for_public=False, for_staff=False)
        IndexChange.objects.create(nonce=secrets.token_hex(16), removed=removed)

"""A pile's scores in their heaps, and the one step that makes a copy or a draft of each."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.errors import PartbookError
from catalog.records.models import Resource
from catalog.schema.description import Level
from catalog.title_pages.checking import Check
from catalog.title_pages.models import Pile, TitlePage


class Heap(NamedTuple):
    key: str
    name: str
    action: str
    pages: list[TitlePage]


def heaps_of(pile: Pile) -> list[Heap]:
    heaps = [
        Heap("edition", _("We have this edition"), _("Add a copy"), []),
        Heap("music", _("We have this music"), _("Add as a new edition"), []),
        Heap("new", _("New to us"), _("Make a draft"), []),
        Heap("unread", _("Could not be read"), "", []),
    ]
    by_key = {heap.key: heap for heap in heaps}
    for page in pile.pages.filter(is_waiting=False).select_related("match", "resource").defer("facts").order_by("pk"):
        by_key[_heap_of(page)].pages.append(page)
    return [heap for heap in heaps if heap.pages]


def take(page: TitlePage, author: User) -> Resource:
    if page.is_waiting or not page.text:
        raise PartbookError(_("Nothing has been read from this picture."))
    check = Check(page)
    check.new_record.accept_unseen()
    if not check.data.get("ours"):
        # Its twin in this pile may have become a record since it was sorted.
        still_there = Resource.objects.live().filter(pk=page.match_id or 0).first()
        check.ours = check.new_record.holdings.surest or still_there
    return check.make(author, submit=False)


def _heap_of(page: TitlePage) -> str:
    if not page.text:
        return "unread"
    if page.match is None or page.match.deleted_at:
        return "new"
    return "edition" if page.match.level == Level.INSTANCE else "music"

"""Attaching a file, saying who may see it, or taking it off is a change to the copy's draft like any other."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.copies.models import StoredFile
from catalog.copies.uploads import Upload
from catalog.database.deadlocks import atomic_with_retries
from catalog.errors import PartbookError
from catalog.music.text import clean
from catalog.records.file_access import FILE_FIELDS, Access
from catalog.records.locks import locked
from catalog.records.models import Resource
from catalog.records.saving import Edit, save_edits
from catalog.schema.description import Ref, Row, fingerprint

MOST_SCANS = 100
LONGEST_CAPTION = 200


@atomic_with_retries
def attach(copy: Resource, kind: str, upload: Upload, caption: str, access: Access, author: User) -> StoredFile:
    """A cover replaces the last one. A scan that the copy already has gets the new caption, and is not opened."""
    stored = StoredFile.keep(upload)
    new = _row(Ref(clean(caption)[:LONGEST_CAPTION] or stored.path, stored.path), access)

    def with_new(rows: list[Row]) -> list[Row]:
        if kind == "cover":
            return [new]
        by_path = {_path_in(row): row for row in rows}
        known = by_path.get(stored.path)
        by_path[stored.path] = Row(known, target=new["target"]) if known and access != Access.STAFF else new
        if len(by_path) > MOST_SCANS:
            limit = _("A copy can have at most %(limit)s scans. Join its pages into one PDF.")
            raise PartbookError(limit % {"limit": MOST_SCANS})
        return list(by_path.values())

    _change(copy, kind, with_new, author)
    return stored


@atomic_with_retries
def set_access(copy: Resource, path: str, access: Access, author: User) -> None:
    def changed(rows: list[Row]) -> list[Row]:
        return [_row(row["target"], access) if _path_in(row) == path else row for row in rows]

    for kind in FILE_FIELDS:
        _change(copy, kind, changed, author)


@atomic_with_retries
def detach(copy: Resource, path: str, author: User) -> None:
    """The bytes stay, since the history names them."""
    for kind in FILE_FIELDS:
        _change(copy, kind, lambda rows: [row for row in rows if _path_in(row) != path], author)


def _row(target: Ref | str, access: Access) -> Row:
    if access == Access.BY_CONDITIONS:
        return Row(target=target)
    return Row(target=target, access=access.value)


def _path_in(row: Row) -> str:
    target = row.ref("target")
    return target.uri if target else ""


def _change(copy: Resource, kind: str, change: Callable[[list[Row]], list[Row]], author: User) -> None:
    draft = locked(copy).draft
    rows = change(draft.rows(kind))
    if rows != draft.rows(kind):
        save_edits(copy, [Edit(kind, rows, fingerprint(draft.rows(kind)))], author, "", 0)

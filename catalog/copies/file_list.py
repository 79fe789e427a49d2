"""A copy's files as staff see them: who can open each now, and who will once the draft is approved."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from catalog.copies.access import files_of, open_files
from catalog.records.file_access import FILE_FIELDS, Access, access_of, is_for_readers, restrictions
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.schema.description import Ref


@dataclass(frozen=True)
class ListedFile:
    target: Ref
    access: Access
    is_approved: bool
    is_open: bool
    will_be_open: bool

    @property
    def is_exposed(self) -> bool:
        return self.is_open and not self.will_be_open

    @property
    def audience(self) -> str:
        if self.is_exposed:
            return _("Readers can still see it. It closes when the record is approved.")
        if self.is_open:
            return _("Readers can see it.")
        if self.will_be_open:
            return _("Readers will see it once the draft is published.")
        return _("Only staff can see it.")


class FileList:
    def __init__(self, record: Record, copy: Resource) -> None:
        self._draft, self._published = copy.draft, copy.describe(copy.published)
        self._open = open_files(copy)
        self.restrictions = restrictions([self._draft, record.main_resource.draft, record.work.draft])
        self.covers, self.scans = self._listed("cover"), self._listed("scan")

    @property
    def leaving(self) -> list[Ref]:
        """Taken off the draft, but open until that is approved."""
        staying = {one.target.uri for one in (*self.covers, *self.scans)}
        published = [one for key in FILE_FIELDS for one in files_of(self._published, key)]
        return [one for one in published if one.uri in self._open - staying]

    @property
    def cover_access(self) -> Access:
        """What a new cover is offered with."""
        return self.covers[0].access if self.covers else Access.ANYONE

    def _listed(self, key: str) -> list[ListedFile]:
        listed = []
        for row in self._draft.rows(key):
            if target := row.ref("target"):
                is_approved = row in self._published.rows(key)
                will_be_open = is_for_readers(row, bool(self.restrictions))
                listed.append(ListedFile(target, access_of(row), is_approved, target.uri in self._open, will_be_open))
        return listed

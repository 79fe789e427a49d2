"""Which of a copy's files readers can open."""

from collections.abc import Iterable

from catalog.records.audience import for_public, public_references
from catalog.records.file_access import FILE_FIELDS
from catalog.records.models import Resource
from catalog.schema.description import Description, Ref
from catalog.schema.models import current_profile


def files_of(copy: Description, key: str) -> list[Ref]:
    return [target for row in copy.rows(key) if (target := row.ref("target"))]


def cover_of(copies: Iterable[Description]) -> str:
    """The path of the first cover. The descriptions hold only what their audience may see."""
    return next((one.uri for copy in copies for one in files_of(copy, "cover")), "")


def open_files(copy: Resource) -> set[str]:
    """The paths of those that readers can open now."""
    resource: Resource | None = copy
    while resource:
        if not (resource.is_public and resource.published):
            return set()
        resource = resource.published.parent
    [shown] = for_public([copy.describe(copy.published)], current_profile())
    return {one.uri for key in FILE_FIELDS for one in files_of(shown, key)}


def is_open(path: str) -> bool:
    """Several copies may have one file. It is open if any of them opens it."""
    copies = Resource.objects.filter(pk__in=public_references().filter(uri=path).values("source"))
    return any(
        path in open_files(copy) for copy in copies.select_related("published__parent__published__parent__published")
    )

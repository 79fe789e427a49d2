"""What readers expect of any record. Its absence is a warning, unless the library has its own rule for the field."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.schema.checks import Problem
from catalog.schema.description import Description, Level
from catalog.schema.profile import Profile, Usage
from catalog.schema.wording import title_of
from catalog.schema.worksheets import worksheet


def gaps_in(record: Record, profile: Profile) -> Iterator[Problem]:
    if record.instance is None:
        return
    work, edition, *copies = [resource.draft for resource in record.resources]
    for problem in (*_titles(work, edition), *_imprint_and_extent(edition, profile)):
        if profile[problem.key].usage == Usage.OPTIONAL:
            yield problem
    if not copies and not edition.rows("electronic_location") and not _asks_for_a_copy(profile):
        yield Problem(edition.path, "", _("This edition has no copy, so readers cannot tell where to find it."))
    for item, copy in zip(record.items, copies, strict=True):
        if _is_blank(item, copy, profile):
            yield Problem(copy.path, "", _("Nothing is said of this copy. Give its shelf mark, or delete it."))


def _titles(work: Description, edition: Description) -> Iterator[Problem]:
    """To have neither blocks the record."""
    if title_of(edition) and not title_of(work):
        yield Problem(work.path, "preferred_title", _("The music has no title of its own."))
    elif title_of(work) and not title_of(edition):
        yield Problem(edition.path, "main_title", _("This edition has no title of its own. Copy it from the score."))


def _imprint_and_extent(edition: Description, profile: Profile) -> Iterator[Problem]:
    # A manuscript's place and date are under Provider.
    rows = [*edition.rows("publication"), *edition.rows("provider")]
    if not any(part in row for row in rows for part in ("text", "place_text", "place")):
        yield Problem(edition.path, "publication", _("No publisher or place is given."))
    is_dated = any("date" in row for row in rows) or edition.rows("copyright_date")
    if not is_dated and profile["date"].usage == Usage.OPTIONAL:
        yield Problem(edition.path, "publication", _("No date is given. A probable one goes in brackets: [195-?]."))
    if not edition.rows("extent"):
        yield Problem(edition.path, "extent", _("No extent is given, such as the number of pages or parts."))


def _asks_for_a_copy(profile: Profile) -> bool:
    wanted = (Usage.REQUIRED, Usage.RECOMMENDED)
    return any(spec.usage in wanted and spec.levels[0] == Level.ITEM for spec in profile.at(Level.ITEM))


def _is_blank(item: Resource, copy: Description, profile: Profile) -> bool:
    if title_of(copy):
        return False
    starting = worksheet(item.worksheet).starting_values(Level.ITEM, profile)
    return all(rows == starting.get(key) for key, rows in copy.values.items())

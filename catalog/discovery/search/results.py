"""One page of results: Works, each with its editions that were found, and their copies."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from django.urls import reverse
from pyroaring import BitMap

from catalog.copies.access import cover_of
from catalog.discovery.icons import icon_of
from catalog.records.resolving import in_users_language
from catalog.review.status import Status
from catalog.schema.description import Description
from catalog.schema.performer_wording import media_text
from catalog.schema.wording import byline_of, title_of, with_origin
from catalog.search.documents import IndexDocument, documents_of
from catalog.search.search_run import SearchRun

PAGE_SIZE = 20
EDITIONS_SHOWN = 3
_PERFORMERS_SHOWN = 6
_LONGEST = 160
# Resolving the names in all the others would take a good part of the page's time.
_FIELDS = frozenset(
    [
        *("main_title", "preferred_title", "collective_title", "variant_title", "parallel_title", "part_number"),
        *("part_name", "contribution", "performers", "key", "difficulty", "publication", "music_format", "material"),
        *("carrier", "cover", "location", "collection", "held_by", "shelf_mark", "availability"),
        "provider",
    ]
)
_AVAILABLE = "terms/availability-available"


@dataclass(frozen=True)
class Shelved:
    """The copies that stand in one place and are equally available."""

    location: str
    shelf_marks: str
    availability: str
    is_available: bool
    number: int


@dataclass(frozen=True)
class Edition:
    address: str
    title: str
    details: str
    copies: list[Shelved]
    # Only where drafts are shown.
    statuses: list[Status]


@dataclass(frozen=True)
class Result:
    address: str
    title: str
    composer: str
    details: str
    icon: str
    cover: str
    editions: list[Edition]
    further_editions: int
    statuses: list[Status]


def results_on(search_run: SearchRun, page: int) -> list[Result]:
    """The index may be a moment behind, so a record that it still has may be gone, and is then left out."""
    index, shows_drafts = search_run.index, search_run.search.shows_drafts
    groups = _works_on(search_run, page)
    entries = [entry for group in groups for entry in group[:EDITIONS_SHOWN]]
    main_resources = dict(zip(entries, index.main_resources_of(entries), strict=True))
    stored = documents_of(list(main_resources.values()), public=not shows_drafts, fields=_FIELDS)
    documents = {one.main_resource: one for one in _translated(stored)}
    results = []
    for group in groups:
        shown = []
        for entry in group[:EDITIONS_SHOWN]:
            if document := documents.get(main_resources[entry]):
                shown.append((document, search_run.statuses_of(entry) if shows_drafts else []))
        if shown:
            results.append(_result(shown, len(group[EDITIONS_SHOWN:])))
    return results


def _works_on(search_run: SearchRun, page: int) -> list[list[int]]:
    """For each Work, the entry that earned it its place, and then the others by date."""
    index = search_run.index
    groups = index.by_work(search_run.in_order(), (page - 1) * PAGE_SIZE, page * PAGE_SIZE)
    others = BitMap(entry for group in groups for entry in group[1:])
    by_date = index.in_order(others, "date", descending=search_run.search.sort != "date")
    places = {entry: place for place, entry in enumerate(by_date.tolist())}
    return [[first, *sorted(rest, key=places.__getitem__)] for first, *rest in groups]


def _translated(documents: list[IndexDocument]) -> list[IndexDocument]:
    descriptions = iter(in_users_language([one for document in documents for one in document.descriptions]))
    return [replace(one, descriptions=list(islice(descriptions, len(one.descriptions)))) for one in documents]


def _result(shown: Sequence[tuple[IndexDocument, list[Status]]], further: int) -> Result:
    first, statuses = shown[0]
    work, editions = first.work, [_edition(one, one.edition, its) for one, its in shown if one.edition]
    covers = (cover_of(one.copies) for one, _statuses in shown)
    return Result(
        _address(work, statuses),
        _short(title_of(work)) or (editions[0].title if editions else _identifier(work)),
        byline_of(work),
        _music(work),
        icon_of(*reversed(first.descriptions[:2])),
        next(filter(None, covers), ""),
        editions,
        further,
        [] if editions else statuses,
    )


def _music(work: Description) -> str:
    performers = work.rows("performers")
    texts = [with_origin(media_text(performers, most=_PERFORMERS_SHOWN), performers)]
    texts += [with_origin(row.text("term"), [row]) for row in work.rows("key")[:2]]
    return " · ".join(filter(None, [*texts, work.first("difficulty", "term")]))


def _edition(document: IndexDocument, edition: Description, statuses: list[Status]) -> Edition:
    title = title_of(edition) or title_of(document.work) or _identifier(edition)
    formats = ", ".join(dict.fromkeys(document.texts("music_format", "term")))
    details = " · ".join(filter(None, [byline_of(edition), formats]))
    return Edition(_address(edition, statuses), _short(title), _short(details), _shelved(document.copies), statuses)


def _shelved(copies: list[Description]) -> list[Shelved]:
    numbers: Counter[tuple[str, str, bool]] = Counter()
    marks: dict[tuple[str, str, bool], dict[str, None]] = {}
    for copy in copies:
        location = copy.first("location") or copy.first("collection") or copy.first("held_by", "term")
        is_available = any(ref.uri == _AVAILABLE for row in copy.rows("availability") for ref in row.refs())
        place = location, copy.first("availability", "term"), is_available
        numbers[place] += 1
        marks.setdefault(place, {}).update(dict.fromkeys(copy.texts("shelf_mark")))
    return [Shelved(place[0], ", ".join(marks[place]), *place[1:], numbers[place]) for place in sorted(numbers)]


def _address(one: Description, statuses: list[Status]) -> str:
    """A draft has no public page, so where statuses are shown the links lead to the editor."""
    return reverse("editor:edit", args=[_identifier(one)]) if statuses else f"/{one.path}"


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST else text[:_LONGEST].rsplit(" ", 1)[0] + "…"


def _identifier(one: Description) -> str:
    return one.path.rpartition("/")[2]

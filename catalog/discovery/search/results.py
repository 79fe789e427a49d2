"""One page of results: Works, each with its editions that were found, and their copies."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from django.urls import reverse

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
    index = search_run.index
    firsts = islice(_first_of_each_work(search_run), (page - 1) * PAGE_SIZE, page * PAGE_SIZE)
    groups = [_entries_beside(search_run, first) for first in firsts]
    main_resources = [index.main_resource_of[entry] for group in groups for entry in group[:EDITIONS_SHOWN]]
    stored = documents_of(main_resources, public=not search_run.search.shows_drafts, fields=_FIELDS)
    documents = {one.main_resource: one for one in _translated(stored)}
    results = []
    for group in groups:
        shown = [
            (
                documents[index.main_resource_of[entry]],
                search_run.statuses_of(entry) if search_run.search.shows_drafts else [],
            )
            for entry in group[:EDITIONS_SHOWN]
        ]
        results.append(_result(shown, len(group) - len(shown)))
    return results


def _first_of_each_work(search_run: SearchRun) -> Iterator[int]:
    seen, work_of = set(), search_run.index.work_of
    for entry in search_run.in_order():
        if (work := work_of[entry]) not in seen:
            seen.add(work)
            yield entry


def _entries_beside(search_run: SearchRun, first: int) -> list[int]:
    """The one that earned the Work its place, and then the others by date."""
    index = search_run.index
    others = search_run.entries & index.entries_of(index.work_of[first])
    others.remove(first)
    return [first, *index.in_order(others, "date", descending=search_run.search.sort != "date")]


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

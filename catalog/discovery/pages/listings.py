"""The Works that have a name, a term or a title: a few under each heading, or one heading's page by page."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from pyroaring import BitMap

from catalog.discovery.pages.briefs import Brief, briefs_of
from catalog.schema.profile import Profile
from catalog.search.index_view import IndexView

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

WORKS_TO_A_PAGE = 25
# The lists under any further headings are a link away.
_MOST_HEADINGS = 4


class Works(NamedTuple):
    total: int
    # For the Works from one place in the list to another: the numbers of their records that belong in it.
    stretch: Callable[[int, int], list[list[int]]]


class Listed(NamedTuple):
    """A Work, by the first of its records that belong in the list."""

    brief: Brief
    editions: int


@dataclass
class Listing:
    # Names it in an address, as `?as=`.
    key: str
    heading: StrOrPromise
    works: Works
    # The query that finds the same in the catalogue.
    search: Mapping[str, str] = field(default_factory=dict)
    records: list[list[int]] = field(default_factory=list)
    shown: list[Listed] = field(default_factory=list)

    @property
    def choice(self) -> str:
        return urlencode({"as": self.key})

    @property
    def query(self) -> str:
        return urlencode(self.search)


@dataclass(frozen=True)
class Listings:
    every: list[Listing]
    shown: list[Listing]
    page: Page[int] | None


def works_of(index: IndexView, entries: BitMap) -> Works:
    public = entries & index.public

    def stretch(start: int, stop: int) -> list[list[int]]:
        groups = index.by_work(index.in_order(public, "title"), start, stop)
        return [index.main_resources_of(group) for group in groups]

    return Works(index.count_works(public), stretch)


def arrange(listings: Iterable[Listing], query: Mapping[str, str]) -> Listings:
    every = [one for one in listings if one.works.total]
    shown = [one for one in every if one.key == query.get("as")] or every[:_MOST_HEADINGS]
    if len(shown) == 1:
        page = Paginator(range(shown[0].works.total), WORKS_TO_A_PAGE).get_page(query.get("page"))
        shown[0].records = shown[0].works.stretch(page.start_index() - 1, page.end_index())
        return Listings(every, shown, page)
    share = _share([one.works.total for one in shown])
    for one in shown:
        one.records = one.works.stretch(0, share)
    return Listings(every, shown, None)


def describe(listings: Listings, profile: Profile) -> Listings:
    briefs = briefs_of([min(records) for one in listings.shown for records in one.records], profile)
    for one in listings.shown:
        one.shown = [Listed(briefs[min(records)], len(records)) for records in one.records if min(records) in briefs]
    return listings


def _share(counts: list[int]) -> int:
    """The most Works under one heading. What a short list does not need goes to the longer ones."""
    shares = range(WORKS_TO_A_PAGE, 0, -1)
    return next((share for share in shares if sum(min(count, share) for count in counts) <= WORKS_TO_A_PAGE), 1)

"""Names, titles and subjects from A to Z. A page starts at a key, not an offset, so all are equally quick."""

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass
from itertools import groupby, islice
from operator import itemgetter
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.db.models import Count, Min, Model, OuterRef, Q, QuerySet, Subquery
from django.utils.translation import gettext_lazy as _

from catalog.discovery.pages.addresses import name_address, term_address
from catalog.discovery.pages.briefs import briefs_of, shortened
from catalog.discovery.pages.listings import Listing, Listings, Works, arrange, describe
from catalog.discovery.pages.models import SeeReference
from catalog.discovery.pages.outside import source_of
from catalog.schema.description import Ref
from catalog.schema.profile import Profile
from catalog.search.filing import filing_key, title_key
from catalog.search.memory_index import current_index
from catalog.search.models import Heading, Title
from catalog.search.withheld import public_titles

LISTS = {"names": _("Names"), "titles": _("Titles"), "subjects": _("Subjects")}
ALPHABETS = ("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ")
HEADINGS_TO_A_PAGE = 60
_HEADINGS = {"names": ("contributor", name_address), "subjects": ("subject", term_address)}


class BrowseLine(NamedTuple):
    key: str
    text: str
    address: str
    tally: int
    # The heading that this is another form of.
    see: str = ""
    # A title's composer, or the source of a heading that is written like another.
    hint: str = ""


class Start(NamedTuple):
    """`lookup` compares each key with this one."""

    lookup: str
    key: str

    @property
    def is_backward(self) -> bool:
        return self.lookup == "lt"

    def onward[Filed: Model](self, rows: QuerySet[Filed]) -> QuerySet[Filed]:
        found = rows.filter(**{f"key__{self.lookup}": self.key}).exclude(key="")
        return found.order_by("-key" if self.is_backward else "key")


@dataclass(frozen=True)
class Stretch:
    entries: list[BrowseLine]
    # The keys from which the pages on either side start; empty where the list ends.
    before: str
    after: str


def browse(name: str, query: Mapping[str, str], profile: Profile) -> Stretch:
    start = _start(name, query)
    # One key more than a page holds, to learn whether the list goes on.
    if name == "titles":
        entries = _titles(start, HEADINGS_TO_A_PAGE + 1, profile)
    else:
        entries = _headings(start, HEADINGS_TO_A_PAGE + 1, *_HEADINGS[name])
    keys = sorted({one.key for one in entries}, reverse=start.is_backward)
    goes_on = len(keys) > HEADINGS_TO_A_PAGE
    entries = sorted(one for one in entries if not (goes_on and one.key == keys[-1]))
    if not entries:
        return Stretch([], "" if start.is_backward else start.key, "")
    earlier, later = (goes_on, True) if start.is_backward else (bool(start.key), goes_on)
    return Stretch(entries, entries[0].key if earlier else "", entries[-1].key if later else "")


def works_titled(key: str, query: Mapping[str, str], profile: Profile) -> Listings:
    """The several Works that one line of the list of titles stands for."""
    titles = public_titles().filter(key=key).order_by("entry__main_resource")
    works: dict[int, list[int]] = {}
    for work, main_resource in titles.values_list("entry__work", "entry__main_resource"):
        works.setdefault(work, []).append(main_resource)
    heading = shortened(titles.aggregate(text=Min("text"))["text"] or "")
    sharing = Works(len(works), lambda start, stop: list(works.values())[start:stop])
    return describe(arrange([Listing("", heading, sharing)], query), profile)


def _start(name: str, query: Mapping[str, str]) -> Start:
    for parameter, lookup in (("before", "lt"), ("after", "gt")):
        if key := query.get(parameter, "").replace("\0", ""):
            return Start(lookup, key)
    return Start("gte", (title_key if name == "titles" else filing_key)(query.get("from", "")))


def _headings(start: Start, most: int, facet: str, address: Callable[[Ref], str]) -> list[BrowseLine]:
    with current_index() as index, ExitStack() as cursors:

        def stream(rows: Any) -> Iterator[tuple[Any, ...]]:
            """It is left half read, and PostgreSQL's cursor must be closed before the snapshot ends."""
            opened: Iterator[tuple[Any, ...]] = cursors.enter_context(closing(rows.iterator(200)))
            return opened

        def public(rows: Iterable[tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
            """Each row ends with its heading's number, which gives way to its count."""
            for *row, heading in rows:
                if heading and (count := tally.count_of(heading)):
                    yield (*row, count)

        tally = index.tally(facet, index.public)
        headings = start.onward(Heading.objects.filter(facet=facet)).values_list("key", "value", "pk")
        its_heading = Subquery(Heading.objects.filter(facet=facet, value=OuterRef("value")).values("pk"))
        references = start.onward(SeeReference.objects.filter(facet=facet))
        references = references.values_list("key", "value", "text", its_heading)
        own = ((key, value, "", number) for key, value, number in stream(headings))
        both = heapq.merge(public(own), public(stream(references)), key=itemgetter(0), reverse=start.is_backward)
        rows = [row for _key, alike in islice(groupby(both, itemgetter(0)), most) for row in alike]
        named = Heading.objects.filter(facet=facet, value__in={row[1] for row in rows})
        refs = {value: Ref(label, uri) for value, label, uri in named.values_list("value", "label", "uri")}
    filed = Counter(key for key, _value, text, _count in rows if not text)
    entries = []
    for key, value, text, count in rows:
        ref = refs[value]
        hint = source_of(ref.uri) if filed[key] > 1 and not text else ""
        entries.append(BrowseLine(key, text or ref.label, address(ref), count, ref.label if text else "", hint))
    return entries


def _titles(start: Start, most: int, profile: Profile) -> list[BrowseLine]:
    """Works that share a title share a line."""
    rows = list(
        start.onward(public_titles())
        .values("key")
        .annotate(
            title=Min("text"),
            works=Count("entry__work", distinct=True),
            work=Min("entry__work"),
            records=Count("pk"),
            record=Min("entry__main_resource"),
            own=Count("pk", filter=~Q(kind=Title.Kind.VARIANT)),
            of_editions=Count("pk", filter=Q(kind=Title.Kind.EDITION)),
        )[:most]
    )
    targets = {
        row["key"]: row["record" if row["records"] == row["of_editions"] == 1 else "work"]
        for row in rows
        if row["works"] == 1
    }
    briefs, entries = briefs_of(list(targets.values()), profile), []
    for row in rows:
        key, title = row["key"], shortened(row["title"])
        if brief := briefs.get(targets.get(key, 0)):
            entries.append(
                BrowseLine(key, title, f"/{brief.path}", 0, "" if row["own"] else brief.title, brief.composer)
            )
        else:
            entries.append(BrowseLine(key, title, "?" + urlencode({"title": key}), row["works"]))
    return entries

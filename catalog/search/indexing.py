"""Writes the index, in the transaction that changed the records and in a few statements for many of them."""

import secrets
from collections.abc import Collection, Iterator
from itertools import chain

from django.db import transaction

from catalog.batching import batches
from catalog.database.plain_sql import append, insert, listed
from catalog.records.models import Resource
from catalog.schema.description import Description, Level
from catalog.schema.models import current_profile
from catalog.schema.wording import title_of
from catalog.search.documents import IndexDocument, documents_of
from catalog.search.facet_values import Value, values_of, years_of
from catalog.search.filing import filing_key, title_key
from catalog.search.models import Entry, EntryText, Heading, IndexChange, IndexState, Spelling, StoredFacet, Title
from catalog.search.names import Names
from catalog.search.texts import COLUMNS, texts_of

# Raise it when the same records would be indexed differently. The next command then rebuilds the index.
VERSION = 2
BATCH = 400
_CHANGES_KEPT = 2000
_SPELLED_COLUMNS = ("title", "contributor", "subject")
_ENTRY_COLUMNS = ("main_resource_id", "work_id", "for_public", "for_staff", "headings", "title_key", "year", "changed")


def follow_change(numbers: Collection[int], *, only_drafts: bool = False, **_signal: object) -> None:
    # Writers take turns until their commit, so entries become visible in the order of their numbers.
    with transaction.atomic(savepoint=False):
        for main_resources in _batches(set(chain.from_iterable(map(_main_resources_touched_by, _batches(numbers))))):
            _index(main_resources, only_drafts)


def follow_typing(number: int, **_signal: object) -> None:
    follow_change([number], only_drafts=True)


def rebuild_index() -> None:
    """A little at a time, so that readers and cataloguers can go on working."""
    for main_resources in _batches(list(Resource.objects.exclude(level=Level.ITEM).values_list("pk", flat=True))):
        with transaction.atomic():
            _index(main_resources)
    with transaction.atomic():
        IndexState.objects.update_or_create(pk=1, defaults={"version": VERSION})
        StoredFacet.objects.all().delete()
        # Without the change that it last saw, each process loads the index afresh.
        IndexChange.objects.all().delete()
        IndexChange.objects.create(nonce=secrets.token_hex(16), removed=[])


def index_is_current() -> bool:
    return IndexState.objects.filter(version=VERSION).exists()


def _batches(numbers: Collection[int]) -> Iterator[list[int]]:
    return batches(sorted(numbers), BATCH)


def _main_resources_touched_by(numbers: list[int]) -> set[int]:
    """A Work is among them too, since it has an entry of its own from the moment that its last edition goes."""
    touched: set[int | None] = set()
    works, changed = [], Resource.objects.filter(pk__in=listed(numbers))
    for number, level, *parents in changed.values_list("pk", "level", "parent", "published__parent"):
        touched.update(parents if level == Level.ITEM else [number, *parents])
        if level == Level.WORK:
            works.append(number)
    touched.update(Entry.objects.filter(main_resource__in=listed(numbers)).values_list("work", flat=True))
    for parent in ("parent", "published__parent"):
        touched.update(Resource.objects.filter(**{f"{parent}__in": listed(works)}).values_list("pk", flat=True))
    return set(filter(None, touched))


def _index(main_resources: list[int], only_drafts: bool = False) -> None:
    entries = list(
        Entry.objects.filter(main_resource__in=listed(main_resources)).values_list("pk", "main_resource", "for_staff")
    )
    documents = documents_of(main_resources)
    # An entry that was the public's alone, and is still, cannot have changed with a draft.
    apart = {main_resource for _entry, main_resource, for_staff in entries if only_drafts and not for_staff}
    apart &= {document.main_resource for document in documents if not document.for_staff}
    if removed := [entry for entry, main_resource, for_staff in entries if for_staff or main_resource not in apart]:
        Entry.objects.filter(pk__in=removed).delete()
    if due := [document for document in documents if document.for_staff or document.main_resource not in apart]:
        _add(due)
    change = IndexChange.objects.create(nonce=secrets.token_hex(16), removed=removed)
    if change.pk % 100 == 0:
        IndexChange.objects.filter(pk__lt=change.pk - _CHANGES_KEPT).delete()


def _add(documents: list[IndexDocument]) -> None:
    profile, names = current_profile(), Names(documents)
    values = [[value for value in values_of(document, profile, names) if value.value] for document in documents]
    numbers = _heading_numbers(documents, values, names)
    titles = [_titles(document, names) for document in documents]
    rows = [
        (
            *(document.main_resource, document.work_number, document.for_public, document.for_staff),
            " ".join({numbers[value[:2]] for value in its_values}),
            its_titles[0][2] if its_titles else "",
            years[0] if (years := years_of(document)) else None,
            int(document.changed.timestamp()),
        )
        for document, its_values, its_titles in zip(documents, values, titles, strict=True)
    ]
    entries = append(Entry, _ENTRY_COLUMNS, rows)
    named = [(entry, *title) for entry, its_titles in zip(entries, titles, strict=True) for title in its_titles]
    insert(Title, ("entry_id", "kind", "text", "key"), named)
    texts = [texts_of(document, profile, names) for document in documents]
    insert(EntryText, ("entry_id", *COLUMNS), [(e, *text.values()) for e, text in zip(entries, texts, strict=True)])
    words = set(" ".join(text[column] for text in texts for column in _SPELLED_COLUMNS).split())
    insert(Spelling, ("word",), [(word,) for word in words if 3 < len(word) < 60 and word.isalpha()])


def _titles(document: IndexDocument, names: Names) -> list[tuple[str, str, str]]:
    """Each with its kind and its key. The first is the one that results are sorted by."""
    languages = names.tags(document.refs("language"))
    found: dict[str, tuple[str, str, str]] = {}
    for one, kind in zip(document.descriptions, (Title.Kind.WORK.value, Title.Kind.EDITION.value), strict=False):
        if text := title_of(one):
            key = title_key(text, languages, _non_filing(one))
            found.setdefault(key, (kind, text, key))
    others = document.texts("variant_title") + document.texts("parallel_title")
    others += document.texts("preferred_title", "original_script") + document.texts("main_title", "original_script")
    for text in others:
        key = title_key(text, languages)
        found.setdefault(key, (Title.Kind.VARIANT.value, text, key))
    return list(found.values())


def _non_filing(one: Description) -> int:
    count = one.first("main_title" if "main_title" in one.values else "preferred_title", "non_filing")
    return int(count) if count.isdecimal() and len(count) < 3 else 0


def _heading_numbers(
    documents: list[IndexDocument], values: list[list[Value]], names: Names
) -> dict[tuple[str, str], str]:
    """Adds the headings that are new. A draft never rewords one, since the public may be reading it."""
    drafted, published = (
        {value[:2]: value for document, each in zip(documents, values, strict=True) if document.for_public == public
         for value in each}
        for public in (False, True)
    )  # fmt: skip
    wanted = {key: _wording(value, names) for key, value in (drafted | published).items()}
    stored = Heading.objects.filter(value__in={value for _facet, value in wanted})
    numbers = {}
    for number, facet, value, *wording in stored.values_list("pk", "facet", "value", "label", "uri", "words"):
        key = facet, value
        numbers[key] = str(number)
        # The library's own names and terms read the same for everyone.
        if key in wanted and wanted[key] != wording and (key in published or value.startswith(("agents/", "terms/"))):
            label, uri, words = wanted[key]
            if uri or not wording[1]:
                Heading.objects.filter(pk=number).update(label=label, uri=uri, words=words, key=filing_key(label))
    if new := [(*key, *wording, filing_key(wording[0])) for key, wording in wanted.items() if key not in numbers]:
        added = append(Heading, ("facet", "value", "label", "uri", "words", "key"), new)
        numbers |= {(row[0], row[1]): str(number) for row, number in zip(new, added, strict=True)}
    return numbers


def _wording(value: Value, names: Names) -> list[str]:
    if value.ref is None:
        return ["", "", ""]
    return [names.label(value.ref), value.ref.uri, f" {' '.join(names.words(value.ref))} "]

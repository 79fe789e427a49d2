"""Our Works that a title page may belong to."""

import math
from collections import defaultdict
from itertools import islice

from django.db.models import Prefetch

from catalog.music.names import Likeness, likeness_to
from catalog.music.text import fold
from catalog.music.words import split_words
from catalog.records.models import Resource
from catalog.records.resolving import with_current_names
from catalog.search.filing import filing_key
from catalog.search.models import Title
from catalog.search.staff_lookup import WITHOUT_NOTES, entries_with_words, for_staff

_MOST_WORDS, _COMMON = 30, 2000


def works_like(text: str, limit: int = 5, title: str = "") -> list[Resource]:
    """A title page has words that no record has, so a Work needs only the greater part of what tells works apart.

    If the page's `title` is known, one of its words must be among those.
    """
    words = [word for word in dict.fromkeys(fold(text[:2000]).split()) if len(word) > 2 or word.isdigit()][:_MOST_WORDS]
    scores: dict[int, float] = defaultdict(float)
    total, in_title = 0.0, set(fold(title).split()).intersection(words)
    named: set[int] = set()
    for word in words:
        entries = islice(entries_with_words(word, WITHOUT_NOTES), _COMMON)
        works = set(for_staff(entries).values_list("work", flat=True))
        weight = 1 / (1 + math.log(len(works))) if works else 0.25
        total += weight
        if word in in_title or not in_title:
            named |= works
        for work in works:
            scores[work] += weight
    ranked = sorted(filter(named.__contains__, scores), key=scores.__getitem__, reverse=True)
    return with_editions([work for work in ranked[:limit] if scores[work] >= 0.4 * total])


def may_be_by(work: Resource, composer: str) -> bool:
    """False only if both name a composer, and neither the Work's title nor its people have that name."""
    if not composer or not work.byline or likeness_to(composer, [work.byline]) != Likeness.DIFFERENT:
        return True
    [draft] = with_current_names([work.draft])
    names = draft.texts("contribution", "agent") + draft.texts("contribution", "original_script")
    known = " " + fold(" ".join([work.title, *names]))
    surname = fold(composer.partition(",")[0])
    return all(f" {word}" in known for word in surname.split())


def works_titled(preferred_title: str, composer: str, limit: int = 5) -> list[Resource]:
    """Those of that very title, unless they are known to be by someone else."""
    title, names = fold(preferred_title), set(fold(composer).split())
    if not title:
        return []
    # Whether its first word is filed depends on the record's language.
    keys = [filing_key(preferred_title)]
    keys += [filing_key(preferred_title[word.start :]) for word in split_words(preferred_title)[:2]]
    titles = Title.objects.filter(key__in=keys, kind=Title.Kind.WORK, entry__for_staff=True)
    works = Resource.objects.live().filter(pk__in=titles.values("entry__work")).order_by("pk")
    same = []
    for number, other, byline in works.values_list("pk", "title", "byline")[:_COMMON]:
        surname = fold(byline.partition(",")[0])
        if fold(other) == title and (not names or names.issuperset(surname.split())):
            same.append(number)
    return with_editions(same[:limit])


def with_editions(numbers: list[int]) -> list[Resource]:
    editions = Prefetch("children", Resource.objects.live().order_by("pk"), to_attr="editions")
    works = Resource.objects.live().filter(pk__in=numbers).select_related("working").prefetch_related(editions)
    return sorted(works, key=lambda work: numbers.index(work.pk))

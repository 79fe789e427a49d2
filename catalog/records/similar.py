"""Our Works that a title page may belong to."""

import math
from collections import defaultdict

from django.db.models import Prefetch

from catalog.music.names import Likeness, likeness_to
from catalog.music.text import fold
from catalog.records.models import Resource
from catalog.records.words import with_words
from catalog.schema.description import Level

_MOST_WORDS, _COMMON = 30, 2000


def works_like(text: str, limit: int = 5) -> list[Resource]:
    """A title page has words that no record has, so a Work needs only the greater part of what tells works apart."""
    words = [word for word in dict.fromkeys(fold(text[:2000]).split()) if len(word) > 2 or word.isdigit()][:_MOST_WORDS]
    described = Resource.objects.live().exclude(level=Level.ITEM)
    scores: dict[int, float] = defaultdict(float)
    weights = []
    for word in words:
        found = described.filter(with_words([word]))
        works = {parent or own for own, parent in found.values_list("pk", "parent")[:_COMMON]}
        weights.append(1 / (1 + math.log(len(works))) if works else 0.25)
        for work in works:
            scores[work] += weights[-1]
    ranked = sorted(scores, key=scores.__getitem__, reverse=True)
    best = [work for work in ranked[:limit] if scores[work] >= 0.4 * sum(weights)]
    return with_editions(best)


def may_be_by(work: Resource, composer: str) -> bool:
    """False only if both name a composer, and the Work has that name nowhere, however it is spelt."""
    if not composer or not work.byline or likeness_to(composer, [work.byline]) != Likeness.DIFFERENT:
        return True
    return all(f" {word}" in work.search_text for word in fold(composer.partition(",")[0]).split())


def works_titled(preferred_title: str, composer: str, limit: int = 5) -> list[Resource]:
    """Those of that very title, unless they are known to be by someone else."""
    title, names = fold(preferred_title), set(fold(composer).split())
    if not title:
        return []
    works = Resource.objects.live().filter(with_words(title.split()[:_MOST_WORDS], whole=True), level=Level.WORK)
    same = [
        number
        for number, other, byline in works.order_by("pk").values_list("pk", "title", "byline")[:_COMMON]
        if fold(other) == title and (not names or names >= set(fold(byline.partition(",")[0]).split()))
    ]
    return with_editions(same[:limit])


def with_editions(numbers: list[int]) -> list[Resource]:
    editions = Prefetch("children", Resource.objects.live().order_by("pk"), to_attr="editions")
    works = Resource.objects.filter(pk__in=numbers).prefetch_related(editions)
    return sorted(works, key=lambda work: numbers.index(work.pk))

"""A grouping's precision and recall, over pairs of records."""

from collections import Counter


def pair_count(groups):
    return sum(size * (size - 1) // 2 for size in Counter(groups).values())


def pairwise(given, truth):
    right = pair_count((work, given[number]) for number, work in truth.items())
    return right / max(pair_count(given[number] for number in truth), 1), right / pair_count(truth.values())

"""What the commonest words find, kept with the stored index.

The database visits every entry that has a word, which for "piano" among a million takes half a second.
"""

import hashlib
from collections.abc import Iterable

from pyroaring import BitMap

from catalog.database.word_index.phrase import Phrase
from catalog.search.index_log import LogPlace
from catalog.search.models import IndexPart

PREFIX = "words "
type Group = tuple[Phrase, ...]


def part_name(group: Group, stored: LogPlace) -> str:
    """Each stored index numbers its rows anew, so a view must not find the matches of a later one."""
    return PREFIX + hashlib.sha256(repr((group, stored.nonce)).encode()).hexdigest()[:32]


def stored_matches(groups: Iterable[Group], stored: LogPlace) -> dict[Group, BitMap]:
    """The rows of those groups that have any stored."""
    by_name = {part_name(group, stored): group for group in groups}
    parts = IndexPart.objects.filter(name__in=by_name).values_list("name", "arrays")
    return {by_name[name]: BitMap.deserialize(bytes(data)) for name, data in parts}

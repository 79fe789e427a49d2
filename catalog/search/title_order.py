"""The order of the entries by title. The database's index knows it, so no title need be kept in memory."""

import numpy as np
from django.db import connection

from catalog.database.plain_sql import in_chunks
from catalog.search.columns import Numbers, places_of
from catalog.search.models import Entry

# With more than one entry in so many new, it is quicker to read the whole order.
_NEW_SHARE = 5
# Each newer entry, and the one just before it. Two steps, since SQLite would use only the index's first column
# for a comparison of pairs, and go through all who share a title.
_NEIGHBOURS = """
SELECT id, COALESCE(
    (SELECT id FROM discovery_entry WHERE title_key = new.title_key AND id < new.id
     ORDER BY title_key DESC, id DESC LIMIT 1),
    (SELECT id FROM discovery_entry WHERE title_key < new.title_key ORDER BY title_key DESC, id DESC LIMIT 1),
    0
), title_key FROM discovery_entry AS new WHERE id >= %s AND id <= %s
"""


def title_order(known: Numbers, numbers: Numbers, known_rows: int) -> Numbers:
    """All rows in order, given that of the first `known_rows`. `numbers` has each row's number in the database."""
    if len(numbers) - known_rows > len(numbers) // _NEW_SHARE:
        return _whole_order(numbers)
    with connection.cursor() as cursor:
        cursor.execute(_NEIGHBOURS, [int(numbers[known_rows]), int(numbers[-1])])
        # Sorted here, so that the database is not tempted to go through its whole index of titles.
        newer = sorted(cursor.fetchall(), key=lambda entry: (entry[2], entry[0]))
    entries, neighbours = np.array([entry[:2] for entry in newer], np.uint32).T

    # For each neighbour that is in the known order, the place after it.
    rows, is_there = places_of(neighbours, numbers)
    is_neighbour = np.zeros(len(numbers), bool)
    is_neighbour[rows[is_there]] = True
    found = np.flatnonzero(is_neighbour.take(known))
    after = dict(zip(numbers[known[found]].tolist(), (found + 1).tolist(), strict=True))

    places, place = [], 0
    for neighbour in neighbours.tolist():
        # One that follows another new entry goes in at the same place.
        place = after.get(neighbour, place)
        places.append(place)
    return np.insert(known, places, numbers.searchsorted(entries))


def _whole_order(numbers: Numbers) -> Numbers:
    parts = []
    for some in in_chunks(Entry.objects.order_by("title_key", "pk").values_list("pk")):
        rows, is_there = places_of(np.array([number for (number,) in some]), numbers)
        parts.append(rows[is_there].astype(np.uint32))
    return np.concatenate(parts)

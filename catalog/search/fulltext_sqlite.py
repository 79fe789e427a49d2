"""Full-text search on SQLite, by FTS5."""

import json

from django.db import connection
from pyroaring import BitMap

from catalog.search.phrase import Groups, Phrase

_MATCHING = "SELECT json_group_array(rowid) FROM discovery_fulltext WHERE discovery_fulltext MATCH %s AND rowid > %s"


def entries_matching(groups: Groups, after: int) -> BitMap:
    alternatives = [" OR ".join(map(_in_fts5, group)) for group in groups]
    query = " AND ".join(f"({one})" for one in alternatives)
    with connection.cursor() as cursor:
        cursor.execute(_MATCHING, [query, after])
        [numbers] = cursor.fetchone()
    return BitMap(json.loads(numbers))


def _in_fts5(phrase: Phrase) -> str:
    """Such as {title notes}: "moonlight son"*"""
    query = '"' + phrase.words.replace('"', '""') + '"'
    if phrase.prefix:
        query += "*"
    if phrase.columns:
        query = "{" + " ".join(phrase.columns) + "}: " + query
    return query

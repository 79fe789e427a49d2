"""Finds resources for staff by the words of their drafts, through the database's own full-text index."""

from collections.abc import Sequence
from typing import Any

from django.db import connection
from django.db.models import Func, Lookup, Q
from django.db.models.expressions import RawSQL

# Where PostgreSQL's index cuts a word.
_LONGEST_WORD = 100


class _Matches(Lookup):
    def as_sql(self, compiler: Any, connection: Any) -> Any:
        (words, left), (query, right) = self.process_lhs(compiler, connection), self.process_rhs(compiler, connection)
        return f"{words} @@ {query}::tsquery", [*left, *right]


def with_words(words: Sequence[str], *, whole: bool = False) -> Q:
    """Has words that begin so. They are folded, and there is at least one.

    A number matches only whole, so that op. 18 does not find op. 180.
    """
    sought = [(word, not (whole or word.isdigit())) for word in words]
    if connection.vendor == "sqlite":
        query = " AND ".join(f'"{word}"' + "*" * goes_on for word, goes_on in sought)
        return Q(pk__in=RawSQL("SELECT rowid FROM records_words WHERE records_words MATCH %s", [query]))
    query = " & ".join(f"'{word[:_LONGEST_WORD]}'" + ":*" * goes_on for word, goes_on in sought)
    return Q(_Matches(Func("search_text", function="records_words"), query))

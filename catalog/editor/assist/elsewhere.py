"""The same work at LC or Wikidata, and what choosing it puts into the form."""

from typing import NamedTuple

from catalog.editor.assist.fills import Fill, as_json
from catalog.editor.autosave import in_words
from catalog.music.text import fold
from catalog.records.record import Record
from catalog.reference.described import is_original
from catalog.reference.outside import NUMBERS, source_of, stated_at
from catalog.schema.description import Ref, Row, Values
from catalog.schema.music_rows import first_composer
from catalog.schema.profile import Profile, Usage
from vocab_cache.hits import Hit
from vocab_cache.live import search_live

# Each costs a request or two of the allowance, so the others wait until someone asks.
_ASKED_AT_ONCE = 3


class Choice(NamedTuple):
    hit: Hit
    fills: str
    # Each field that it fills, with the values in words.
    facts: list[tuple[str, list[str]]]
    # It may have facts, which were not asked for or did not come.
    is_unread: bool


def at_wikidata(title: str, surname: str, language: str) -> list[Hit]:
    """Wikidata finds a work only by its title. Its description names the composer, and tells it from a film."""
    if not surname:
        return []
    hits = []
    for hit in search_live("work", title, language=language, only="wikidata-works").hits:
        if (source := source_of(hit.uri)) and source.service == "wikidata" and fold(surname) in fold(hit.detail):
            hits.append(hit)
    return hits


def choices_among(hits: list[Hit], wanted: str, record: Record, profile: Profile) -> list[Choice]:
    """`wanted` is the URI of a further hit whose facts are asked for."""
    readable = [hit.uri for hit in hits if source_of(hit.uri)]
    asked = [uri for place, uri in enumerate(readable) if place < _ASKED_AT_ONCE or uri == wanted]
    stated = stated_at(asked, first_composer(record.work.draft))
    choices = []
    for hit in hits:
        fills = _for_empty_fields(stated.get(hit.uri, {}), hit.source, record, profile)
        facts = [(profile[fill.key].name, in_words(profile[fill.key], fill.rows)) for fill in fills]
        link = Fill("preferred_title", [Row(link=Ref(hit.label, hit.uri, hit.type))], "amend")
        choices.append(Choice(hit, as_json(link, *fills), facts, hit.uri in readable and hit.uri not in stated))
    return choices


def _for_empty_fields(stated: Values, source: str, record: Record, profile: Profile) -> list[Fill]:
    """An arrangement or an excerpt has a key, performers and a date of its own."""
    if not stated:
        return []
    work = record.work.draft
    inherits = is_original(work, [record.instance.draft] if record.instance else [])
    fills = []
    for key, rows in stated.items():
        if rows and not work.rows(key) and (inherits or key in NUMBERS) and profile[key].usage != Usage.HIDDEN:
            fills.append(Fill(key, [_as_known(row, key, source) for row in rows]))
    return fills


def _as_known(row: Row, key: str, source: str) -> Row:
    """Among performers, a heading or a doubling has no source of its own."""
    return row if key == "performers" and "medium" not in row else Row(row, known=source)
